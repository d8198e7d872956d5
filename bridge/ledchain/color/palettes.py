"""The named palettes. An LED holds its palette as text: a name, colours such as "#ff0000,#0000ff", or "" for none."""

import functools
import re

from ledchain.color.palette_table import Palette

MIN_COLORS, MAX_COLORS = 2, 16

_LISTED = re.compile(rf"#[0-9a-f]{{6}}(,#[0-9a-f]{{6}}){{{MIN_COLORS - 1},{MAX_COLORS - 1}}}")
_LISTED_STEPS = 512  # coarser than a named one, as every LED may have its own

PALETTES = {
    "rainbow": "ff0000 ff9600 e6e600 00ff00 00e6e6 0000ff 9600ff ff0096",
    "pastel": "ff9aa8 ffd090 f0ff9a 90ffc0 90c8ff d0a0ff",
    "ember": "500400 b01400 ff4000 ff8c18",
    "candlelight": "c04808 ff8020 ffb050 ffd8a0",
    "sunrise": "600000 e02000 ff7010 ffc060 fff0e0",
    "dusk": "101070 6018a0 e03070 ff8030",
    "autumn": "801000 e04800 ffa000 909000",
    "forest": "004010 109020 70c010 d0e060",
    "mint": "008060 20ffa0 c0ffe0",
    "lagoon": "001880 0070d0 00e0d0 a0fff0",
    "glacier": "2040ff 70b0ff ffffff",
    "midnight": "080850 1020b0 5020c0 a0a0ff",
    "lavender": "4010a0 9050ff e0b0ff",
    "blossom": "c01060 ff60a0 ffd8e0",
    "berry": "ff0030 b00090 3010e0",
    "citrus": "ff6000 ffd000 80ff00",
    "tropical": "ff2060 ff9000 ffe020 00d0a0",
    "neon": "ff00c0 6000ff 00f0ff",
    "fire_and_ice": "ff2000 ffa040 e0f0ff 0060ff",
    "festive": "ff0000 ffb020 00b020 ffe0b0",
    "halloween": "ff5000 7000c0 50e000",
    "traffic_light": "00ff00 ffc000 ff0000",
    "battery": "ff0000 ffb000 60ff00 00ff20",
    "thermometer": "0020ff 00d0ff 30ff30 ffc000 ff0000",
}


def is_palette(text: object) -> bool:
    return isinstance(text, str) and (text in PALETTES or bool(_LISTED.fullmatch(text)))


def colors_of(text: str) -> list[str]:
    return [f"#{color}" for color in PALETTES[text].split()] if text in PALETTES else text.split(",")


def reported(text: str) -> str | list[str]:
    """As a command gives it."""
    return text if text in PALETTES else colors_of(text)


@functools.lru_cache(maxsize=64)
def palette_of(text: str) -> Palette | None:
    if not text:
        return None
    colors = [int(color[1:], 16) for color in colors_of(text)]
    return Palette(*colors) if text in PALETTES else Palette(*colors, steps=_LISTED_STEPS)
