"""A palette's colours as a table to look up, which is cheap on a Pi Zero."""

import functools

import numpy as np
from numpy.typing import NDArray

from ledchain.color.lightness import Floats

_PALETTE_STEPS = 2048


class Palette:
    """Evenly spaced sRGB colours, blended, as linear light."""

    def __init__(self, *colors: int, steps: int = _PALETTE_STEPS) -> None:
        self._colors = colors
        self._steps = steps  # a power of two
        self._ring_colors = colors if colors[0] == colors[-1] else (*colors, colors[0])
        self.stops = max(len(self._ring_colors) - 1, 1)  # the colours that `around` passes

    def at(self, place: Floats) -> Floats:
        """From 0 to 1; beyond that, the end colours."""
        line = _blended(self._colors, self._steps)
        return line.take((place * self._steps).astype(np.intp), axis=1, mode="clip")

    def spread(self, count: int) -> Floats:
        """From end to end, over so many LEDs."""
        return self.at(np.arange(count) / max(count - 1, 1))

    def around(self, turns: Floats) -> Floats:
        """Once through for each whole number, and back to the first colour."""
        ring = _blended(self._ring_colors, self._steps)
        return ring.take(wrapped(turns * self._steps, self._steps), axis=1)


@functools.lru_cache(maxsize=256)  # every LED may have a palette of its own
def _blended(colors: tuple[int, ...], steps: int) -> Floats:
    stops = np.array([list(color.to_bytes(3)) for color in colors]).T / 255
    places = np.linspace(0, len(colors) - 1, steps)
    blended = np.array([np.interp(places, range(len(colors)), channel) for channel in stops])
    table: Floats = (blended**2.2).astype(np.float32)
    return table


def wrapped(index: Floats, size: int) -> NDArray[np.intp]:
    # On a 32-bit Pi, an index that grows with time would overflow intp within days.
    return (index.astype(np.int64) & (size - 1)).astype(np.intp, copy=False)
