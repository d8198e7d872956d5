"""The integration with Mosquitto and the real bridge, down to the bytes on the wire."""

import json
from datetime import timedelta

import pytest
from homeassistant.util.dt import utcnow
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.home_assistant.fake_bridge import CHAIN_STATE, WHITE, call, info
from tests.support.waiting import eventually

DESK = {
    "count": 6,
    "led_lights": "0-1",
    "segments": [{"name": "Left", "leds": "0-2"}, {"name": "Right", "leds": "3-5"}],
}
SHELF = {"name": "Shelf", "chip": "sk6812-rgbw", "count": 2}

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


async def test_the_fake_bridge_says_what_the_real_one_says(home, probe):
    await home.start(DESK, SHELF | {"device": "simulated"})
    real, released = probe.latest["info"], info()
    for chain, released_chain in zip(real["chains"], released["chains"], strict=True):
        assert chain.items() >= released_chain.items()
    assert real["effects"][: len(released["effects"])] == released["effects"]
    assert real.items() >= (released | {key: real[key] for key in ("version", "effects", "chains")}).items()
    assert probe.latest["light/desk/state"].items() >= WHITE.items()
    assert probe.expect("chain/desk/state", available=True).items() >= CHAIN_STATE.items()


async def test_a_light_sleep_and_wake_reach_the_wire_and_come_back(hass, home, bridges):
    await home.start(DESK)
    await home.do("light.turn_on", "light.desk_led_1", rgb_color=[255, 0, 0], brightness=128)
    assert hass.states.get("light.desk_left").attributes["brightness"] == 128
    await home.do("ledchain.sleep", "light.desk")
    assert (hass.states.get("switch.desk_sleep").state, hass.states.get("light.desk").state) == ("on", "off")
    await home.do("switch.turn_off", "switch.desk_sleep")
    bridges.spi.expect("a0000000", "e60000f5", *["a0000000"] * 4)


@pytest.mark.parametrize(
    ("chip", "color"),
    [
        ("ab-pl1515", {"rgb_color": [90, 33, 7]}),
        ("ab-pl1515", {"color_temp_kelvin": 2712}),
        ("sk6812-rgbw", {"rgbw_color": [90, 33, 7, 140]}),
        ("sk6812-rgbw", {"color_temp_kelvin": 2712}),
    ],
)
async def test_a_scene_restores_the_same_bytes_in_each_colour_mode(hass, home, chip, color):
    await home.start({"chip": chip})
    await home.do("light.turn_on", "light.desk", brightness=77, **color)
    before = await home.frame()
    await call(hass, "scene.create", scene_id="before", snapshot_entities=["light.desk"])
    await home.do("light.turn_on", "light.desk", brightness=255, color_name="blue")
    assert await home.frame() != before
    await home.do("scene.turn_on", "scene.before")
    assert await home.frame() == before


async def test_a_scene_of_a_chain_and_its_many_leds_is_one_batch_and_the_same_bytes(hass, home, probe):
    await home.start({"count": 150, "led_lights": True})
    painted = [{"light": f"desk/{n}", "color": [n, 255 - n, 9], "brightness": n % 7 * 40} for n in range(150)]
    probe.send("batch/set", painted)
    await eventually(lambda: hass.states.is_state("light.desk_led_149", "on"))
    before = await home.frame()
    await call(hass, "scene.create", scene_id="before", snapshot_entities=hass.states.async_entity_ids("light"))
    await home.do("light.turn_on", "light.desk", color_name="white")
    await home.do("scene.turn_on", "scene.before")
    assert await home.frame() == before
    assert len(probe.heard("batch/set")) == 2


async def test_a_scene_keeps_the_parts_that_home_assistant_skips_for_matching_already(hass, home):
    await home.start(DESK)
    await home.do("light.turn_on", "light.desk_left", color_name="red")
    await home.do("light.turn_on", "light.desk_right", color_name="blue")
    await home.do("light.turn_on", "light.desk_led_1", color_temp_kelvin=3000)
    before = await home.frame()
    await call(hass, "scene.create", scene_id="before", snapshot_entities=hass.states.async_entity_ids("light"))
    await home.do("light.turn_on", "light.desk_led_0", color_name="green")
    await home.do("scene.turn_on", "scene.before")
    assert await home.frame() == before


async def test_paint_and_effects_reach_the_bridge(hass, home, bridges, probe):
    await home.start(DESK)
    await home.do("ledchain.paint", "light.desk_right", colors=["red", "off", "#00f"])
    bridges.spi.expect(*["a0000000"] * 3, "ff0000ff", "a0000000", "ffff0000")
    await home.do("ledchain.start_effect", "light.desk_left", effect="comet", speed=2)
    assert hass.states.get("light.desk_left").attributes["effect"] == "comet"
    probe.expect("light/desk/left/state", speed=2)
    await home.do("light.turn_on", "light.desk_left", effect="off")
    assert hass.states.get("light.desk_left").attributes["effect"] == "off"


async def test_a_scene_brings_an_effect_back_in_one_piece(hass, home, probe):
    await home.start(DESK)
    await home.do("light.turn_on", "light.desk", effect="rainbow")
    await call(hass, "scene.create", scene_id="before", snapshot_entities=hass.states.async_entity_ids("light"))
    await home.do("light.turn_on", "light.desk_right", color_name="green")
    await home.do("scene.turn_on", "scene.before")
    [batch] = await eventually(lambda: probe.heard("batch/set"))
    message = json.loads(batch)
    commands = message["commands"] if isinstance(message, dict) else message
    assert {command["light"]: command["effect"] for command in commands}["desk"] == "rainbow"


async def test_a_removed_bridge_is_not_heard_after_a_reload_of_mqtt(hass, home, probe, issue_registry):
    await home.start(DESK)
    await hass.config_entries.async_reload(home.entries[0].entry_id)
    await hass.config_entries.async_unload(home.entries[1].entry_id)
    probe.send("info", {"protocol": 2})
    await home.do("mqtt.publish", topic="unrelated", payload="")
    assert [issue for domain, issue in issue_registry.issues if domain == "ledchain"] == []


async def test_the_supply_shows_and_the_power_is_at_the_chains_volts(hass, home):
    await home.start({"chip": "ws2812b", "volts": 12, "supply": {"gpio": 17, "chip": "simulated", "linger": 0}})
    assert hass.states.get("binary_sensor.desk_supply").state == "off"
    assert float(hass.states.get("sensor.desk_estimated_power").state) == 0
    await call(hass, "light.turn_on", "light.desk", color_name="red")
    await eventually(lambda: hass.states.is_state("binary_sensor.desk_supply", "on"))

    def power_w():
        async_fire_time_changed(hass, utcnow() + timedelta(seconds=11))
        return float(hass.states.get("sensor.desk_estimated_power").state)

    await eventually(lambda: power_w() == pytest.approx(3 * 0.021 * 12))
