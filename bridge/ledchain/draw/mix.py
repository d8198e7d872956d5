"""Fades, each LED with its own start and length."""

import math
from collections.abc import Callable

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import TINY, Floats, lightness, luminance
from ledchain.draw.timed_light import TimedLight
from ledchain.layout.led_lists import Selection, selection_of

_STEPS = 8192  # more than a chip has outputs, so a slow fade need not be drawn more often than this
_AT_ONCE = 1e-6  # the least progress: with any light at all, an LED shows its lowest step

Share = Callable[[Floats], float]


class Fades(TimedLight):
    """Each LED's light is the one that it set out from."""

    def __init__(self, channels: int, count: int) -> None:
        super().__init__(channels, count)
        self._reach = np.ones(count, np.float32)  # the share of the target's light that the fade heads for

    def start(self, leds: Selection, light: Floats, length_s: float, now_s: float) -> None:
        super().start(leds, light, length_s, now_s)
        self._reach[leds] = 1

    def scale_ends(self, leds: Selection, target: Floats, share_of: Share, end_share_of: Share | None = None) -> None:
        """Scale where these fades begin, and where they end, by the share that is given for each."""
        self._light[:, leds] *= share_of(self._light[:, leds])
        self._reach[leds] = (end_share_of or share_of)(target)

    def running(self, now_s: float) -> Selection | None:
        """The LEDs that are fading."""
        if now_s >= self.until_s:
            return None
        leds = np.flatnonzero(self._end_s > now_s)
        if not leds.size:
            self.until_s = -math.inf
            return None
        return selection_of(leds)

    def blend(self, leds: Selection, target: Floats, now_s: float, *, held: Mask | None = None) -> Floats:
        """The light of these running LEDs, on their way to the target. Those that are `held` stay at the start."""
        progress = np.maximum(1 - self.left_s(leds, now_s) / self._length_s[leds], _AT_ONCE)
        if held is not None:
            progress[held] = 0
        return mix(self._light[:, leds], target * self._reach[leds], progress.astype(np.float32))

    def next_step_s(self, leds: Selection, now_s: float) -> float:
        return float(min(self._end_s[leds].min(), now_s + self._length_s[leds].min() / _STEPS))


def mix(origin: Floats, target: Floats, progress: Floats) -> Floats:
    """Lightness and hue travel separately, each evenly to the eye."""
    from_peak, to_peak = np.maximum.reduce(origin), np.maximum.reduce(target)
    peak = luminance(_between(lightness(from_peak), lightness(to_peak), progress))
    if len(origin) == 1:  # a gain has no hue
        return peak[None]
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
