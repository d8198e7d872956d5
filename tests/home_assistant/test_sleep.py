from datetime import timedelta

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.util.dt import utcnow
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.home_assistant.fake_bridge import call

SLEEP, WAKE = (("chain/desk/sleep/set", {"state": state}) for state in ("ON", "OFF"))


async def test_the_switch_sleeps_and_wakes(hass, bridge):
    await call(hass, "switch.turn_on", "switch.desk_sleep")
    await call(hass, "switch.turn_off", "switch.desk_sleep")
    assert bridge.take_sent() == [SLEEP, WAKE]
    bridge.chain(sleeping=True)
    assert hass.states.get("switch.desk_sleep").state == "on"


async def test_the_actions_find_a_chain_by_device_area_or_any_entity(
    hass, bridge, entity_registry, device_registry, area_registry
):
    device_id, area = entity_registry.async_get("light.desk").device_id, area_registry.async_create("Study")
    device_registry.async_update_device(device_id, area_id=area.id)
    for target in (
        {"device_id": device_id},
        {"area_id": area.id},
        {"entity_id": ["light.desk_led_1", "sensor.desk_leds_asleep", "light.elsewhere"]},
    ):
        await call(hass, "ledchain.sleep", **target)
        await call(hass, "ledchain.wake", **target, transition=3)
        assert bridge.take_sent() == [SLEEP, ("chain/desk/sleep/set", {"state": "OFF", "transition": 3})]
    await call(hass, "switch.turn_off", area_id=area.id)
    assert bridge.take_sent() == []


async def test_an_unavailable_chain_is_an_error_that_does_not_stop_the_others(hass, bridge):
    bridge.chain("shelf", available=False)
    with pytest.raises(HomeAssistantError, match="unavailable: shelf"):
        await call(hass, "ledchain.sleep", "all")
    assert bridge.take_sent() == [SLEEP]


async def test_a_target_with_no_chain_is_an_error(hass, bridge):
    with pytest.raises(ServiceValidationError, match="no ledchain chain"):
        await call(hass, "ledchain.wake", "light.elsewhere")


async def test_sensors_suit_the_energy_tools_and_spare_the_recorder(hass, bridge):
    for _ in range(2):  # outlast the updates of the set-up
        async_fire_time_changed(hass, utcnow() + timedelta(seconds=11))
        await hass.async_block_till_done()
    for current_ma in (100, 200, 300):
        bridge.chain(current_ma=current_ma)
    await hass.async_block_till_done()
    power = hass.states.get("sensor.desk_estimated_power")
    assert power.state == "0.5"
    assert {
        "device_class": "power",
        "state_class": "measurement",
        "unit_of_measurement": "W",
    }.items() <= power.attributes.items()
    async_fire_time_changed(hass, utcnow() + timedelta(seconds=11))
    await hass.async_block_till_done()
    assert hass.states.get("sensor.desk_estimated_power").state == "1.5"
    assert hass.states.get("sensor.desk_estimated_current").state == "300"


async def test_a_sensor_keeps_updating_under_a_new_entity_id(hass, bridge, entity_registry):
    entity_registry.async_update_entity("sensor.desk_estimated_power", new_entity_id="sensor.power")
    await hass.async_block_till_done()
    bridge.chain(current_ma=1000)
    await hass.async_block_till_done()
    assert hass.states.get("sensor.power").state == "5.0"


async def test_a_user_who_may_not_control_the_chain_cannot_sleep_it(hass, bridge, hass_read_only_user):
    context = Context(user_id=hass_read_only_user.id)
    with pytest.raises(Unauthorized):
        await hass.services.async_call("ledchain", "sleep", {"entity_id": "light.desk"}, True, context)
    assert bridge.take_sent() == []
