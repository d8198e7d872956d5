"""ledchain.paint, ledchain.start_effect and ledchain.dim."""

import pytest
import voluptuous as vol
from homeassistant.exceptions import ServiceValidationError

from tests.home_assistant.fake_bridge import call

RED, BLUE = [255, 0, 0], [0, 0, 255]


@pytest.mark.parametrize(
    ("data", "sent"),
    [
        ({"colors": ["red", None, "#00f"], "brightness": 9}, {"colors": [RED, None, BLUE], "brightness": 9}),
        ({"gradient": [RED, "0000ff"], "start": 1}, {"gradient": [RED, BLUE], "start": 1}),
        ({"colors": "red", "leds": [2, 0]}, {"colors": [RED, RED], "leds": [2, 0]}),
    ],
)
async def test_paint_addresses_the_targeted_light(hass, bridge, data, sent):
    await call(hass, "ledchain.paint", "light.desk_right", **data)
    assert bridge.take_sent() == [("chain/desk/pixels/set", {"light": "desk/right", **sent})]


async def test_a_device_is_painted_once_as_a_whole(hass, bridge, entity_registry):
    await call(hass, "ledchain.paint", device_id=entity_registry.async_get("light.desk").device_id, gradient=["red"])
    assert bridge.take_sent() == [("chain/desk/pixels/set", {"light": "desk", "gradient": [RED]})]


@pytest.mark.parametrize(
    ("data", "error", "text"),
    [
        ({}, ServiceValidationError, "either colors or a gradient"),
        ({"colors": ["red"] * 3}, ServiceValidationError, "Shelf has LEDs 0 to 1, but this would paint LED 2"),
        ({"colors": ["rde"]}, vol.Invalid, "not a colour name"),
    ],
)
async def test_a_bad_painting_is_refused_for_every_chain(hass, bridge, data, error, text):
    with pytest.raises(error, match=text):
        await call(hass, "ledchain.paint", ["light.desk", "light.shelf"], **data)
    assert bridge.take_sent() == []


async def test_start_effect_takes_a_speed(hass, bridge):
    await call(hass, "ledchain.start_effect", "light.desk_left", effect="Fire", speed=0.5)
    assert bridge.take_sent() == [("batch/set", [{"light": "desk/left", "effect": "fire", "speed": 0.5}])]


async def test_the_limited_sensor_can_be_enabled(hass, bridge, entity_registry):
    entity_registry.async_update_entity("binary_sensor.desk_current_limited", disabled_by=None)
    hass.config_entries.async_schedule_reload(bridge.entry.entry_id)
    await bridge.announce_changes()
    bridge.chain(limited=True)
    assert hass.states.get("binary_sensor.desk_current_limited").state == "on"


async def test_groups_are_expanded_however_deep(hass, bridge):
    for name, members in {"Halves": ["light.desk_left", "light.desk_right"], "Outer": ["light.halves"]}.items():
        form = await hass.config_entries.flow.async_init("group", context={"source": "user"})
        await hass.config_entries.flow.async_configure(form["flow_id"], {"next_step_id": "light"})
        await hass.config_entries.flow.async_configure(form["flow_id"], {"name": name, "entities": members})
    await hass.async_block_till_done()
    await call(hass, "ledchain.paint", "light.outer", gradient=["red"])
    assert [command["light"] for _, command in bridge.take_sent()] == ["desk/left", "desk/right"]


@pytest.mark.parametrize(
    ("data", "brightness", "command"),
    [
        ({"direction": "up"}, 200, {"brightness_move_onoff": 60}),
        ({"direction": "up", "turn_on": False, "rate": 5}, 200, {"brightness_move": 5}),
        ({"direction": "down", "turn_off": True}, 200, {"brightness_move_onoff": -60}),
        ({"direction": "auto"}, 200, {"brightness_move": -60}),
        ({"direction": "auto"}, 20, {"brightness_move_onoff": 60}),
        ({"direction": "stop"}, 20, {"brightness_move": 0}),
    ],
)
async def test_dim_moves_each_led_once(hass, bridge, data, brightness, command):
    bridge.publish("info", bridge.info | {"features": ["dimming"]})
    bridge.light("desk/left", state="ON", brightness=brightness)
    await call(hass, "ledchain.dim", ["light.desk_left", "light.desk_led_0"], **data)
    assert bridge.take_sent() == [("batch/set", [{"light": "desk/left", **command}])]


async def test_dim_asks_for_a_newer_bridge(hass, bridge):
    with pytest.raises(ServiceValidationError, match="Study is too old"):
        await call(hass, "ledchain.dim", "light.desk", direction="up")
