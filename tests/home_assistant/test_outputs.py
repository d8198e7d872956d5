"""Chains with several outputs, and boards."""

import pytest


@pytest.mark.parametrize(
    ("reported", "watts"), [({"power_w": 1.700004}, "1.7"), ({"power_w": 0}, "0"), ({}, "1.0")], ids=str
)
async def test_the_power_is_the_bridges_or_else_current_times_volts(hass, bridge, reported, watts):
    bridge.publish("status", "offline")
    bridge.chain(current_ma=200, **reported)
    bridge.publish("status", "online")
    assert hass.states.get("sensor.desk_estimated_power").state == watts
