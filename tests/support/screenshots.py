"""What `scripts/screenshots` runs: the real card in Chromium, for the README and for a look at a change."""

import asyncio
import io
import itertools
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

from tests.support.broker import Mosquitto
from tests.support.browser import drag, open_page
from tests.support.process import ROOT, Bridges
from tests.support.real_hass import RealHass

IMAGES = ROOT / "docs/images"
SEGMENTS = [{"name": "Left", "leds": "0-19"}, {"name": "Right", "leds": "40-59"}]
CHAINS = [
    {"count": 60, "device": "simulated", "keep_picture": True, "segments": SEGMENTS},
    {"name": "Stairs", "count": 300, "device": "simulated", "keep_picture": True},
]
CARD = {"type": "custom:ledchain-card", "entity": "light.desk"}
OTHER_CARDS = [
    CARD | {"entity": "light.stairs"},
    CARD | {"entity": "light.stairs", "compact": True},
    CARD | {"entity": "light.desk_left", "segment_only": True, "read_only": True},
    {"type": "tile", "entity": "light.desk", "features": [{"type": "custom:ledchain-strip"}]},
]
HALF = CARD | {"compact": True, "grid_options": {"columns": 6}}
HALVES = {"title": "Compact", "type": "sections", "sections": [{"type": "grid", "cards": [HALF] * 4}]}
EVENING = [
    ("light/stairs/set", {"effect": "aurora"}),
    ("light/stairs/set", {"leds": "0-39", "color_temp": 2700, "effect": "off", "brightness": 25}),
    ("light/stairs/set", {"leds": "40-59", "color": "white", "effect": "off", "brightness": 25}),
    ("light/desk/set", {"color_temp": 2700, "brightness": 200}),
    ("chain/desk/preset/set", {"save": "Reading"}),
    ("chain/desk/pixels/set", {"light": "desk/left", "gradient": ["#ff6a00", "#ff0080"]}),
    ("light/desk/set", {"leds": "20-39", "state": "OFF"}),
    ("light/desk/right/set", {"effect": "comet", "color": "#00c8ff"}),
    ("chain/desk/preset/set", {"save": "Evening"}),
]


async def film(hass, path):
    frames = []

    async def watch(seconds):
        ends_s = time.monotonic() + seconds
        while time.monotonic() < ends_s:
            frames.append((Image.open(io.BytesIO(await page.screenshot(clip=clip))).convert("RGB"), time.monotonic()))
            await asyncio.sleep(0.04)

    async with open_page(hass, path, 520, 1100, color_scheme="dark") as page:
        card = page.locator("ledchain-card").first
        await card.get_by_role("tab", name="Effects").click()
        await card.get_by_role("button", name="Plasma").locator("canvas").wait_for()
        clip = await card.bounding_box()
        for step in (
            lambda: card.get_by_role("button", name="All", exact=True).click(),
            lambda: card.get_by_role("button", name="Rainbow").first.click(),
            lambda: card.get_by_role("button", name="Left").click(),
            lambda: card.get_by_role("button", name="Fire", exact=True).click(),
            lambda: card.get_by_role("button", name="Glacier").click(),
            lambda: hass.call(
                "ledchain",
                "gauge",
                entity_id="light.desk_right",
                value=70,
                color="white",
                transition=1,
                background="black",
            ),
            lambda: hass.call("ledchain", "dismiss", entity_id="light.desk"),
        ):
            await step()
            await watch(1.4)
    images, times = zip(*frames, strict=True)
    durations = [min(round(1000 * (later - earlier)), 150) for earlier, later in itertools.pairwise(times)]
    images[0].save(
        IMAGES / "card.webp", save_all=True, append_images=images[1:], duration=[*durations, 100], quality=80
    )


async def survey(hass, path, folder):
    async def still(size, name, scheme):
        await asyncio.sleep(1)
        await page.screenshot(path=folder / f"{size}-{name}-{scheme}.png")

    for scheme, (size, width, height) in itertools.product(
        ("light", "dark"), (("wide", 1500, 1150), ("phone", 390, 1150))
    ):
        async with open_page(hass, path, width, height, color_scheme=scheme) as page:
            card = page.locator("ledchain-card").first
            await card.get_by_role("tab", name="Effects").click()
            await card.get_by_role("button", name="Plasma").locator("canvas").wait_for()
            await still(size, "effects", scheme)
            await card.get_by_role("tab", name="Presets").click()
            await drag(card, 24, 33)
            await still(size, "presets", scheme)
            await page.goto(hass.url + path.replace("/0", "/1"))
            for place, tab in enumerate(("Color", "Effects", "Presets")):
                card = page.locator("ledchain-card").nth(place + 1)
                await card.get_by_role("button", name="More controls").click()
                await card.get_by_role("tab", name=tab).click()
            await card.get_by_role("button", name="Edit presets").click()
            await page.evaluate("scrollTo(0, 0)")
            await still(size, "compact", scheme)


async def main(folder, surveys):
    with Mosquitto(folder / "broker") as broker, Bridges(folder, broker, shim="") as bridges:
        bridges.start(*CHAINS)
        probe = broker.probe(topics="ledchain/test/reply")
        async with RealHass(folder / "hass", broker.port) as hass:
            await hass.add_discovered("ledchain")
            await hass.wait_state("light.desk", "off")
            views = [{"title": "LEDs", "cards": [CARD, *OTHER_CARDS]}, HALVES]
            path = await hass.add_dashboard({"views": views})
            for message in EVENING:
                probe.send(*message)
            if surveys:
                probe.send(
                    "chain/stairs/overlay/set", {"id": "Washer", "leds": "270-299", "value": 60, "color": "blue"}
                )
                await survey(hass, path, Path(surveys[0]))
            else:
                await film(hass, path)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(prefix="ledchain-screenshots-") as temporary:
        asyncio.run(main(Path(temporary), sys.argv[1:]))
