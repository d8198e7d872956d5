"""An effect by itself, as a screen would draw it."""

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.color.palettes import palette_of
from ledchain.effects.registry import Leds, function_of, look_of

_WARM_WHITE = np.array([[1], [0.54], [0.16]])  # for the effects that are drawn in the light's colour


def sample(name: str, palette: str, count: int, time_s: float) -> Bytes:
    """A row of sRGB for each LED."""
    light = look_of(function_of(name), Leds.in_a_row(count, palette_of(palette)), np.full(count, time_s), _WARM_WHITE)
    shades: Bytes = np.rint(255 * light.T ** (1 / 2.2)).astype(np.uint8)
    return shades
