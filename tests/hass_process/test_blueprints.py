"""The blueprints as a new user meets them: listed, saved as the editor does, and through a restart."""

import asyncio
import json
import shutil

from tests.support.process import ROOT
from tests.support.waiting import eventually

ASLEEP, RED = "a0000000", "ff0000ff"
FIXTURES = ROOT / "tests/home_assistant/fixtures"


def remote(action):
    return [{"trigger": "mqtt", "topic": "z2m/remote", "payload": action, "value_template": "{{ value_json.action }}"}]


async def test_from_the_list_to_the_wire(hass, bridges):
    async def listed():
        found = await hass.ws("blueprint/list", domain="automation")
        return {path: blueprint["metadata"] for path, blueprint in found.items() if path.startswith("ledchain/")}

    async def automate(name, **inputs):
        config = {"alias": name, "use_blueprint": {"path": f"ledchain/{name}.yaml", "input": inputs}}
        await hass.rest("POST", f"/api/config/automation/config/{name}", config)
        await hass.wait_state(f"automation.{name}", "on")

    async def light(attribute):
        return (await hass.state("light.desk"))["attributes"].get(attribute)

    async def press_until(action, reached):
        async def probe():
            return reached(await light("brightness"))

        await hass.call("mqtt", "publish", topic="z2m/remote", payload=json.dumps({"action": action}))
        await hass.until(probe)

    async def window(state):
        await hass.rest("POST", "/api/states/binary_sensor.window", {"state": state})

    async def remote_is_heard():  # the subscription takes a moment to reach the broker
        await hass.call("mqtt", "publish", topic="z2m/remote", payload='{"action": "release"}')
        return (await hass.state("automation.dimmer_remote"))["attributes"]["last_triggered"]

    async def all_are_listed():
        return len(await listed()) == 9

    bridges.start({"count": 4, "keep_picture": True, "refresh": 0.1})
    folder = hass.config_dir / "blueprints/automation/ledchain"
    with (hass.config_dir / "configuration.yaml").open("a") as config:
        config.write("automation: !include automations.yaml\n")
    (hass.config_dir / "automations.yaml").write_text("[]\n")
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    await hass.until(all_are_listed)
    await hass.ws("trigger_platforms/subscribe")  # as the editor does; ours has no description, and may log nothing

    chains = {"entity_id": "light.desk"}
    gestures = {"tap": remote("single"), "hold": remote("hold"), "release": remote("release")}
    await automate("dimmer_remote", chains=chains, rate=5, **gestures)
    await hass.until(remote_is_heard)
    await press_until("single", lambda brightness: brightness == 255)
    await hass.call("light", "turn_on", entity_id="light.desk", brightness=140, transition=0)
    await press_until("hold", lambda brightness: brightness == 1)
    await press_until("release", lambda brightness: brightness > 1)
    await press_until("hold", lambda brightness: brightness == 255)
    await press_until("release", lambda brightness: brightness < 255)

    await hass.call("ledchain", "start_effect", entity_id="light.desk", effect="comet")
    await hass.call("light", "turn_off", entity_id="light.desk")
    await automate("sunrise", light="light.desk")
    rising = asyncio.create_task(hass.call("automation", "trigger", entity_id="automation.sunrise"))
    await hass.wait_state("light.desk", "on")
    assert await light("effect") == "off"
    await eventually(lambda: len(set(words := bridges.spi.words())) == 1 and ASLEEP not in words)
    await hass.call("automation", "turn_off", entity_id="automation.sunrise")
    await rising
    await hass.call("light", "turn_off", entity_id="light.desk")

    await window("on")
    await automate("status_leds", light="light.desk", watched="binary_sensor.window", color=[255, 0, 0], brightness=255)
    bridges.spi.expect(*[RED] * 4)
    for state, word in [("off", ASLEEP), ("on", RED)]:
        await hass.call("automation", "turn_off", entity_id="automation.status_leds")
        await window(state)
        await hass.call("automation", "turn_on", entity_id="automation.status_leds")
        bridges.spi.expect(*[word] * 4)

    await automate("wake_on_motion", chains=chains, motion="binary_sensor.hall")
    await hass.ws("blueprint/delete", domain="automation", path="ledchain/sleep_at_night.yaml")
    await hass.stop()
    shutil.copy(FIXTURES / "wake_on_motion-0.1.0.yaml", folder / "wake_on_motion.yaml")
    await hass.start()  # with no window, as Home Assistant does not keep a state that was only posted

    async def is_updated():
        return "by hand" in (await listed())["ledchain/wake_on_motion.yaml"]["description"]

    bridges.spi.expect(*[ASLEEP] * 4)
    await hass.until(is_updated)
    assert "ledchain/sleep_at_night.yaml" not in await listed()
    await hass.wait_state("automation.wake_on_motion", "on")
    await hass.wait_state("automation.dimmer_remote", "on")


async def test_stairs_that_are_lit_through_a_restart_go_off_and_keep_their_brightness(hass, bridges):
    async def is_listed():
        return "ledchain/stairs.yaml" in await hass.ws("blueprint/list", domain="automation")

    bridges.start({"count": 4, "keep_picture": True, "refresh": 0.1})
    with (hass.config_dir / "configuration.yaml").open("a") as config:
        config.write("automation: !include automations.yaml\n")
    (hass.config_dir / "automations.yaml").write_text("[]\n")
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    await hass.until(is_listed)
    await hass.call("ledchain", "sweep", entity_id="light.desk", color="red", sweep=0.2)
    await hass.call("light", "turn_off", entity_id="light.desk")

    sensors = {"start_sensor": "binary_sensor.bottom", "end_sensor": "binary_sensor.top"}
    always_night = {"night_from": "00:00:00", "night_until": "00:00:00"}
    inputs = {"light": "light.desk", "off_after": 1, "sweep": 0.2, **sensors, **always_night}
    config = {"alias": "stairs", "use_blueprint": {"path": "ledchain/stairs.yaml", "input": inputs}}
    await hass.rest("POST", "/api/config/automation/config/stairs", config)
    await hass.wait_state("automation.stairs", "on")
    await hass.rest("POST", "/api/states/binary_sensor.bottom", {"state": "on"})
    await hass.wait_state("light.desk", "on")
    assert (await hass.state("light.desk"))["attributes"]["brightness"] == 40

    await hass.stop()
    await eventually(lambda: ASLEEP not in bridges.spi.words())
    await hass.start()
    await hass.wait_state("light.desk", "off")
    bridges.spi.expect(*[ASLEEP] * 4)
    await hass.call("light", "turn_on", entity_id="light.desk")
    bridges.spi.expect(*[RED] * 4)
