"""Chains with several outputs, and boards."""

import pytest

BOARD = "ddp://porch.example"


def output(device, first, count, part="WS2812B V5"):
    place = {"device": device, "first": first, "count": count, "reverse": False}
    return place | {"chip": "any", "part": part, "volts": 5, "sleeps": False}


THREE = [output("/dev/spidev0.0", 0, 3, "APA102"), output(BOARD, 3, 2), output(BOARD, 5, 1)]


async def describe(bridge, outputs):
    bridge.info["chains"][0]["outputs"] = outputs
    bridge.publish("info", bridge.info)
    await bridge.hass.async_block_till_done()


@pytest.mark.parametrize(
    ("reported", "watts"), [({"power_w": 1.700004}, "1.7"), ({"power_w": 0}, "0"), ({}, "1.0")], ids=str
)
async def test_the_power_is_the_bridges_or_else_current_times_volts(hass, bridge, reported, watts):
    bridge.publish("status", "offline")
    bridge.chain(current_ma=200, **reported)
    bridge.publish("status", "online")
    assert hass.states.get("sensor.desk_estimated_power").state == watts


async def test_the_model_names_each_part_once(bridge, device_registry, entity_registry):
    await describe(bridge, THREE)
    assert device_registry.async_get(entity_registry.async_get("light.desk").device_id).model == "APA102 + WS2812B V5"
