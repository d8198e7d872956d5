"""Who gets to the forms under Configure, and what they say where a played bridge cannot serve them."""

import json

import pytest
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo
from homeassistant.setup import async_setup_component

from tests.home_assistant.dialog import Dialog
from tests.home_assistant.fake_bridge import SETUP, WITH_SETUP, info

SHELF = {"id": "shelf", "name": "Shelf", "chip": "apa102", "count": 3, "device": "DDP://Board.local"}


@pytest.fixture
def bridge(open_bridge):
    return open_bridge


async def test_a_bridge_with_no_chain_is_discovered_and_says_what_comes_next(hass, mqtt_mock, monkeypatch):
    monkeypatch.setattr("custom_components.ledchain.link.bridge.INFO_TIMEOUT_S", 0)
    payload = json.dumps(info() | WITH_SETUP | {"chains": [], "name": "# Pi"})
    found = MqttServiceInfo("ledchain/test/info", payload, 0, True, "ledchain/+/info", 0)
    result = await hass.config_entries.flow.async_init("ledchain", context={"source": "mqtt"}, data=found)
    assert result["description_placeholders"] == {"name": r"\# Pi"}
    result = await hass.config_entries.flow.async_configure(result["flow_id"], {})
    assert (result["title"], result["description"]) == ("# Pi", "no_chain")


@pytest.mark.parametrize(
    ("topic", "payload", "reason"),
    [
        ("status", "offline", "offline"),
        ("info", info(), "too_old"),
        ("info", info() | {"features": ["setup"]}, "no_remote_setup"),
        ("setup", "", "no_setup_topic"),
    ],
)
async def test_a_bridge_that_cannot_be_set_up_says_what_it_needs(hass, bridge, topic, payload, reason):
    bridge.publish(topic, payload)
    assert (await Dialog(hass, bridge.entry).open()).at == reason


async def test_a_flow_ends_with_its_entry(hass, bridge):
    dialog = await Dialog(hass, bridge.entry).open()
    await hass.config_entries.async_remove(bridge.entry.entry_id)
    assert (await dialog.choose("add")).at == "not_loaded"


async def test_silence_and_a_refusal_with_no_key_show_above_the_form(hass, bridge, monkeypatch):
    bridge.publish("setup", SETUP | {"chains": [SHELF]})
    bridge.refusal = "the card is full"
    removing = await (await Dialog(hass, bridge.entry).open("remove")).submit()
    changing = await (await Dialog(hass, bridge.entry).open("change", "settings")).submit()
    assert removing.errors == changing.errors == {"base": "the card is full"}
    bridge.answers = False
    for name in ("setup.SAVING_S", "replies.REPLY_TIMEOUT_S"):
        monkeypatch.setattr(f"custom_components.ledchain.link.{name}", 0)
    assert "did not answer in time" in (await changing.submit()).errors["base"]


async def test_a_relay_is_switched_for_the_pattern_and_stays_with_the_chain(hass, bridge):
    """Played, as a real bridge would switch a line of this machine."""
    bridge.publish("setup", SETUP | {"free_buses": ["/dev/spidev0.0"]})
    dialog = await (await (await Dialog(hass, bridge.entry).open("add")).submit()).submit()
    await (await dialog.choose("dark", "relay")).submit(supply_gpio="17", supply_active_low=True)
    supply = {"gpio": "17", "active_low": True}
    assert bridge.take_sent()[-1][1]["identify"]["supply"] == supply
    await (await dialog.choose("details")).submit(name="Shelf", count="3")
    assert [sent["chain"]["supply"] for _, sent in bridge.take_sent() if "chain" in sent] == [supply]


async def test_only_an_administrator_reaches_the_setup(hass, bridge, hass_client, hass_ws_client, hass_admin_user):
    assert await async_setup_component(hass, "config", {})
    hass_admin_user.groups = [await hass.auth.async_get_group("system-users")]
    client, socket = await hass_client(), await hass_ws_client(hass)
    response = await client.post("/api/config/config_entries/options/flow", json={"handler": bridge.entry.entry_id})
    assert response.status == 401
    command = {"delete": "desk", "light": "../setup"}
    await socket.send_json_auto_id({"type": "ledchain/command", "entity_id": "light.desk", "command": command})
    await socket.receive_json()
    assert bridge.take_sent() == [("light/desk/set", command)]
