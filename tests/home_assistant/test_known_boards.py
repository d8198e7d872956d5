"""Adding a chain on one of Home Assistant's WLED boards. The bridge is played: a real one would call on the board."""

from types import SimpleNamespace

from pytest_homeassistant_custom_component.common import MockConfigEntry

from custom_components.ledchain.options.boards import device_at, known_boards
from tests.home_assistant.dialog import Dialog

DEVICE = "ddp://kitchen.test"


def add_wled(hass, host, count=None, title="Kitchen"):
    entry = MockConfigEntry(domain="wled", title=title, data={"host": host})
    entry.add_to_hass(hass)
    if count:
        entry.runtime_data = SimpleNamespace(
            data=SimpleNamespace(info=SimpleNamespace(leds=SimpleNamespace(count=count)))
        )


def last_sent(bridge, key):
    return [message[key] for _, message in bridge.take_sent() if message.get(key)][-1]


async def test_a_known_board_brings_its_name_and_count(hass, open_bridge):
    add_wled(hass, "kitchen.test", 50)
    dialog = await Dialog(hass, open_bridge.entry).open("add")
    assert dialog.options("device")[DEVICE] == "Kitchen (WLED, kitchen.test)"
    await (await dialog.submit(device=DEVICE)).submit()
    assert last_sent(open_bridge, "identify") == {"device": DEVICE, "chip": "apa102", "count": 50}
    await (await dialog.choose("colors")).submit()
    assert "set up for 50 LEDs" in dialog.text
    await (await dialog.choose("details")).submit(bare=False)
    chain = {"name": "Kitchen", "device": DEVICE, "chip": "apa102", "count": 50, "dimming": "spread"}
    assert last_sent(open_bridge, "chain") == chain


async def test_a_board_that_a_chain_uses_asks_where_the_new_one_starts(hass, open_bridge):
    add_wled(hass, "kitchen.test", 50)
    output = {"device": DEVICE, "first": 0, "count": 6, "chip": "", "part": "", "volts": 5}
    open_bridge.info["chains"][0]["outputs"] = [output | {"sleeps": False, "reverse": False}]
    await open_bridge.announce_changes()
    dialog = await (await Dialog(hass, open_bridge.entry).open("add")).submit(device=DEVICE)
    await (await (await dialog.submit(start="6")).submit()).choose("details")
    await dialog.submit()
    assert last_sent(open_bridge, "chain").items() >= {"start": "6", "count": 44}.items()


def test_boards_are_listed_by_their_host_alone_even_while_their_integration_is_down(hass):
    for host in ("wled.local:8080", "fd00::7", "[fd00::8]:80"):
        add_wled(hass, host)
    boards = known_boards(hass)
    assert list(boards) == ["ddp://wled.local", "ddp://[fd00::7]", "ddp://[fd00::8]"]
    assert {board.leds for board in boards.values()} == {None}
    assert [device_at(typed) for typed in (" a:1 ", "ddp://a", "fd00::7")] == [
        "ddp://a:1",
        "ddp://a",
        "ddp://[fd00::7]",
    ]
