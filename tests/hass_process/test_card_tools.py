"""The card's tools as a user meets them, in Chromium."""

import json

from playwright.async_api import expect

from tests.support.browser import drag, open_page
from tests.support.waiting import eventually

ASLEEP, RED = "a0000000", "ff0000ff"
LEFT = {"name": "Left", "leds": "0-3"}
DESK = {"count": 10, "keep_picture": True, "fps": 10, "segments": [LEFT]}
CARD = {"type": "custom:ledchain-card", "entity": "light.desk"}
HEAR_LIGHT_ACTIONS = """async () => {
  window.heard = [];
  const hear = ({ data }) => data.domain === "light" && heard.push({ action: data.service, ...data.service_data });
  await document.querySelector("home-assistant").hass.connection.subscribeEvents(hear, "call_service");
}"""
CHANNELS_IN_USE = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return [..."rgb"].filter((_, channel) => data.some((byte, at) => at % 4 === channel && byte > 0)).join("");
}"""
SPILLING = """card => {
  const { left, right } = card.getBoundingClientRect();
  const spills = (part) => {
    const box = part.getBoundingClientRect();
    const isCut = part.matches("#name, [role=tab]") && part.scrollWidth > part.clientWidth;
    return box.width && (box.left < left || box.right > right || isCut);
  };
  return [...card.shadowRoot.querySelectorAll("ha-card *")].filter(spills).map((part) => part.id || part.outerHTML);
}"""


async def dashboard(hass, *cards):
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk", "off")
    return await hass.add_dashboard({"views": [{"type": "sections", "sections": [{"type": "grid", "cards": cards}]}]})


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


async def marked(tile, pressed="true"):
    await expect(tile).to_have_attribute("aria-pressed", pressed)


async def answering(control, *, yes):
    """Click, and give the question that this brings up."""
    questions = []

    async def answer(dialog):
        questions.append(dialog.message)
        await (dialog.accept() if yes else dialog.dismiss())

    control.page.once("dialog", answer)
    await control.click()
    await eventually(lambda: questions)
    return questions[0]


async def test_light_actions_the_dimmer_effects_and_palettes(hass, bridges, probe):
    async def hears(action, entity_id="light.desk", **data):
        async def is_last():
            return await page.evaluate("heard.at(-1)") == {"action": action, "entity_id": [entity_id], **data}

        await eventually(is_last)

    async def drawn_in(name, channels):
        async def is_drawn():
            return await button(effects, name).locator("canvas").evaluate(CHANNELS_IN_USE) == channels

        await eventually(is_drawn)

    async def reports(address, **wanted):
        def holds():
            state = probe.heard(f"light/{address}/state")[-1]
            return {key: state.get(key) for key in wanted} == wanted

        await eventually(holds)

    bridges.start(DESK)
    async with open_page(hass, await dashboard(hass, CARD), 390, 1100) as page:
        card = page.locator("ledchain-card")
        effects, palettes = (card.get_by_role("group", name=name) for name in ("Effect", "Palette"))
        await expect(card.locator("[title$=asleep]")).to_have_count(10)
        await page.evaluate(HEAR_LIGHT_ACTIONS)
        await card.get_by_role("switch", name="Power").click()
        await hears("turn_on")
        await button(card, "White, 2700 K").click()
        await hears("turn_on", color_temp_kelvin=2700)
        await button(card, "Red").click()
        await hears("turn_on", rgb_color=[255, 0, 0])

        # The dimmer, while it is held. Its far end is off only once it is let go, and one undo takes it all back.
        box = await card.get_by_label("Dimmer").bounding_box()
        await page.mouse.move(box["x"] + box["width"] - 10, middle := box["y"] + box["height"] / 2)
        await page.mouse.down()
        await page.mouse.move(box["x"] + box["width"] / 2, middle, steps=5)
        await expect(card.locator("#percent")).to_have_text("50%")
        await expect(card.locator("#led-0")).to_have_attribute("title", "LED 0: #ff0000 at 50%")
        await page.mouse.move(box["x"], middle)
        await hears("turn_on", brightness=1, transition=0.2)
        await page.mouse.up()
        await hears("turn_off")
        await button(card, "Undo").click()
        await eventually(lambda: bridges.spi.words() == [RED] * 10)

        # An effect on one segment, and a colour over it.
        await button(card, "Left").click()
        await card.get_by_role("tab", name="Effects").click()
        await drawn_in("Comet", "r")
        await button(effects, "Comet").click()
        await hears("turn_on", "light.desk_left", effect="comet")
        await marked(button(effects, "Comet"))
        await card.get_by_role("tab", name="Color").click()
        await button(card, "Blue").click()
        await reports("desk/left", effect="comet", color={"r": 0, "g": 0, "b": 255})
        await card.get_by_role("tab", name="Effects").click()
        await drawn_in("Comet", "b")
        await button(card, "All").click()
        await marked(button(effects, "Comet"), "mixed")
        await marked(button(effects, "None"), "false")
        await button(effects, "None").click()
        await hears("turn_on", effect="off")
        await marked(button(effects, "None"))

        # All the tiles are in view, and a palette is never on unseen.
        for tiles in (effects, palettes):
            await expect(tiles.get_by_role("button").last).to_be_in_viewport(ratio=1)
        await button(palettes, "Traffic light").click()
        await eventually(lambda: bridges.spi.words()[::9] == ["ff00ff00", RED])
        await button(effects, "Plasma").click()
        await expect(card.get_by_role("heading")).to_have_text("Palette for Plasma")
        await button(palettes, "Traffic light").click()
        await reports("desk", effect="plasma", palette="traffic_light")
        await drawn_in("Plasma", "rg")
        await button(effects, "Rainbow").click()
        await reports("desk", effect="rainbow", palette=None)
        await marked(button(palettes, "Its own"))
        await button(palettes, "Ember").click()
        await reports("desk", palette="ember")
        await card.get_by_role("switch", name="Power").click()
        await marked(button(effects, "None"))
        await button(effects, "Rainbow").click()
        await reports("desk", effect="rainbow", palette=None)

        # A range has no entity, and takes a colour by the same rule.
        await drag(card, 8, 9)
        await button(effects, "Breathe").click()
        await card.get_by_role("tab", name="Color").click()
        await button(card, "Blue").click()

        def breathes_in_blue():
            seen.update(word for word in bridges.spi.words()[9:] if word.endswith("0000"))
            return len(seen) > 3

        seen = set()
        await eventually(breathes_in_blue)


async def test_presets_segments_and_half_a_phones_width(hass, bridges, probe):
    async def save(name):
        await card.get_by_label("Preset name").fill(name)
        await button(card, "Save preset").click()
        await marked(button(card, name))

    async def presets_are(*names):
        await eventually(lambda: json.loads(probe.latest["chain/desk/presets"]) == list(names))

    async def type_segment(name, leds):
        await card.get_by_label("Segment LEDs").fill(leds)
        await card.get_by_label("Segment name").fill(name)

    async def selected(*leds):
        await expect(card.locator(".led[aria-selected=true]")).to_have_count(len(leds))
        for led in leds:
            await expect(card.locator(f"#led-{led}")).to_have_attribute("aria-selected", "true")

    bridge = bridges.start(DESK)
    half = {"compact": True, "grid_options": {"columns": 6}}
    path = await dashboard(hass, CARD, CARD | half, CARD | half | {"entity": "light.desk_left", "segment_only": True})
    async with open_page(hass, path, 390, 1400) as page:
        card, compact, alone = (page.locator("ledchain-card").nth(place) for place in range(3))
        await button(card, "Red").click()
        await card.get_by_role("tab", name="Presets").click()
        await save("Straße")
        await hass.call("light", "turn_on", entity_id="light.desk", color_name="blue")
        await marked(button(card, "Straße"), "false")
        await save("Sea")
        await card.get_by_label("Preset name").fill(" STRASSE ")
        assert "Straße" in await answering(button(card, "Save preset"), yes=False)
        await button(card, "Straße").click()
        await eventually(lambda: bridges.spi.words() == [RED] * 10)
        await card.get_by_label("Preset name").fill("sea")
        await answering(button(card, "Save preset"), yes=True)
        await marked(button(card, "Sea"))

        await button(card, "Edit presets").click()
        await card.get_by_label("Name of Sea").fill("Dusk")
        await page.keyboard.press("Enter")
        await button(card, "Move Dusk up").click()
        await presets_are("Dusk", "Straße")
        await card.get_by_label("Name of Dusk").fill("straße")
        await page.keyboard.press("Enter")
        await expect(page.get_by_text("There is already a preset Straße").first).to_be_visible()
        await expect(card.get_by_label("Name of Dusk")).to_have_value("Dusk")
        await answering(button(card, "Delete Straße"), yes=True)
        await presets_are("Dusk")

        await button(card, "New segment").click()
        for wrong in ("5-10", "5, 5", "five", "5-"):
            await type_segment("Shelf", wrong)
            await expect(card.locator("#segment-leds:invalid")).to_have_count(1)
        await type_segment("LEFT", "5-6, 9")
        await selected(5, 6, 9)
        await button(card, "Make segment").click()
        await expect(page.get_by_text("Left is in the bridge's config file").first).to_be_visible()
        await type_segment("Shelf", "5-6, 9")
        await button(card, "Make segment").click()
        await marked(button(card, "Shelf"))
        await hass.wait_state("light.desk_shelf", "on")
        await page.evaluate(HEAR_LIGHT_ACTIONS)
        await card.get_by_role("tab", name="Color").click()
        await button(card, "Blue").click()
        await page.wait_for_function("heard.at(-1)?.entity_id[0] === 'light.desk_shelf'")
        await drag(card, 7, 8)
        await card.get_by_label("Segment name").fill("shelf")
        assert "Shelf" in await answering(button(card, "Make segment"), yes=False)
        await button(card, "Shelf").click()
        await selected(5, 6, 9)
        await button(card, "Edit segment").click()
        await expect(card.get_by_label("Segment LEDs")).to_have_value("5-6, 9")
        await type_segment("Ledge", "8-7")
        await button(card, "Save segment").click()
        await marked(button(card, "Ledge"))
        await expect(card.locator("#lights .chip")).to_have_text(["All", "Left", "Ledge"])
        await selected(7, 8)

        # The config renames a segment, which changes its address, and then moves it.
        await button(card, "Left").click()
        bridges.reload(bridge, DESK | {"segments": [LEFT | {"name": "Port"}]})
        await marked(button(card, "Port"))
        bridges.reload(bridge, DESK | {"segments": [{"name": "Port", "leds": "1-2"}]})
        await selected(1, 2)
        await expect(alone.locator(".led")).to_have_count(2)
        await alone.get_by_role("switch", name="Power").click()
        await eventually(lambda: [led for led, word in enumerate(bridges.spi.words()) if word == ASLEEP] == [1, 2])

        assert (await compact.bounding_box())["width"] < 195
        await button(compact, "More controls").click()
        await button(compact, "New segment").click()
        for control in ("#color-tab", "#effects-tab", "#presets-tab", "#edit-presets"):
            await compact.locator(control).click()
            assert await compact.evaluate(SPILLING) == []
