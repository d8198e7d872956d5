"""Chains with several outputs, and boards."""

import socket
from datetime import timedelta

import pytest
from homeassistant.const import EVENT_STATE_CHANGED
from homeassistant.util.dt import utcnow
from pytest_homeassistant_custom_component.common import async_capture_events, async_fire_time_changed
from pytest_homeassistant_custom_component.components.diagnostics import get_diagnostics_for_config_entry

from tests.home_assistant.test_card import next_with, subscribe
from tests.support.waiting import eventually

BOARD = "ddp://porch.example"
SILENT = f"cannot reach {BOARD}: it does not answer on the network"
SENSOR = "binary_sensor.desk_output_fault"
WORKS, STARTS, FAILS = {"available": True}, {"available": False}, {"available": False, "fault": SILENT}


def output(device, first, count, part="WS2812B V5"):
    place = {"device": device, "first": first, "count": count, "reverse": False}
    return place | {"chip": "any", "part": part, "volts": 5, "sleeps": False}


THREE = [output("/dev/spidev0.0", 0, 3, "APA102"), output(BOARD, 3, 2), output(BOARD, 5, 1)]


async def describe(bridge, outputs):
    bridge.info["chains"][0]["outputs"] = outputs
    bridge.publish("info", bridge.info)
    await bridge.hass.async_block_till_done()


def report(bridge, *healths, outputs=THREE, **state):
    states = [{"device": each["device"]} | health for each, health in zip(outputs, healths, strict=True)]
    bridge.chain(available=WORKS in healths, outputs=states, **state)


def faulty(hass):
    return [(fault["output"], fault["leds"]) for fault in hass.states.get(SENSOR).attributes["faults"]]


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


@pytest.mark.parametrize(
    ("healths", "light", "sensor", "faults"),
    [
        ((WORKS, WORKS, WORKS), "off", "off", []),
        ((WORKS, STARTS, STARTS), "off", "off", []),
        ((STARTS, STARTS, STARTS), "unavailable", "off", []),
        ((WORKS, WORKS, FAILS), "off", "on", [(3, "5")]),
        ((FAILS, FAILS, FAILS), "unavailable", "on", [(1, "0-2"), (2, "3-4"), (3, "5")]),
    ],
)
async def test_the_sensor_names_the_outputs_that_have_a_fault(hass, bridge, healths, light, sensor, faults):
    await describe(bridge, THREE)
    report(bridge, *healths)
    assert (hass.states.get("light.desk").state, hass.states.get(SENSOR).state, faulty(hass)) == (light, sensor, faults)


async def test_the_faults_of_a_dead_chain_show_only_while_its_bridge_is_online(hass, bridge):
    await describe(bridge, THREE)
    report(bridge, STARTS, FAILS, STARTS)
    bridge.publish("status", "offline")
    assert hass.states.get(SENSOR).state == "unavailable"
    bridge.publish("status", "online")
    assert hass.states.get(SENSOR).attributes["faults"] == [
        {"output": 2, "device": BOARD, "leds": "3-4", "fault": SILENT}
    ]


async def test_a_fault_is_logged_once_and_so_is_its_end(bridge, caplog):
    await describe(bridge, THREE)
    report(bridge, WORKS, STARTS, STARTS)
    report(bridge, WORKS, FAILS, WORKS)
    report(bridge, WORKS, FAILS, WORKS, current_ma=9)
    await describe(bridge, THREE)
    report(bridge, WORKS, WORKS, WORKS)
    assert [record.message for record in caplog.records if record.name == "custom_components.ledchain.bridge"] == [
        f"Output 2 ('{BOARD}') of chain desk of Study has a fault: '{SILENT}'",
        f"The fault of output 2 ('{BOARD}') of chain desk of Study is over",
    ]


@pytest.mark.parametrize("first", ["info", "state"])
async def test_new_outputs_touch_only_the_fault_sensor(hass, bridge, first):
    await describe(bridge, THREE)
    report(bridge, WORKS, FAILS, FAILS)
    changes = async_capture_events(hass, EVENT_STATE_CHANGED)
    two = [output(BOARD, 0, 4), output("simulated", 4, 2)]
    if first == "info":
        await describe(bridge, two)
    report(bridge, FAILS, WORKS, outputs=two)
    if first == "state":
        assert faulty(hass) == [(1, "")]
    await describe(bridge, two)
    assert faulty(hass) == [(1, "0-3")]
    assert {(change.data["entity_id"], change.data["new_state"].state) for change in changes} == {(SENSOR, "on")}


@pytest.mark.parametrize("port", ["", ":4049"])
@pytest.mark.parametrize("host", ["porch.example", "192.0.2.7", "[fd00::7%eth0]"])
async def test_diagnostics_hold_the_outputs_but_no_boards_host(hass, bridge, hass_client, host, port):
    outputs = [THREE[0], output(f"ddp://{host}{port}", 3, 3)]
    fault = f"cannot reach ddp://{host}{port}: its name is not found"
    await describe(bridge, outputs)
    report(bridge, STARTS, FAILS | {"fault": fault}, outputs=outputs, fault=fault)
    download = await get_diagnostics_for_config_entry(hass, hass_client, bridge.entry)
    hidden = f"ddp://**REDACTED**{port}"
    assert download["info"]["chains"]["desk"]["outputs"] == [THREE[0], output(hidden, 3, 3)]
    assert download["chains"]["desk"]["outputs"][1]["fault"] == f"cannot reach {hidden}: its name is not found"
    assert host.strip("[]") not in str(download)


async def test_the_card_hears_of_faults_until_the_bridge_goes(hass, bridge, hass_ws_client):
    await describe(bridge, THREE)
    report(bridge, STARTS, FAILS, STARTS, power_w=1.7)
    client = await hass_ws_client(hass)
    await subscribe(client, "light.desk")
    state = (await next_with(client, "state"))["state"]
    assert (state["power_w"], state["faults"]) == (1.7, hass.states.get(SENSOR).attributes["faults"])
    bridge.publish("status", "offline")
    assert (await next_with(client, "state"))["state"]["faults"] == []


@pytest.mark.usefixtures("mock_hass_config")
async def test_with_a_real_bridge_only_leds_on_a_bus_sleep_and_each_output_has_its_volts(hass, home, probe):
    with socket.socket(type=socket.SOCK_DGRAM) as port:
        port.bind(("127.0.0.1", 0))
        board = {"device": f"ddp://127.0.0.1:{port.getsockname()[1]}", "count": 2}
        mixed = {"count": 5, "outputs": [{"device": "simulated", "count": 3}, board | {"volts": 12}]}
        await home.start(mixed, board | {"name": "Porch", "start": 2})

        def figures():
            async_fire_time_changed(hass, utcnow() + timedelta(seconds=11))
            return [hass.states.get(f"sensor.desk_{name}").state for name in ("leds_asleep", "estimated_power")]

        await eventually(lambda: figures() == ["3", "0.036"])  # two idle LEDs of 1.5 mA at 12 V
        assert hass.states.get("sensor.porch_leds_asleep") is None
        await home.do("light.turn_on", "light.porch")
        await home.do("switch.turn_on", "switch.porch_sleep")
        assert [hass.states.get(each).state for each in ("light.porch", "switch.porch_sleep")] == ["off", "on"]
