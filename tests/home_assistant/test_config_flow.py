import json

import pytest
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo
from pytest_homeassistant_custom_component.common import async_fire_mqtt_message

from tests.home_assistant.fake_bridge import info, while_publishing

NEWER = {"protocol": 2}


@pytest.fixture(autouse=True)
def _short_search(monkeypatch):
    monkeypatch.setattr("custom_components.ledchain.config_flow.SEARCH_S", 0.5)
    monkeypatch.setattr("custom_components.ledchain.config_flow.SETTLE_S", 0)


async def discover(hass, payload, bridge_id="test"):
    topic, raw = f"ledchain/{bridge_id}/info", payload if isinstance(payload, str) else json.dumps(payload)
    message = MqttServiceInfo(topic, raw, 0, True, "ledchain/+/info", 0)
    return await hass.config_entries.flow.async_init("ledchain", context={"source": "mqtt"}, data=message)


async def search(hass, base_topic, form=None, **bridges):
    def replay():
        for bridge_id, payload in bridges.items():
            async_fire_mqtt_message(hass, f"{base_topic.strip(' /')}/{bridge_id}/info", json.dumps(payload))

    form = form or await hass.config_entries.flow.async_init("ledchain", context={"source": "user"})
    submit = hass.config_entries.flow.async_configure(form["flow_id"], {"base_topic": base_topic})
    return await while_publishing(submit, replay)


async def submit(bridge, form, **answer):
    return await while_publishing(
        bridge.hass.config_entries.flow.async_configure(form["flow_id"], answer), bridge.announce
    )


async def test_a_discovered_bridge_is_added_with_one_confirmation(hass, silent_bridge):
    form = await discover(hass, info())
    assert form["description_placeholders"]["name"] == "Study"
    entry = (await submit(silent_bridge, form))["result"]
    assert (entry.title, entry.data) == ("Study", {"base_topic": "ledchain", "bridge_id": "test"})
    assert hass.states.get("light.desk").state == "off"


@pytest.mark.parametrize(
    ("payload", "reason"), [("", "not_a_bridge"), ("[1", "not_a_bridge"), (info(), "already_configured")]
)
async def test_discovery_passes_over_what_cannot_be_added(hass, bridge, payload, reason):
    assert (await discover(hass, payload))["reason"] == reason


async def test_a_discovered_bridge_with_a_newer_protocol_says_so(hass, bridge):
    assert (await submit(bridge, await discover(hass, NEWER, "next")))["reason"] == "protocol_mismatch"


async def test_by_hand_the_user_picks_among_the_bridges_found(hass, silent_bridge):
    form = await search(hass, " ledchain/ ", test=info(), hall=info() | {"name": "Hall"}, junk=[])
    options = form["data_schema"].schema["bridge_id"].config["options"]
    assert [option["label"] for option in options] == ["Hall (hall)", "Study (test)"]
    assert (await submit(silent_bridge, form, bridge_id="test"))["result"].unique_id == "ledchain/test"


@pytest.mark.parametrize(("payload", "reason"), [(info(), "already_configured"), (NEWER, "protocol_mismatch")])
async def test_a_duplicate_and_a_newer_protocol_are_explained(hass, bridge, payload, reason):
    assert (await submit(bridge, await search(hass, "ledchain", test=payload), bridge_id="test"))["reason"] == reason


async def test_the_form_comes_back_until_a_bridge_is_found(hass, mqtt_mock):
    form = await search(hass, "a/#")
    assert form["errors"] == {"base_topic": "invalid_topic"}
    assert (await search(hass, "home/leds", form))["errors"] == {"base": "no_bridge"}
    mqtt_mock.connected = False
    assert (await search(hass, "home/leds", form))["errors"] == {"base": "no_broker"}
    assert (await search(hass, "home/leds", form, test=info()))["step_id"] == "pick"


async def test_without_the_mqtt_integration_the_flow_says_so(hass, mock_hass_config):
    result = await hass.config_entries.flow.async_init("ledchain", context={"source": "user"})
    assert result["reason"] == "mqtt_missing"


async def test_reconfigure_follows_a_bridge_to_its_new_id_and_keeps_the_entities(hass, bridge):
    before = hass.states.async_entity_ids()
    await discover(hass, info(), "moved")
    bridge.id = "moved"
    form = await search(hass, "ledchain", await bridge.entry.start_reconfigure_flow(hass), moved=info())
    assert (await submit(bridge, form, bridge_id="moved"))["reason"] == "reconfigure_successful"
    await bridge.announce_changes()
    bridge.light("desk", state="ON")
    assert hass.states.get("light.desk").state == "on"
    assert sorted(hass.states.async_entity_ids()) == sorted(before)
    assert not hass.config_entries.flow.async_progress()
