"""Chromium, logged in to a real Home Assistant."""

import contextlib
import json
import shutil
import time

from playwright.async_api import async_playwright

QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-sync"]


@contextlib.asynccontextmanager
async def open_page(hass, path, width=1280, height=800, **options):
    tokens = {**hass.tokens, "hassUrl": hass.url, "clientId": hass.client_id, "expires": (time.time() + 600) * 1000}
    async with async_playwright() as playwright:
        browser = await playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        try:
            page = await browser.new_page(viewport={"width": width, "height": height}, locale="en-US", **options)
            await page.add_init_script(f"localStorage.setItem('hassTokens', {json.dumps(json.dumps(tokens))})")
            await page.goto(hass.url + path)
            await page.wait_for_selector("home-assistant-main", state="attached")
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
