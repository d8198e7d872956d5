"""What fades and flashes share: for each LED, a light and a span of time."""

import math

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.layout.led_lists import Selection


class TimedLight:
    def __init__(self, channels: int, count: int) -> None:
        self._light = np.zeros((channels, count), np.float32)
        self._length_s = np.ones(count)
        self._end_s = np.full(count, -math.inf)
        self.until_s = -math.inf  # none runs past this

    def start(self, leds: Selection, light: Floats, length_s: float, now_s: float) -> None:
        self._light[:, leds] = light
        self._length_s[leds] = length_s
        self._end_s[leds] = now_s + length_s
        self.until_s = max(self.until_s, now_s + length_s)

    def cancel(self, leds: Selection) -> None:
        self._end_s[leds] = -math.inf

    def postpone(self, since_s: float, until_s: float) -> None:
        """Those that began in this time begin at its end instead."""
        begins_s = self._end_s - self._length_s
        waiting = (begins_s >= since_s - 1e-6) & (begins_s < until_s) & np.isfinite(begins_s)
        self._end_s[waiting] = until_s + self._length_s[waiting]
        self.until_s = max(self.until_s, float(self._end_s.max()))

    def left_s(self, leds: Selection, now_s: float) -> Floats:
        """Above 0 where one runs."""
        left_s: Floats = np.maximum(self._end_s[leds] - now_s, 0)
        return left_s

    def carry_on_from(self, earlier: "TimedLight") -> None:
        """Take over the spans of a chain of the same chips, and perhaps of another length."""
        count = min(len(self._end_s), len(earlier._end_s))
        for name, column in vars(self).items():
            if isinstance(column, np.ndarray):
                column[..., :count] = getattr(earlier, name)[..., :count]
        self.until_s = earlier.until_s
