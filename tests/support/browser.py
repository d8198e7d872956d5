"""Chromium, logged in to a real Home Assistant."""

import contextlib
import json
import shutil
import time

from playwright.async_api import async_playwright, expect

from tests.support.waiting import DEADLINE_S

expect.set_options(timeout=DEADLINE_S * 1000)

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync"]

# Finds a form's field by its name, which is a property and no attribute.
NAMED = """({
  queryAll(root, name) {
    const inside = [...root.querySelectorAll("*"), ...(root.shadowRoot?.querySelectorAll("*") ?? [])];
    return inside.flatMap((element) => {
      if (element.localName === "ha-selector" && element.name === name) return [element];
      return element.shadowRoot ? this.queryAll(element.shadowRoot, name) : [];
    });
  },
})"""


@contextlib.asynccontextmanager
async def open_page(hass, path, width=1280, height=800, **options):
    tokens = {**hass.tokens, "hassUrl": hass.url, "clientId": hass.client_id, "expires": (time.time() + 600) * 1000}
    async with async_playwright() as playwright:
        await playwright.selectors.register("named", NAMED)
        browser = await playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        try:
            page = await browser.new_page(viewport={"width": width, "height": height}, locale="en-US", **options)
            page.set_default_timeout(DEADLINE_S * 1000)
            await page.add_init_script(f"localStorage.setItem('hassTokens', {json.dumps(json.dumps(tokens))})")
            await page.goto(hass.url + path)
            await page.wait_for_selector("home-assistant-main", state="attached")
            await page.wait_for_selector("#ha-launch-screen", state="detached")  # it takes clicks while it fades
            yield page
        finally:
            await browser.close()


async def centre(card, led):
    box = await card.locator(f"#led-{led}").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


async def drag(card, first, last):
    mouse = card.page.mouse
    await mouse.move(*await centre(card, first))
    await mouse.down()
    await mouse.move(*await centre(card, last))
    await mouse.up()


class FlowDialog:
    """The dialog behind Configure on an integration's page."""

    def __init__(self, page):
        self.page, self._dialog = page, page.locator("dialog-data-entry-flow")

    def text(self, words):
        return self._dialog.get_by_text(words).first

    def field(self, name):
        return self._dialog.locator(f"named={name}")

    async def open(self, option):
        await self.page.get_by_role("button", name="Configure").click()
        await self.choose(option)

    async def choose(self, option):
        await self._dialog.get_by_text(option, exact=True).click()

    async def pick(self, name, option):
        await self.field(name).get_by_text(option).click()

    async def submit(self, title, **typed):
        await expect(self.text(title)).to_be_visible()
        for name, value in typed.items():
            await self.field(name).locator("input").fill(value)
        async with self.page.expect_response("**/options/flow/*"):
            await self._dialog.locator("ha-dialog-footer ha-button").last.click()

    async def finish(self, words):
        await expect(self.text(words)).to_be_visible()
        await self._dialog.locator("ha-dialog-footer ha-button").last.click()
        await expect(self.text(words)).to_be_hidden()
