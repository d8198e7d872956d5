"""From a bridge with no chain to a lit light, by the dialogs under Configure."""

import asyncio

from playwright.async_api import expect

from tests.support.board import LoopbackBoard
from tests.support.browser import FlowDialog, open_page
from tests.support.waiting import eventually

INTEGRATION = "/config/integrations/integration/ledchain"
RED = "e60000f5"
TURN_SPI_ON = r"printf '\n[all]\ndtparam=spi=on\n' | sudo tee -a /boot/config.txt && sudo reboot"


async def has_notices(hass, *keys):
    issues = (await hass.ws("repairs/list_issues"))["issues"]
    return [issue["translation_key"] for issue in issues if issue["domain"] == "ledchain"] == list(keys)


async def test_a_chain_is_added_on_a_bus_and_one_on_a_board_and_both_light(hass, bridges):
    (tree := bridges.folder / "proc/device-tree").mkdir(parents=True)
    (tree / "model").write_text("Raspberry Pi 5 Model B")
    bridges.spi.path.unlink()
    bridge = bridges.start_for_setup()
    await hass.add_discovered("ledchain")
    async with open_page(hass, "/config/repairs") as page:
        await page.get_by_role("button", name="SPI is off").click()
        await expect(page.locator("dialog-repairs-issue pre")).to_have_text(TURN_SPI_ON)
        bridges.spi.path.touch()
        await asyncio.to_thread(bridges.reload, bridge, remote_setup=True)  # sooner than its next look
        await eventually(lambda: has_notices(hass, "no_chain"))
        await page.goto(hass.url + INTEGRATION)
        dialog = FlowDialog(page)
        await add_on_the_bus(hass, bridges, dialog)
        with LoopbackBoard(12) as board:
            await add_on_a_board(hass, board, dialog)
        await be_refused_in_a_closed_section(dialog)
    assert await has_notices(hass)


async def add_on_the_bus(hass, bridges, dialog):
    await dialog.open("Add a chain")
    await dialog.submit("Where are the LEDs?")
    await dialog.submit("Which LEDs are they?")
    await eventually(lambda: len(bridges.spi.words()) == 600)
    await dialog.choose("Yes, they are lit")
    await dialog.submit("Which colors do you see?")
    await dialog.submit("Count the marks", ones="3")
    await dialog.submit("Name the chain", name="*Desk* <i>", max_current_ma="2")
    await dialog.finish("*Desk* <i> was added")
    await hass.wait_state("light.desk_i", "off")
    await hass.call("light", "turn_on", entity_id="light.desk_i", rgb_color=[255, 0, 0], brightness=128)
    await asyncio.to_thread(bridges.spi.expect, RED, RED, RED)


async def add_on_a_board(hass, board, dialog):
    await dialog.open("Add a chain")
    await dialog.pick("device", "A board at another address")
    await dialog.submit("Where are the LEDs?")
    await dialog.submit("The board's address", device=f"127.0.0.1:{board.port}")
    await dialog.submit("Which LEDs are they?")
    await eventually(lambda: board.frames and board.frames[-1][1][:2] == [(24, 0, 0, 0), (0, 24, 0, 0)])
    await dialog.choose("Yes, they are lit")
    await dialog.submit("Which colors do you see?")
    await dialog.submit("Count the marks", tens="1", ones="2")
    await dialog.submit("Name the chain", name="Shelf")
    await dialog.finish("Shelf was added")
    await hass.wait_state("light.shelf", "off")
    await hass.call("light", "turn_on", entity_id="light.shelf", rgb_color=[0, 255, 0], brightness=255)
    await asyncio.to_thread(board.expect, *[(0, 255, 0)] * 12)


async def be_refused_in_a_closed_section(dialog):
    await dialog.open("Change a chain")
    await dialog.submit("Change a chain")
    await dialog.choose("Settings")
    await dialog.choose("Color and dimming")
    await dialog.submit("Settings", gamma="<b>9")
    await expect(dialog.text("Gamma: '<b>9' must be a number from 0.5 to 5")).to_be_visible()
    await dialog.submit("Settings", gamma="2")
    await dialog.finish("is saved")
