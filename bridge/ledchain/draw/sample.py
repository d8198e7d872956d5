"""An effect by itself, as a screen would draw it."""

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.color.palettes import palette_of
from ledchain.effects.registry import Leds, function_of, look_of

_WARM_WHITE = np.array([[1], [0.54], [0.16]])  # for the effects that are drawn in the light's colour


def sample(name: str, palette: str, count: int, time_s: float) -> Bytes:
    """A row of sRGB for each LED."""
    places = np.arange(count, dtype=float)
    leds = Leds(places, np.full(count, float(count)), places / count, palette_of(palette))
    light = look_of(function_of(name), leds, np.full(count, time_s), _WARM_WHITE, np.ones((3, 1)))
    shades: Bytes = np.rint(255 * light.T ** (1 / 2.2)).astype(np.uint8)
    return shades
