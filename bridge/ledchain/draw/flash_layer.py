"""The flash layer: blinks drawn over the picture, which leave the state alone."""

import math

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.timed_light import TimedLight


class FlashLayer(TimedLight):
    """Each LED's light is the one that it blinks in: about once a second, and at least once."""

    def draw(self, light: Floats, now_s: float) -> Drawn:
        left_s = self.left_s(slice(None), now_s)
        flashing = left_s > 0
        half_period_s = self._length_s / np.maximum(np.rint(self._length_s), 1) / 2
        halves_left = np.maximum(np.ceil(left_s / half_period_s - 1e-6), 1)
        edges_s = (self._end_s - (halves_left - 1) * half_period_s)[flashing]
        blinks = self.light * (halves_left % 2 == 0)
        return Drawn(np.where(flashing, blinks, light), flashing, float(edges_s.min(initial=math.inf)))
