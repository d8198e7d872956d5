"""Adding a chain under Configure, with the real bridge."""

import asyncio

import pytest

from tests.support.board import LoopbackBoard
from tests.support.waiting import eventually

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")

RED_MARK = (24, 0, 0, 0)


async def lit_on_bus(home, chip):
    dialog = await home.configure("add")
    await dialog.submit(device=str(home.bridges.spi.path))
    return await dialog.submit(chip=chip)


def is_lit(spi):
    """Of a clocked part, whose words start with the level."""
    return any(word[2:] != "000000" for word in spi.words())


def sent(probe, key):
    return [message[key] for message in probe.heard("setup/set") if key in message]


async def test_a_chain_on_a_bus_is_found_by_its_pattern_and_the_entry_is_not_reloaded(hass, home, bridges):
    await home.start_for_setup()
    link = home.entries[1].runtime_data
    dialog = await lit_on_bus(home, "ab-pl1515")
    await eventually(lambda: is_lit(bridges.spi))
    await dialog.choose("colors")
    assert dialog.fields == {"first": "blue", "second": "green"}
    await dialog.submit(first="green")
    assert dialog.errors == {"second": "seen_twice"}
    await dialog.submit(second="blue")
    assert "Every 10th LED is a green mark, but every 100th is blue" in dialog.text
    assert (await dialog.submit()).errors == {"base": "no_leds"}
    await dialog.submit(hundreds=1, tens=2, ones=3)
    assert "bare" not in dialog.fields
    await dialog.submit(name="Shelf", max_current_ma=2.5)
    assert dialog.at == "added"
    assert (
        home.made["shelf"].items()
        >= {"count": 123, "color_order": "gbr", "max_current_ma": "2.5A", "calibration": "datasheet"}.items()
    )
    await eventually(lambda: (light := hass.states.get("light.shelf")) and light.state == "off")
    assert (home.entries[1].runtime_data, home.entries[1].options) == (link, {})


@pytest.mark.parametrize(
    ("chip", "seen", "order"),
    [
        ("ws2812b", ["green", "red"], "grb"),
        ("sk6812-rgbw", ["white", "red", "blue"], "wrbg"),
        ("ws2805", ["cold", "red", "green", "blue"], "crgbw"),
    ],
)
async def test_the_order_is_the_colours_seen_and_the_one_that_is_left(home, chip, seen, order):
    await home.start_for_setup()
    dialog = await (await lit_on_bus(home, chip)).choose("colors")
    await dialog.submit(**dict(zip(dialog.fields, seen, strict=True)))
    await dialog.submit(ones=8)
    await dialog.submit(name="Shelf", bare=False)
    place = {"id": "shelf", "name": "Shelf", "device": str(home.bridges.spi.path), "chip": chip}
    assert home.made["shelf"] == place | {"count": 8, "color_order": order, "dimming": "spread"}


@pytest.mark.parametrize("way", [[], ["colors"], ["dark", "add"], ["details"]])
async def test_leaving_midway_leaves_nothing_made_and_nothing_lit(home, bridges, way):
    await home.start_for_setup()
    dialog = await lit_on_bus(home, "apa102")
    await eventually(lambda: is_lit(bridges.spi))
    (await dialog.choose(*way)).close()
    await eventually(lambda: not is_lit(bridges.spi))
    assert home.made == {}


async def test_a_longer_chain_gets_a_longer_pattern_until_the_buffer_is_full(home):
    await home.start_for_setup()
    dialog = await (await lit_on_bus(home, "apa102")).choose("longer")
    assert "Up to 1800 LEDs" in dialog.text
    await (await dialog.choose("dark", "part")).submit(chip="ws2812b")
    assert "SPI buffer holds only" in (await dialog.choose("longer")).text
    await (await dialog.choose("details")).submit(name="Shelf", count="900")
    assert "spidev.bufsiz=65536" in dialog.errors["count"]
    assert (dialog.fields["name"], home.made) == ("Shelf", {})
    dialog.close()


async def test_a_relays_line_is_refused_at_its_field(home):
    await home.start_for_setup()
    dialog = await (await lit_on_bus(home, "apa102")).choose("dark", "relay")
    assert "GPIO number" in (await dialog.submit(supply_gpio="pin eleven")).errors["supply_gpio"]
    dialog.close()


async def test_a_bus_that_was_taken_meanwhile_says_why_it_cannot_be_lit(home, bridges):
    await home.start_for_setup()
    dialog = await (await home.configure("add")).submit(device=str(bridges.spi.path))
    other = {"name": "Other", "chip": "apa102", "count": 3, "device": str(bridges.spi.path)}
    await home.entries[1].runtime_data.setup.async_ask({"chain": other})
    assert (await dialog.submit()).at == "not_lit"
    assert "spidev0" in dialog.text
    assert list((await dialog.choose("add")).options("device")) == ["address", "simulated"]
    dialog.close()


async def test_a_board_at_an_address_has_its_order_set_on_the_board(home):
    await home.start_for_setup()
    with LoopbackBoard(30) as board:
        dialog = await (await home.configure("add")).submit(device="address")
        assert "whole IP address" in (await dialog.submit(device="127.0.1")).errors["device"]
        await dialog.submit(device=board.device.removeprefix("ddp://"))
        await dialog.submit(chip="ws2805")
        await eventually(lambda: board.frames and board.frames[-1][1][0] == RED_MARK)
        assert (await dialog.choose("dark")).at == "dark_board"
        await (await dialog.choose("light", "colors")).submit(first="green", second="red")
        assert "should be red, green, blue, white, but they are green, red, blue, white" in dialog.text
        await (await dialog.choose("light", "colors")).submit()
        await dialog.submit(tens=3)
        await dialog.submit(name="Shelf")
    assert home.made["shelf"] == {"id": "shelf", "name": "Shelf", "device": board.device, "chip": "ws2805", "count": 30}


async def test_a_simulated_chain_lights_nothing_and_cannot_take_a_made_chains_id(home, probe):
    await home.start_for_setup(made=[{"name": "Shelf", "chip": "apa102", "count": 3, "device": "simulated"}])
    dialog = await (await (await home.configure("add")).submit(device="simulated")).submit()
    await dialog.submit(name="*New* <b>", count="5", id="Shelf")
    assert dialog.errors == {"base": "see_below", "earlier": "ID: Another chain has this ID."}
    await dialog.submit(id="old")
    assert dialog.text.startswith(r"**\*New\* \<b\>** was added")
    assert (sorted(home.made), sent(probe, "identify")) == (["old", "shelf"], [])


async def test_what_was_typed_outlasts_a_bridge_that_is_away(home, bridges):
    await home.start_for_setup()
    link = home.entries[1].runtime_data
    dialog = await (await (await home.configure("add")).submit(device="simulated")).submit()
    await asyncio.to_thread(home.bridge.stop)
    await eventually(lambda: not link.reachable)
    assert "is offline" in (await dialog.submit(name="Shelf", count="5", max_current_ma=1.5)).errors["base"]
    await asyncio.to_thread(bridges.start_for_setup)
    await eventually(lambda: link.reachable)
    await dialog.submit()
    assert home.made["shelf"]["max_current_ma"] == "1.5A"
