"""A chain of a simulated output and a board, which is a UDP port on loopback."""

import asyncio
import socket

from playwright.async_api import expect

from tests.hass_process.test_card import dashboard
from tests.support.browser import open_page
from tests.support.waiting import DEADLINE_S

SENSOR = "binary_sensor.desk_output_fault"


async def test_a_board_gets_the_light_and_its_loss_shows_as_that_outputs_fault(hass, bridges):
    with socket.socket(type=socket.SOCK_DGRAM) as board:
        board.bind(("127.0.0.1", 0))
        board.setblocking(False)
        device = f"ddp://127.0.0.1:{board.getsockname()[1]}"
        outputs = [{"device": "simulated", "count": 12}, {"device": device, "count": 8, "chip": "ws2815"}]
        bridges.start({"count": 20, "outputs": outputs})
        path = await dashboard(hass)
        await hass.wait_state(SENSOR, "off")
        await hass.call("light", "turn_on", entity_id="light.desk", rgb_color=[0, 255, 0], brightness=255)
        async with asyncio.timeout(DEADLINE_S):
            while not (await asyncio.get_running_loop().sock_recv(board, 1500)).endswith(bytes([0, 255, 0] * 8)):
                pass

    fault = f"cannot reach {device}: nothing listens for DDP there"
    sensor = await hass.wait_state(SENSOR, "on")
    assert sensor["attributes"]["faults"] == [{"output": 2, "device": device, "leds": "12-19", "fault": fault}]
    assert (await hass.state("light.desk"))["state"] == "on"
    async with open_page(hass, path) as page:
        card = page.locator("ledchain-card")
        await expect(card.locator("#faults")).to_have_text(f"Output 2 (LEDs 12-19): {fault}")
        await expect(card.locator("#led-11")).to_have_attribute("title", "LED 11: #00ff00 at 100%")
        await expect(card.locator("#led-12")).to_have_attribute("title", "LED 12: not reachable")
        await expect(card.locator("[title$=reachable]")).to_have_count(8)
        await expect(card.get_by_role("switch", name="Power")).to_be_enabled()
