"""What `scripts/gallery` runs: each effect as the simulated chain decodes it, with time running down."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ledchain.color.palettes import PALETTES, palette_of
from ledchain.effects.registry import EFFECTS
from tests.support.process import ROOT
from tests.support.rig import Rig

LEDS, SECONDS, FPS, LED_WIDTH = 60, 12, 20, 3
COLUMNS, GAP, LABEL = 7, 12, 26


def picture(effect):
    chain = Rig(count=LEDS, fps=FPS)
    chain.send("desk", effect=effect, color="#ffc070")
    shades = np.rint(255 * np.array(chain.run(SECONDS + 1)[: SECONDS * FPS]) ** (1 / 2.2)).astype(np.uint8)
    return Image.fromarray(shades.repeat(LED_WIDTH, axis=1))


def draw_palettes():
    columns, width, height = 4, 240, 54
    sheet = Image.new("RGB", (columns * (width + GAP) + GAP, -(-len(PALETTES) // columns) * height + GAP), "#30343c")
    for place, name in enumerate(PALETTES):
        left, top = GAP + place % columns * (width + GAP), place // columns * height
        shades = np.rint(255 * palette_of(name).at(np.linspace(0, 1, width)).T ** (1 / 2.2)).astype(np.uint8)
        ImageDraw.Draw(sheet).text((left, top + 5), name, "white", ImageFont.load_default(15))
        sheet.paste(Image.fromarray(np.tile(shades, (height - LABEL, 1, 1))), (left, top + LABEL))
    sheet.save(ROOT / "docs/images/palettes.png", optimize=True)


def dim_rows(dimming, brightnesses):
    """The PWM of 2700 K at each brightness, as the LEDs give it and as a diffuser blends it."""
    chain, rows = Rig(chip="ws2812b", count=LEDS, dimming=dimming), []
    for brightness in brightnesses:
        chain.send("desk", color_temp=2700, brightness=brightness)
        rows.append(chain.leds.light())
    blend = np.exp(-((np.subtract.outer(range(LEDS), range(LEDS)) / 8) ** 2))
    return np.array(rows), blend / blend.sum(axis=1, keepdims=True) @ np.array(rows)


def draw_dimming():
    brightnesses, led, row, margin = (1, 2, 4, 6, 9, 13, 16, 20, 25, 30), 5, 22, 100
    (plain, _), (bare, diffused) = (dim_rows(dimming, brightnesses) for dimming in ("pwm", "spread"))
    panels = {"pwm": plain, "spread, behind a diffuser": diffused, "spread, bare": bare}
    width, font = LEDS * led + GAP, ImageFont.load_default(15)
    sheet = Image.new("RGB", (margin + len(panels) * width, LABEL + len(brightnesses) * row + GAP), "#30343c")
    pen = ImageDraw.Draw(sheet)
    pen.text((GAP, 5), "brightness", "white", font)
    for place, (name, light) in enumerate(panels.items()):
        left = margin + place * width
        pen.text((left, 5), name, "white", font)
        shades = np.rint(255 * (light / bare.max()) ** (1 / 2.2)).astype(np.uint8)
        for line, leds in enumerate(shades):
            strip = np.tile(leds.repeat(led, axis=0), (row - 4, 1, 1))
            sheet.paste(Image.fromarray(strip), (left, LABEL + line * row))
    for line, brightness in enumerate(brightnesses):
        pen.text((margin - GAP, LABEL + line * row), str(brightness), "white", font, "ra")
    sheet.save(ROOT / "docs/images/dimming.png", optimize=True)


if __name__ == "__main__":
    width, height = LEDS * LED_WIDTH + GAP, SECONDS * FPS + LABEL + GAP
    sheet = Image.new("RGB", (COLUMNS * width + GAP, -(-len(EFFECTS) // COLUMNS) * height), "#30343c")
    for place, name in enumerate(EFFECTS):
        left, top = GAP + place % COLUMNS * width, place // COLUMNS * height
        ImageDraw.Draw(sheet).text((left, top + 5), name, "white", ImageFont.load_default(15))
        sheet.paste(picture(name), (left, top + LABEL))
    sheet.save(ROOT / "docs/images/effects.png", optimize=True)
    draw_palettes()
    draw_dimming()
