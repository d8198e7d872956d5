"""The card in Chromium, down to the bytes on the wire."""

import socket

from playwright.async_api import expect

from tests.support.broker import free_port
from tests.support.browser import centre, drag, open_page
from tests.support.ddp import ddp_packet
from tests.support.waiting import eventually

ASLEEP, RED = "a0000000", "ff0000ff"
MARKUP = "<img src=x onerror=alert(1)>"
PIXEL_BEHIND = """led => [...led.parentNode.querySelector("canvas.dots").getContext("2d")
    .getImageData(led.offsetLeft + led.offsetWidth / 2, led.offsetTop + led.offsetHeight / 2, 1, 1).data]"""


async def dashboard(hass):
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    return await hass.add_dashboard({"views": [{"cards": [{"type": "custom:ledchain-card", "entity": "light.desk"}]}]})


async def test_painting_sleep_effects_streams_and_availability(hass, bridges, probe):
    port = free_port(socket.SOCK_DGRAM)
    desk = {"count": 8, "ddp": {"port": port}, "segments": [{"name": MARKUP, "id": "all", "leds": "0-7"}]}
    bridge = bridges.start(desk)

    async def wire(*words):
        await eventually(lambda: bridges.spi.words() == list(words))

    async with open_page(hass, await dashboard(hass)) as page:
        card = page.locator("ledchain-card")
        status = card.get_by_role("status")
        await expect(card.locator("[title$=asleep]")).to_have_count(8)
        await expect(card.locator("#lights .chip").last).to_have_text(MARKUP)
        await expect(card.locator("img")).to_have_count(0)

        await card.locator("#led-0").click()  # outside painting, this only selects
        await card.get_by_role("button", name="Paint").click()
        await card.get_by_label("Red").click()
        await card.get_by_label("Brightness").fill("255")
        await drag(card, 1, 5)
        await wire(ASLEEP, *[RED] * 5, ASLEEP, ASLEEP)
        await expect(card.locator("#power")).to_have_text("0.54 W")

        await card.get_by_role("button", name="Off").click()
        await card.locator("#led-3").click()
        await card.get_by_label("Red").click()
        await card.get_by_role("listbox").focus()
        for key in ("Home", "Space", "ArrowRight", "Delete", "End", "Shift+ArrowLeft"):
            await page.keyboard.press(key)
        await wire(RED, ASLEEP, RED, ASLEEP, *[RED] * 4)

        await card.get_by_role("switch", name="Sleep").click()
        await wire(*[ASLEEP] * 8)
        await expect(status).to_have_text("Asleep")
        probe.send("light/desk/set", {"effect": "color_loop"})
        await expect(status).to_have_text("Effect: color loop")
        await expect(card.locator("[title$=effect]")).to_have_count(8)
        with socket.socket(type=socket.SOCK_DGRAM) as sender:

            async def live():
                sender.sendto(ddp_packet([0, 0, 255] * 8), ("127.0.0.1", port))
                return "Live" in await status.inner_text()

            await eventually(live)

        bridge.stop()
        await expect(status).to_have_text("Unavailable")
        bridges.start(desk | {"count": 9, "power_on": "off"})  # a new count reloads the integration
        await expect(card.locator("[title$=asleep]")).to_have_count(9)
        await hass.stop()
        await expect(status).to_have_text("Unavailable")
        await hass.start()
        probe.send("light/desk/8/set", {"color": "lime"})
        await expect(card.locator("#led-8")).to_have_attribute("title", "LED 8: #00ff00 at 100%")
        assert await card.locator("#led-8").evaluate(PIXEL_BEHIND) == [0, 255, 0, 255]


async def test_1000_leds_fit_a_phone_and_the_card_is_in_the_picker_with_an_editor(hass, bridges):
    bridges.start({"count": 1000})
    path = await dashboard(hass)
    async with open_page(hass, path, 360, 740, has_touch=True) as page:
        card = page.locator("ledchain-card")
        await expect(card.locator("[title$=asleep]")).to_have_count(1000)
        assert await card.locator(".led").evaluate_all("leds => leds.every(l => l.getBoundingClientRect().right < 360)")
        assert (await card.bounding_box())["height"] < 650
        await card.get_by_role("button", name="Paint").tap()
        await page.touchscreen.tap(*await centre(card, 500))
        await eventually(lambda: [n for n, word in enumerate(bridges.spi.words()) if word != ASLEEP] == [500])

    async with open_page(hass, path + "?edit=1") as page:
        await page.get_by_role("button", name="Add card").click()
        await page.get_by_text("By card").click()
        await page.locator("hui-card-picker .card", has_text="LED chain").locator(".overlay").first.click()
        editor = page.locator("hui-dialog-edit-card")
        await expect(editor.get_by_text("Any light of the chain").first).to_be_visible()
        await expect(editor.locator("[title$=asleep]")).to_have_count(999)
