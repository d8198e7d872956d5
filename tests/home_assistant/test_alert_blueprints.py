"""The alert blueprints of docs/recipes.md."""

from datetime import timedelta

import pytest
from homeassistant.core import CoreState
from homeassistant.setup import async_setup_component
from homeassistant.util import dt
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.home_assistant.fake_bridge import call
from tests.support.waiting import eventually

CLEAR = {"clear": True, "id": "automation.mine"}


@pytest.fixture
async def automate(hass, silent_bridge):
    silent_bridge.info["features"] = ["overlays"]
    await silent_bridge.set_up()

    async def set_up(name, **inputs):
        blueprint = {"use_blueprint": {"path": f"ledchain/{name}.yaml", "input": {"light": "light.desk", **inputs}}}
        assert await async_setup_component(hass, "automation", {"automation": {"alias": "mine", **blueprint}})

    return set_up


async def sent(bridge):
    await bridge.hass.async_block_till_done()
    [(_, message)] = bridge.take_sent()
    return message


async def test_status_leds_follow_a_state_and_a_restart_of_either_side(hass, silent_bridge, automate):
    shown = {"leds": [0, 1], "effect": "off", "duration": None, "color": [255, 120, 0]}
    hass.states.async_set("binary_sensor.window", "on")
    hass.set_state(CoreState.not_running)
    await automate("status_leds", watched="binary_sensor.window", leds="0-1")
    await hass.async_start()
    assert (await sent(silent_bridge)).items() >= shown.items()
    silent_bridge.publish("status", "offline")
    await hass.async_block_till_done()
    hass.states.async_set("binary_sensor.window", "off")
    await hass.async_block_till_done()
    silent_bridge.publish("status", "online")
    assert await sent(silent_bridge) == CLEAR
    hass.states.async_set("binary_sensor.window", "on")
    assert (await sent(silent_bridge)).items() >= shown.items()


async def test_a_gauge_follows_a_sensor_and_clears_without_it(hass, silent_bridge, automate):
    await automate("sensor_gauge", sensor="sensor.co2", minimum=400, maximum=1400)
    for reading, value in [("650", 25), ("9000", 100), ("0", 0)]:
        hass.states.async_set("sensor.co2", reading)
        assert (await sent(silent_bridge))["value"] == value
    hass.states.async_set("sensor.co2", "unavailable")
    assert await sent(silent_bridge) == CLEAR


async def test_a_timer_counts_down_from_one_message(hass, silent_bridge, automate, freezer):
    assert await async_setup_component(hass, "timer", {"timer": {"tea": {"duration": 240}}})
    freezer.move_to(dt.utcnow().replace(microsecond=0))
    await automate("timer_countdown", timer="timer.tea")
    await call(hass, "timer.start", "timer.tea")
    assert (await sent(silent_bridge)).items() >= {"from": 100, "value": 0, "transition": 240, "duration": 240}.items()
    freezer.tick(60)
    await call(hass, "timer.pause", "timer.tea")
    assert (await sent(silent_bridge)).items() >= {"value": 75, "duration": None}.items()
    await call(hass, "timer.cancel", "timer.tea")
    assert await sent(silent_bridge) == CLEAR


@pytest.mark.parametrize("turned_off", [False, True])
async def test_a_sunrise_goes_from_red_through_amber_to_white_unless_it_is_turned_off(
    hass, silent_bridge, automate, turned_off
):
    start, commands = dt.now() + timedelta(hours=3), []
    silent_bridge.light("desk", state="ON")
    await automate("sunrise", start=f"{start:%H:%M:%S}")
    await hass.services.async_call("automation", "trigger", {"entity_id": "automation.mine"})
    await eventually(lambda: commands.extend(command for _, command in silent_bridge.take_sent()) or len(commands) == 3)
    assert [(command.get("brightness"), command["transition"]) for command in commands] == [
        (1, 0),
        (255, 1800),
        (None, 900),
    ]
    script = hass.data["automation"].get_entity("automation.mine").action_script
    await eventually(lambda: script.last_action == "wait template")
    if turned_off:
        silent_bridge.light("desk", state="OFF")
    else:
        async_fire_time_changed(hass, dt.utcnow() + timedelta(minutes=16))
    await hass.async_block_till_done()
    assert [command["color_temp"] for _, command in silent_bridge.take_sent()] == ([] if turned_off else [4000])
