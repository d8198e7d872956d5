"""What fades and flashes share: for each LED, a light and a span of time."""

import copy
import math
from typing import Self

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import Floats
from ledchain.layout.led_lists import Places, Selection, selection_of
from ledchain.layout.sweep import Seconds

_STEPS = 8192  # more than a chip has outputs, so a slow fade need not be drawn more often than this
_SLACK_S = 1e-6  # for the float error of a clock that has run for years


class TimedLight:
    def __init__(self, channels: int, count: int) -> None:
        self.light = np.zeros((channels, count), np.float32)
        self._length_s = np.ones(count)
        self._end_s = np.full(count, -math.inf)
        self._swept_s = np.full(count, math.nan)  # when its sweep was asked for, if it is part of one
        self.until_s = -math.inf  # none runs past this
        self.sweeps_until_s = -math.inf
        self._view: Self | None = None

    def view(self) -> Self:
        """A copy that nobody changes."""
        if self._view is None:
            view = copy.copy(self)
            view.light, view._length_s, view._end_s = self.light.copy(), self._length_s.copy(), self._end_s.copy()
            view._swept_s = self._swept_s.copy()
            self._view = view
        return self._view

    def start(self, leds: Selection, light: Floats, length_s: float, now_s: float) -> None:
        self.light[:, leds] = light
        self._length_s[leds] = length_s
        self._end_s[leds], self._swept_s[leds] = now_s + length_s, math.nan
        self.until_s, self._view = max(self.until_s, now_s + length_s), None

    def delay(self, leds: Selection, delays_s: Seconds, now_s: float) -> None:
        """Make those that have just been started a sweep."""
        self._end_s[leds] += delays_s
        self._swept_s[leds] = now_s
        last_s = float(self._end_s[leds].max(initial=-math.inf))
        self.until_s, self.sweeps_until_s = max(self.until_s, last_s), max(self.sweeps_until_s, last_s)

    def bring_forward(self, leds: Places, turns_s: Seconds) -> None:
        swept = ~np.isnan(self._swept_s[leds])
        leds = leds[swept]
        self._end_s[leds] = np.minimum(self._end_s[leds], turns_s[swept] + self._length_s[leds])
        self._view = None

    def cancel(self, leds: Selection) -> None:
        self._end_s[leds], self._view = -math.inf, None

    def postpone(self, since_s: float, until_s: float) -> None:
        """Those that were asked for in this time count from its end instead."""
        begins_s = self.begins_s(slice(None))
        asked_s = np.fmin(begins_s, self._swept_s)
        late = (asked_s >= since_s - _SLACK_S) & (asked_s < until_s) & np.isfinite(begins_s)
        self._end_s[late] = until_s + (begins_s[late] - asked_s[late]) + self._length_s[late]
        self._swept_s[late] = np.maximum(self._swept_s[late], until_s)
        self.tighten()

    def tighten(self) -> None:
        """Bring `until_s` back to the last end, which may have been cancelled."""
        self.until_s, self._view = float(self._end_s.max()), None
        if self.sweeps_until_s > -math.inf:
            self.sweeps_until_s = float(self._end_s[~np.isnan(self._swept_s)].max(initial=-math.inf))

    def carry_on_from(self, earlier: "TimedLight") -> None:
        """Take over from a chain of the same chips, and perhaps of another length."""
        kept = slice(min(len(self._end_s), len(earlier._end_s)))
        self.light[:, kept] = earlier.light[:, kept]
        self._length_s[kept], self._end_s[kept] = earlier._length_s[kept], earlier._end_s[kept]
        self._swept_s[kept], self.sweeps_until_s = earlier._swept_s[kept], earlier.sweeps_until_s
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

    def begins_s(self, leds: Selection) -> Seconds:
        begins_s: Seconds = self._end_s[leds] - self._length_s[leds]
        return begins_s

    def ends_s(self, leds: Selection) -> Seconds:
        return self._end_s[leds]

    def in_sweep(self, leds: Selection, now_s: float) -> Mask:
        sweeping: Mask = ~np.isnan(self._swept_s[leds]) & (self._end_s[leds] > now_s)
        return sweeping

    def waiting(self, leds: Selection, now_s: float) -> Mask:
        """Whose turn in a sweep is yet to come."""
        return self.in_sweep(leds, now_s) & (self.begins_s(leds) > now_s + _SLACK_S)

    def progress(self, leds: Selection, now_s: float, least: float = 0) -> Floats:
        """1 where none runs, and 0 until its turn."""
        length_s = np.maximum(self._length_s[leds], _SLACK_S)  # in a sweep it may have none
        progress = np.maximum(1 - self.left_s(leds, now_s) / length_s, least).astype(np.float32)
        return progress * ~self.waiting(leds, now_s) if now_s < self.sweeps_until_s else progress

    def next_step_s(self, leds: Selection, now_s: float) -> float:
        """When these running LEDs are next worth drawing."""
        steps_s = np.minimum(self._end_s[leds], now_s + self._length_s[leds] / _STEPS)
        if now_s < self.sweeps_until_s:
            steps_s = np.where(self.waiting(leds, now_s), self.begins_s(leds), steps_s)
        return float(steps_s.min())
