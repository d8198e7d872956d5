"""ledchain.paint and ledchain.start_effect."""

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
