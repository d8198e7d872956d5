"""From version 0.1.0 on both sides to this one: the same entities, and the same light."""

import shutil

from tests.support.process import ROOT
from tests.support.real_hass import RealHass
from tests.support.released import unpack_released

ASLEEP, RED = "a0000000", "ff0000ff"
DESK = {"count": 4, "led_lights": "3", "segments": [{"name": "Küche", "leds": "0-1"}]}


async def test_an_upgrade_keeps_entities_scenes_and_the_light(tmp_path, broker, bridges):
    async def entities():
        listed = await hass.ws("config/entity_registry/list")
        return {(one["entity_id"], one["id"], one["device_id"]) for one in listed if one["platform"] == "ledchain"}

    released, this_environment = unpack_released(tmp_path / "released"), bridges.environment
    bridges.environment = this_environment | {"PYTHONPATH": str(released / "bridge")}
    bridge = bridges.start(DESK)
    assert "ledchain 0.1.0" in bridge.log
    async with RealHass(tmp_path / "hass", broker.port, source=released) as hass:
        await hass.add_discovered("ledchain")
        await hass.wait_state("light.desk_kuche", "off")
        await hass.call("light", "turn_on", entity_id="light.desk_kuche", color_name="red")
        lit = await hass.wait_state("light.desk_kuche", "on")
        before = await entities()

        await hass.stop()
        bridge.stop()
        shutil.copytree(ROOT / "custom_components", hass.config_dir / "custom_components", dirs_exist_ok=True)
        bridges.environment = this_environment
        bridges.spi.path.write_bytes(b"")
        bridges.start(DESK)
        await hass.start()

        assert "snapshot" in (await hass.wait_state("light.desk_kuche", "on"))["attributes"]
        bridges.spi.expect(RED, RED, ASLEEP, ASLEEP)
        assert await entities() > before
        await hass.call("light", "turn_off", entity_id="light.desk")
        await hass.call("scene", "apply", entities={"light.desk_kuche": {"state": "on", **lit["attributes"]}})
        bridges.spi.expect(RED, RED, ASLEEP, ASLEEP)
