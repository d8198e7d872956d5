import json
import re

import pytest
from homeassistant.components.mqtt.const import MQTT_CONNECTION_STATE
from homeassistant.config_entries import ConfigEntryState
from homeassistant.helpers.dispatcher import async_dispatcher_send
from pytest_homeassistant_custom_component.components.diagnostics import get_diagnostics_for_config_entry

from tests.home_assistant.fake_bridge import FakeBridge, call, stored_entry, while_publishing
from tests.support.process import ROOT


def states(hass, *entity_ids):
    return [hass.states.get(entity_id).state for entity_id in entity_ids]


async def test_a_stored_entry_gives_a_device_for_each_chain(hass, bridge, device_registry, entity_registry):
    assert sorted(hass.states.async_entity_ids()) == [
        *("binary_sensor.desk_live_stream", "binary_sensor.shelf_live_stream"),
        *("light.desk", "light.desk_led_0", "light.desk_led_1", "light.desk_left", "light.desk_right", "light.shelf"),
        *("sensor.desk_estimated_current", "sensor.desk_estimated_power", "sensor.desk_leds_asleep"),
        *("sensor.shelf_estimated_current", "sensor.shelf_estimated_power", "switch.desk_sleep", "switch.shelf_sleep"),
    ]
    left = entity_registry.async_get("light.desk_left")
    assert left.unique_id == f"{bridge.entry.entry_id}:desk/left"
    assert device_registry.async_get(left.device_id).model == "AB-PL1515C0I6-5VX0"


async def test_reload_unload_and_removal(hass, bridge):
    await while_publishing(hass.config_entries.async_reload(bridge.entry.entry_id), bridge.announce)
    assert states(hass, "light.desk") == ["off"]
    await hass.config_entries.async_remove(bridge.entry.entry_id)
    bridge.announce()
    await hass.async_block_till_done()
    assert hass.states.async_entity_ids() == []


async def test_set_up_is_retried_while_the_bridge_is_unknown(hass, mqtt_mock, monkeypatch):
    monkeypatch.setattr("custom_components.ledchain.link.bridge.INFO_TIMEOUT_S", 0)
    (entry := stored_entry()).add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert (entry.state, entry.error_reason_translation_key) == (ConfigEntryState.SETUP_RETRY, "no_info")


async def test_set_up_is_retried_without_the_mqtt_integration(hass, mock_hass_config):
    (entry := stored_entry()).add_to_hass(hass)
    await hass.config_entries.async_setup(entry.entry_id)
    assert (entry.state, entry.error_reason_translation_key) == (ConfigEntryState.SETUP_RETRY, "mqtt_missing")


async def test_two_bridges_with_the_same_chains_share_a_broker(hass, bridge, mqtt_mock):
    other = FakeBridge(hass, mqtt_mock, "hall")
    await other.set_up(unique_id="ledchain/hall", data={"base_topic": "ledchain", "bridge_id": "hall"})
    other.light("desk", state="ON")
    assert states(hass, "light.desk", "light.desk_2") == ["off", "on"]
    await call(hass, "light.turn_off", "light.desk_2")
    assert other.take_sent() == [("light/desk/set", {"state": "OFF"})]


async def test_availability_follows_the_chain_the_bridge_and_the_broker(hass, bridge, caplog):
    watched = "light.desk_left", "switch.desk_sleep", "sensor.desk_leds_asleep", "light.shelf"
    bridge.chain(available=False)
    bridge.chain(available=False, leds_asleep=0)
    assert states(hass, *watched) == ["unavailable"] * 3 + ["off"]
    bridge.chain()
    assert [caplog.text.count(f"Chain desk of Study is {word}") for word in ("unavailable", "back")] == [1, 1]
    for fail in (
        lambda: bridge.publish("status", "offline"),
        lambda: async_dispatcher_send(hass, MQTT_CONNECTION_STATE, False),
    ):
        fail()
        assert states(hass, *watched) == ["unavailable"] * 4
        bridge.publish("status", "online")
        assert states(hass, *watched) == ["off", "off", "6", "off"]


@pytest.mark.parametrize(
    "payload",
    [
        b"",
        b"\xff",
        "[]",
        "null",
        "[" * 5000,
        '{"protocol": 1}',
        '{"protocol": 1, "chains": [7]}',
        '{"state": "ON", "brightness": 1e99}',
    ],
    ids=range(8),
)
async def test_malformed_messages_change_nothing(hass, bridge, payload, caplog):
    before = hass.states.async_all()
    for topic in ("info", "light/desk/state", "light/desk/0/state", "chain/desk/state"):
        bridge.publish(topic, payload)
    await hass.async_block_till_done()
    assert hass.states.async_all() == before
    assert "Traceback" not in caplog.text


async def test_a_protocol_mismatch_raises_a_repair_notice_until_it_is_mended(hass, bridge, issue_registry):
    bridge.publish("info", {"protocol": 2})
    [issue] = issue_registry.issues.values()
    assert (issue.translation_key, states(hass, "light.desk")) == ("protocol_mismatch", ["unavailable"])
    bridge.announce()
    assert (list(issue_registry.issues), states(hass, "light.desk")) == ([], ["off"])


async def test_a_newer_protocol_at_set_up_is_retried_and_its_notice_goes_with_the_entry(
    hass, silent_bridge, issue_registry
):
    silent_bridge.info["protocol"] = 2
    await silent_bridge.set_up()
    assert (silent_bridge.entry.state, len(issue_registry.issues)) == (ConfigEntryState.SETUP_RETRY, 1)
    await hass.config_entries.async_remove(silent_bridge.entry.entry_id)
    assert not issue_registry.issues


async def test_diagnostics_download(hass, bridge, hass_client):
    report = await get_diagnostics_for_config_entry(hass, hass_client, bridge.entry)
    assert (report["info"]["chains"]["desk"]["count"], report["lights"]["desk/0"]["state"]) == (6, "OFF")


def test_every_message_key_in_the_source_has_its_text():
    folder = ROOT / "custom_components/ledchain"
    source = "".join(file.read_text() for file in folder.rglob("*.py"))
    used = set(re.findall(r'(?:translation_key ?= ?|reason=|step_id=)"(\w+)"', source))
    texts = json.dumps(json.loads((folder / "translations/en.json").read_text()))
    assert len(used) > 10
    assert {key for key in used if f'"{key}":' not in texts} == set()


async def test_a_bridge_with_mqtt_discovery_on_raises_a_notice_of_doubled_entities(hass, bridge, issue_registry):
    bridge.publish("info", bridge.info | {"discovery": "homeassistant"})
    assert [issue.translation_key for issue in issue_registry.issues.values()] == ["doubled_entities"]
    bridge.announce()
    assert not issue_registry.issues
