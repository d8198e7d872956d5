"""Flashes: blinks drawn over the picture, which leave the state alone."""

import math

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.light.dimming import Floats
from ledchain.light.spec import Selection


class Flashes:
    def __init__(self, channels: int, count: int) -> None:
        self._light = np.zeros((channels, count), np.float32)
        self._half_period_s = np.ones(count)
        self._end_s = np.full(count, -math.inf)
        self.until_s = -math.inf  # none runs past this

    def start(self, leds: Selection, light: Floats, length_s: float, now_s: float) -> None:
        """About one blink a second, and at least one."""
        self._light[:, leds] = light
        self._half_period_s[leds] = length_s / max(1, round(length_s)) / 2
        self._end_s[leds] = now_s + length_s
        self.until_s = max(self.until_s, now_s + length_s)

    def cancel(self, leds: Selection) -> None:
        self._end_s[leds] = -math.inf

    def draw(self, light: Floats, now_s: float) -> tuple[Floats, Mask, float]:
        """The picture with the flashes on it, the LEDs that flash, and the time of the next edge."""
        flashing = self._end_s > now_s
        halves_left = np.ceil(np.maximum(self._end_s - now_s, 0) / self._half_period_s - 1e-6)
        edges_s = (self._end_s - (halves_left - 1) * self._half_period_s)[flashing]
        blinks = self._light * ((halves_left % 2 == 0) & (halves_left > 0))
        return np.where(flashing, blinks, light), flashing, float(edges_s.min(initial=math.inf))
