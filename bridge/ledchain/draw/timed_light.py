"""What fades and flashes share: for each LED, a light and a span of time."""

import copy
import math
from typing import Self

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.layout.led_lists import Selection, selection_of

_STEPS = 8192  # more than a chip has outputs, so a slow fade need not be drawn more often than this


class TimedLight:
    def __init__(self, channels: int, count: int) -> None:
        self.light = np.zeros((channels, count), np.float32)
        self._length_s = np.ones(count)
        self._end_s = np.full(count, -math.inf)
        self.until_s = -math.inf  # none runs past this
        self._view: Self | None = None

    def view(self) -> Self:
        """A copy that nobody changes."""
        if self._view is None:
            view = copy.copy(self)
            view.light, view._length_s, view._end_s = self.light.copy(), self._length_s.copy(), self._end_s.copy()
            self._view = view
        return self._view

    def start(self, leds: Selection, light: Floats, length_s: float, now_s: float) -> None:
        self.light[:, leds] = light
        self._length_s[leds] = length_s
        self._end_s[leds] = now_s + length_s
        self.until_s, self._view = max(self.until_s, now_s + length_s), None

    def cancel(self, leds: Selection) -> None:
        self._end_s[leds], self._view = -math.inf, None

    def postpone(self, since_s: float, until_s: float) -> None:
        """Those that began in this time begin at its end instead."""
        begins_s = self._end_s - self._length_s
        waiting = (begins_s >= since_s - 1e-6) & (begins_s < until_s) & np.isfinite(begins_s)
        self._end_s[waiting] = until_s + self._length_s[waiting]
        self.tighten()

    def tighten(self) -> None:
        """Bring `until_s` back to the last end, which may have been cancelled."""
        self.until_s, self._view = float(self._end_s.max()), None

    def carry_on_from(self, earlier: "TimedLight") -> None:
        """Take over from a chain of the same chips, and perhaps of another length."""
        kept = slice(min(len(self._end_s), len(earlier._end_s)))
        self.light[:, kept] = earlier.light[:, kept]
        self._length_s[kept], self._end_s[kept] = earlier._length_s[kept], earlier._end_s[kept]
        self.tighten()

    def running(self, now_s: float) -> Selection | None:
        if now_s >= self.until_s:
            return None
        leds = np.flatnonzero(self._end_s > now_s)
        return selection_of(leds) if leds.size else None

    def left_s(self, leds: Selection, now_s: float) -> Floats:
        """Above 0 where one runs."""
        left_s: Floats = np.maximum(self._end_s[leds] - now_s, 0)
        return left_s

    def progress(self, leds: Selection, now_s: float, least: float = 0) -> Floats:
        """1 where none runs."""
        return np.maximum(1 - self.left_s(leds, now_s) / self._length_s[leds], least).astype(np.float32)

    def next_step_s(self, leds: Selection, now_s: float) -> float:
        """When these running LEDs are next worth drawing."""
        return float(min(self._end_s[leds].min(), now_s + self._length_s[leds].min() / _STEPS))
