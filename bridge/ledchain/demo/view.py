"""A simulated chain drawn for the terminal, from what its decoder has received."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rich.text import Text

from ledchain.chips.decoder import Decoder
from ledchain.chips.frame import Frame
from ledchain.color.values import onto_one_white
from ledchain.output.budget import estimate_ma

_LABEL_WIDTH = 7
_CELL_WIDTH = 3
_SIGNS = {"lit": "#", "dark": "_", "asleep": "z"}


class Strip(NamedTuple):
    """A simulated output."""

    decoder: Decoder
    leds: range  # their numbers in the chain, along the wire

    @property
    def title(self) -> str:
        return f"{self.decoder.chip.id}, LEDs {self.leds[0]}-{self.leds[-1]}"


def plain_strips(strips: Sequence[Strip]) -> str:
    """An indented line for each."""
    return "\n".join(f"  {plain(strip.decoder)}{f' ({strip.title})' if len(strips) > 1 else ''}" for strip in strips)


def picture_of_strips(strips: Sequence[Strip], width: int) -> Text:
    pictures = [picture(strip.decoder, width, strip.leds) for strip in strips]
    if len(strips) == 1:
        return pictures[0]
    titles = (Text().append(f"{strip.title}\n", "bold") for strip in strips)
    return Text("\n\n").join(title + drawn for title, drawn in zip(titles, pictures, strict=True))


def summary(decoder: Decoder) -> str:
    current_ma = estimate_ma(decoder.chip, Frame(decoder.level, decoder.pwm.T, decoder.asleep))
    return f"{int(decoder.asleep.sum())} of {decoder.count} asleep, about {current_ma:.2f} mA"


def plain(decoder: Decoder) -> str:
    signs = "".join(_SIGNS[mode] for mode in decoder.modes())
    return f"[{signs}] levels {decoder.level.min()}-{decoder.level.max()}, {summary(decoder)}"


def picture(decoder: Decoder, width: int, leds: range | None = None) -> Text:
    """Each LED's number, colour and level, wrapped to the width."""
    dies = onto_one_white(decoder.light().T).T if decoder.chip.has_two_whites else decoder.light()
    light = np.minimum(dies[:, :3] + dies[:, 3:].sum(axis=1, keepdims=True), 1)
    peak = np.maximum(light.max(axis=1, keepdims=True), 1e-9)
    # A screen shows far less range than an LED, so dim ones are lifted enough to see their hue.
    shades = np.rint(255 * (light / peak) ** (1 / 2.2) * (0.25 + 0.75 * peak ** (1 / 2.2))).astype(int)
    across = max(1, (width - _LABEL_WIDTH) // _CELL_WIDTH)
    text = Text()
    for first in range(0, decoder.count, across):
        numbers, colors, levels = (Text().append(f"{s:<{_LABEL_WIDTH}}", "dim") for s in ("LED", "", "level"))
        for led in range(first, min(first + across, decoder.count)):
            numbers.append(f"{leds[led] if leds else led:>2} ", "dim")
            if decoder.asleep[led]:
                colors.append("zz ", "dim")
                levels.append(" - ", "dim")
            else:
                colors.append("██ ", "rgb({},{},{})".format(*shades[led]))
                levels.append(f"{decoder.level[led]:>2} ")
        text.append(Text("\n").join([numbers, colors, levels, Text()]))
    return text.append(f"\n{summary(decoder)}")
