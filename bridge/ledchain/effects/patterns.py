"""What effects are drawn with. Palettes and noise are table look-ups, which are cheap on a Pi Zero."""

import functools
import random

import numpy as np
from numpy.typing import NDArray

from ledchain.output.dimmer import Floats

_PALETTE_STEPS = 2048
_KNOTS = 256
_STEPS_PER_KNOT = 256


class Palette:
    """Evenly spaced sRGB colours, blended, as linear light."""

    def __init__(self, *colors: int, steps: int = _PALETTE_STEPS) -> None:
        self._colors = colors
        self._steps = steps  # a power of two
        self._ring_colors = colors if colors[0] == colors[-1] else (*colors, colors[0])
        self.stops = max(len(self._ring_colors) - 1, 1)  # the colours that `around` passes

    def at(self, place: Floats) -> Floats:
        """From 0 to 1; beyond that, the end colours."""
        return self._line.take((place * self._steps).astype(np.intp), axis=1, mode="clip")

    def around(self, turns: Floats) -> Floats:
        """Once through for each whole number, and back to the first colour."""
        return self._ring.take(_wrapped(turns * self._steps, self._steps), axis=1)

    @functools.cached_property
    def _line(self) -> Floats:
        return _blended(self._colors, self._steps)

    @functools.cached_property
    def _ring(self) -> Floats:
        return _blended(self._ring_colors, self._steps)


def noise(place: Floats) -> Floats:
    """A smooth wander between 0 and 1, with a new random value at each whole number."""
    return _NOISE.take(_wrapped(place * _STEPS_PER_KNOT, len(_NOISE)))


def drift(place: Floats, time: Floats) -> Floats:
    """Noise that changes shape instead of sliding along: two streams that cross."""
    return (noise(place + time) + noise(0.73 * place - 0.81 * time + 97)) / 2


def chance(first: Floats, second: Floats | int = 0) -> Floats:
    """A number from 0 to 1 that looks random, and is always the same for the same two whole numbers."""
    mixed = first.astype(np.int64) * 0x9E3779B1 + np.asarray(second).astype(np.int64) * 0x85EBCA77
    mixed = ((mixed ^ mixed >> 15) & 0x7FFFFFFF) * 0x2C1B3C6D
    return ((mixed ^ mixed >> 17) >> 8 & 0xFFFF) / 0x10000


def split(value: Floats) -> tuple[Floats, Floats]:
    """The whole number and what is left over, as `divmod(value, 1)` gives them, in a fifth of its time."""
    whole = np.floor(value)
    return whole, value - whole


def swing(turns: Floats) -> Floats:
    """Like a pendulum from 0 to 1 and back, once for each whole number."""
    swung: Floats = 0.5 - 0.5 * np.cos(split(turns)[1] * (2 * np.pi))
    return swung


def ramp(value: Floats) -> Floats:
    """Held between 0 and 1. The exact 0 is what lets a tail end in true black."""
    return np.minimum(np.maximum(value, 0), 1)


def _blended(colors: tuple[int, ...], steps: int) -> Floats:
    stops = np.array([list(color.to_bytes(3)) for color in colors]).T / 255
    places = np.linspace(0, len(colors) - 1, steps)
    blended = np.array([np.interp(places, range(len(colors)), channel) for channel in stops])
    table: Floats = (blended**2.2).astype(np.float32)
    return table


def _wrapped(index: Floats, size: int) -> NDArray[np.intp]:
    # On a 32-bit Pi, an index that grows with time would overflow intp within days.
    return (index.astype(np.int64) & (size - 1)).astype(np.intp, copy=False)


def _noise_table() -> Floats:
    seeded = random.Random(1)
    knots = np.array([seeded.random() for _ in range(_KNOTS)], np.float32)[:, None]
    share = np.arange(_STEPS_PER_KNOT, dtype=np.float32) / _STEPS_PER_KNOT
    eased: Floats = knots + (np.roll(knots, -1) - knots) * share * share * (3 - 2 * share)
    return eased.ravel()


_NOISE = _noise_table()
