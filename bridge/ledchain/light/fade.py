"""Fades, each LED with its own start and length."""

import math

import numpy as np

from ledchain.light.dimming import TINY, Floats, lightness, luminance
from ledchain.light.spec import Selection, selection_of

_STEPS = 8192  # more than a chip has outputs, so a slow fade need not be drawn more often than this
_AT_ONCE = 1e-6  # the least progress: with any light at all, an LED shows its lowest step


class Fades:
    def __init__(self, channels: int, count: int) -> None:
        self._origin = np.zeros((channels, count), np.float32)
        self._length_s = np.ones(count)
        self._end_s = np.full(count, -math.inf)
        self.until_s = -math.inf  # none runs past this

    def start(self, leds: Selection, origin: Floats, length_s: float, now_s: float) -> None:
        self._origin[:, leds] = origin
        self._length_s[leds] = length_s
        self._end_s[leds] = now_s + length_s
        self.until_s = max(self.until_s, now_s + length_s)

    def cancel(self, leds: Selection) -> None:
        self._end_s[leds] = -math.inf

    def running(self, now_s: float) -> Selection | None:
        """The LEDs that are fading."""
        if now_s >= self.until_s:
            return None
        leds = np.flatnonzero(self._end_s > now_s)
        if not leds.size:
            self.until_s = -math.inf
            return None
        return selection_of(leds)

    def blend(self, leds: Selection, target: Floats, now_s: float) -> Floats:
        """The light of these running LEDs, on their way to the target."""
        progress = np.maximum(1 - (self._end_s[leds] - now_s) / self._length_s[leds], _AT_ONCE)
        return _mix(self._origin[:, leds], target, progress.astype(np.float32))

    def next_step_s(self, leds: Selection, now_s: float) -> float:
        return float(min(self._end_s[leds].min(), now_s + self._length_s[leds].min() / _STEPS))


def _mix(origin: Floats, target: Floats, progress: Floats) -> Floats:
    """Lightness and hue travel separately, each evenly to the eye."""
    from_peak, to_peak = np.maximum.reduce(origin), np.maximum.reduce(target)
    peak = luminance(_between(lightness(from_peak), lightness(to_peak), progress))
    # Square roots are near enough to how we see, and far cheaper than a gamma. Darkness has the other end's hue.
    from_hue, to_hue = np.sqrt(origin / np.maximum(from_peak, TINY)), np.sqrt(target / np.maximum(to_peak, TINY))
    from_hue, to_hue = np.where(from_peak > 0, from_hue, to_hue), np.where(to_peak > 0, to_hue, from_hue)
    hue = np.square(_between(from_hue, to_hue, progress))
    # Midway between red and blue each is at a quarter. Lift them, so that the total light does not sag.
    total = _between(np.square(from_hue).sum(axis=0), np.square(to_hue).sum(axis=0), progress)
    lift = np.minimum(total / np.maximum(hue.sum(axis=0), TINY), 1 / np.maximum(np.maximum.reduce(hue), TINY))
    mixed: Floats = hue * (lift * peak)
    return mixed


def _between(start: Floats, end: Floats, progress: Floats) -> Floats:
    return start + (end - start) * progress
