"""What effects are drawn with. Noise is a table look-up, which is cheap on a Pi Zero."""

import random

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palette_table import wrapped

_KNOTS = 256
_STEPS_PER_KNOT = 256


def noise(place: Floats) -> Floats:
    """A smooth wander between 0 and 1, with a new random value at each whole number."""
    return _NOISE.take(wrapped(place * _STEPS_PER_KNOT, len(_NOISE)))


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


def _noise_table() -> Floats:
    seeded = random.Random(1)
    knots = np.array([seeded.random() for _ in range(_KNOTS)], np.float32)[:, None]
    share = np.arange(_STEPS_PER_KNOT, dtype=np.float32) / _STEPS_PER_KNOT
    eased: Floats = knots + (np.roll(knots, -1) - knots) * share * share * (3 - 2 * share)
    return eased.ravel()


_NOISE = _noise_table()
