"""What a played bridge's `setup` topic becomes: notices, diagnostics and kept entities."""

import json

import pytest
from pytest_homeassistant_custom_component.components.diagnostics import get_diagnostics_for_config_entry

from custom_components.ledchain import markdown
from tests.home_assistant.fake_bridge import SETUP, info

SHELF = {"id": "shelf", "name": "Shelf", "chip": "apa102", "count": 3, "device": "DDP://Board.local"}
COMMAND = "printf '\\n[all]\\ndtparam=spi=on\\n' | sudo tee -a /boot/config.txt && sudo reboot"
SPI_OFF = {"id": "a1", "fact": "<b>Desk</b>: SPI is off", "fix": COMMAND}
NO_BUS = {"id": "b2", "fact": "no bus", "fix": "check `device`, *now*"}


@pytest.fixture
def bridge(open_bridge):
    return open_bridge


def notices(issue_registry):
    return [issue.translation_placeholders for issue in issue_registry.issues.values()]


async def test_a_finding_is_a_notice_with_its_fix_until_it_is_fixed(bridge, issue_registry):
    bridge.publish("setup", SETUP | {"findings": [SPI_OFF, NO_BUS]})
    first, second = notices(issue_registry)
    assert (first["summary"], first["fact"]) == ("<b>Desk</b>: SPI is off", r"\<b\>Desk\<\/b\>\: SPI is off")
    assert (first["fix"], second["fix"]) == (f"```\n{COMMAND}\n```", r"check `device`\, \*now\*")
    bridge.publish("setup", SETUP | {"findings": [NO_BUS]})
    assert notices(issue_registry) == [second]


@pytest.mark.parametrize("end", ["async_unload", "async_remove", "no remote_setup"])
async def test_notices_go_with_the_entry_and_with_remote_setup(hass, bridge, issue_registry, end):
    bridge.publish("info", bridge.info | {"chains": []})
    bridge.publish("setup", SETUP | {"findings": [SPI_OFF]})
    assert {issue.translation_key for issue in issue_registry.issues.values()} == {"no_chain", "finding"}
    if end == "no remote_setup":
        bridge.publish("info", info())
    else:
        await getattr(hass.config_entries, end)(bridge.entry.entry_id)
    bridge.publish("setup", SETUP | {"findings": [SPI_OFF]})
    assert not issue_registry.issues


@pytest.mark.parametrize(
    "payload", ["[]", b"\xff", SETUP | {"chains": [{"id": "a", "outputs": 7}]}, SETUP | {"parts": []}]
)
async def test_a_malformed_setup_changes_nothing(bridge, issue_registry, caplog, payload):
    bridge.publish("setup", SETUP | {"findings": [SPI_OFF]})
    bridge.publish("setup", payload)
    assert (len(issue_registry.issues), "Ignoring a malformed message" in caplog.text) == (1, True)


async def test_a_chain_that_is_set_aside_or_back_is_not_taken_for_a_renamed_one(hass, bridge):
    desk, shelf = bridge.info["chains"]
    twin = json.loads(json.dumps(shelf).replace("shelf", "twin").replace("Shelf", "Twin"))
    bridge.publish("setup", SETUP | {"chains": [SHELF]})
    for chains, states in (([desk, twin], ["unavailable", "off"]), ([desk, shelf], ["off", None])):
        bridge.info["chains"] = chains
        await bridge.announce_changes()
        assert [(state := hass.states.get(f"light.{name}")) and state.state for name in ("shelf", "twin")] == states


async def test_diagnostics_have_the_setup_without_its_hosts(hass, bridge, hass_client):
    bridge.publish("setup", SETUP | {"chains": [SHELF | {"ddp": {"host": "10.0.0.2"}}]})
    report = await get_diagnostics_for_config_entry(hass, hass_client, bridge.entry)
    hidden = {"device": "DDP://**REDACTED**", "ddp": {"host": "**REDACTED**"}}
    assert report["setup"]["chains"] == {"shelf": SHELF | hidden}


@pytest.mark.parametrize(
    ("convert", "words", "result"),
    [
        (markdown.text, "a\n\n# b `c` www.d.e", r"a \# b \`c\` www\.d\.e"),
        (markdown.prose, "``<i>` and `<b>", r"\`\`\<i\>` and `\<b\>"),
        (markdown.advice, "sudo a\n```\n<b>", "````\nsudo a\n```\n<b>\n````"),
    ],
)
def test_text_cannot_break_out_into_markdown(convert, words, result):
    assert convert(words) == result
