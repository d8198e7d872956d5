"""Doing it all from the card, in Chromium, down to the bytes on the wire."""

from playwright.async_api import expect

from tests.support.browser import drag, open_page
from tests.support.waiting import eventually

ASLEEP, RED, BLUE, WHITE = "a0000000", "ff0000ff", "ffff0000", "ffffffff"
DESK = {"count": 10, "keep_picture": True, "fps": 25}
CARD = {"type": "custom:ledchain-card", "entity": "light.desk"}
MARKUP = "<img src=x>"


async def dashboard(hass, *cards):
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    return await hass.add_dashboard({"views": [{"cards": cards}]})


async def test_a_segment_an_effect_a_gradient_and_a_preset_that_outlives_a_kill(hass, bridges, probe):
    async def wire(*words):
        await eventually(lambda: bridges.spi.words() == list(words))

    async def the_picture_shows():
        """Dark, then an effect that moves in greens, then the gradient."""
        seen = set()

        def moved():
            words = bridges.spi.words()
            if len(words) == 10 and (words[0], words[5], words[9]) == (ASLEEP, RED, BLUE):
                colors = [bytes.fromhex(word)[1:] for word in words[1:5]]
                if all(green >= max(blue, red) and green for blue, green, red in colors):
                    seen.add(tuple(colors))
            return len(seen) > 3

        await eventually(moved)

    def button(name):
        return card.get_by_role("button", name=name, exact=True)

    bridge = bridges.start(DESK)
    async with open_page(hass, await dashboard(hass, CARD), height=1000) as page:
        card = page.locator("ledchain-card")
        await expect(card.locator("[title$=asleep]")).to_have_count(10)
        await drag(card, 1, 4)
        await card.get_by_label("Segment name").fill("Monitor")
        await button("Make segment").click()
        await expect(button("Monitor")).to_have_attribute("aria-pressed", "true")
        await hass.wait_state("light.desk_monitor", "off")
        await card.get_by_role("tab", name="Effects").click()
        await expect(button("Plasma").locator("canvas")).to_be_visible()
        await button("Plasma").click()
        await button("Forest").click()
        await drag(card, 5, 9)
        await card.get_by_role("tab", name="Color").click()
        await card.get_by_label("Gradient start").fill("#ff0000")
        await card.get_by_label("Gradient end").fill("#0000ff")
        await button("Gradient").click()
        await the_picture_shows()
        await eventually(lambda: len(probe.heard("chain/desk/feed")) > 20)

        await card.get_by_role("tab", name="Presets").click()
        await card.get_by_label("Preset name").fill(MARKUP)
        await button("Save preset").click()
        await expect(button(MARKUP).locator("canvas")).to_be_visible()
        await button("All").click()
        await card.get_by_role("tab", name="Color").click()
        await button("Red").click()
        await wire(*[RED] * 10)
        await button("Undo").click()
        await the_picture_shows()
        await button("Blue").click()
        await card.get_by_label("Dimmer").fill("1")
        await wire(*["e1030000"] * 10)
        await card.get_by_role("switch", name="Power").click()
        await wire(*[ASLEEP] * 10)

        bridge.kill()
        await expect(card.get_by_role("status")).to_have_text("Unavailable")
        bridges.start(DESK | {"power_on": "off"})
        await card.get_by_role("tab", name="Presets").click()
        await button(MARKUP).click()
        await the_picture_shows()

        probe.send("chain/desk/overlay/set", {"id": MARKUP})
        await wire(*[WHITE] * 10)
        await button(f"Dismiss {MARKUP}").click()
        await the_picture_shows()
        await expect(card.locator("img")).to_have_count(0)


LOSE_TWO_REQUESTS = """() => {
  const { connection } = document.querySelector("home-assistant").hass;
  const send = connection.sendMessagePromise.bind(connection);
  let toLose = 2;
  connection.sendMessagePromise = (message) => (message.previews && toLose-- > 0 ? Promise.resolve() : send(message));
}"""


async def test_the_small_pictures_are_asked_for_until_they_come(hass, bridges):
    bridges.start(DESK)
    async with open_page(hass, await dashboard(hass, CARD)) as page:
        card = page.locator("ledchain-card")
        await expect(card.locator("[title$=asleep]")).to_have_count(10)
        await card.evaluate(LOSE_TWO_REQUESTS)
        await card.get_by_role("tab", name="Effects").click()
        await expect(card.get_by_role("button", name="Plasma").locator("canvas")).to_be_visible()


async def test_the_compact_segment_and_read_only_forms_the_tile_feature_and_the_suggestion(hass, bridges, probe):
    bridges.start({"count": 300, "segments": [{"name": "Left", "leds": "9-0"}]})
    path = await dashboard(
        hass,
        CARD | {"compact": True},
        CARD | {"entity": "light.desk_left", "segment_only": True},
        CARD | {"read_only": True},
        {"type": "tile", "entity": "light.desk", "features": [{"type": "custom:ledchain-strip"}]},
    )
    async with open_page(hass, path, 360, 1400) as page:
        compact, alone, read_only = (page.locator("ledchain-card").nth(place) for place in range(3))
        await expect(compact.locator("[title$=asleep]")).to_have_count(300)
        assert (await compact.bounding_box())["height"] < 200
        await expect(alone.locator(".led").first).to_have_id("led-9")
        await alone.get_by_role("switch", name="Power").click()
        await eventually(lambda: bridges.spi.words() == [WHITE] * 10 + [ASLEEP] * 290)
        await expect(read_only.locator("input:visible, .swatch:visible, [role=switch]:visible")).to_have_count(0)
        strip = page.locator("ledchain-strip canvas.dots")
        first_pixel = "canvas => canvas.getContext('2d').getImageData(2, canvas.height / 2, 1, 1).data.join()"

        async def strip_is_lit():
            return await strip.evaluate(first_pixel) == "255,255,255,255"

        await eventually(strip_is_lit)

    async with open_page(hass, path + "?edit=1") as page:
        await page.get_by_role("button", name="Add card").click()
        dialog = page.locator("hui-dialog-create-card")
        await dialog.locator("input").first.fill("Desk Left")
        await dialog.get_by_text("Left", exact=True).first.click()
        await expect(dialog.locator("ledchain-card .led")).to_have_count(20)
