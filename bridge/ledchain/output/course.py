"""The budget's factor over the time of a fade, which runs between what the budget lets show at its two ends."""

from typing import NamedTuple, Self

import numpy as np

from ledchain.color.lightness import TINY, Floats, lightness, luminance
from ledchain.draw.state_layer import StateView
from ledchain.layout.sweep import Seconds

_AN_INSTANT_S = 1e-6


class Course(NamedTuple):
    """For LEDs that all fade at once."""

    begins_s: float
    ends_s: float
    wanted: Floats  # the lightness at the two ends
    shown: Floats

    def factor_at(self, now_s: float) -> float:
        progress = max((now_s - self.begins_s) / (self.ends_s - self.begins_s), 1e-6)
        ends = np.array([self.wanted, self.shown])
        wanted, shown = luminance(ends[:, 0] + (ends[:, 1] - ends[:, 0]) * progress)
        return float(shown / wanted) if wanted else 1


class SweepCourse(NamedTuple):
    """A factor for each LED. With one for all, the first LEDs would be too bright, and dim as the others come."""

    begins_s: Seconds
    ends_s: Seconds
    wanted: Floats  # each one's lightness at the two ends
    shown: Floats
    factors: Floats  # at the two ends

    @classmethod
    def plan(
        cls, state: StateView, start: Floats | float, end: float, last_frame_s: float, now_s: float, ends_s: float
    ) -> Self:
        """From the last frame's factors to that one. An LED with no fade of its own takes all the time."""
        fade_begins_s, fade_ends_s = state.spans_s(last_frame_s - _AN_INSTANT_S)
        gains = np.array([state.gain_at(last_frame_s), state.target.gain])
        factors = np.array([np.broadcast_to(start, gains[0].shape), np.full_like(gains[0], end)])
        gains[:, ~gains.any(axis=0)] = 1  # for whatever is drawn over a dark LED
        own_begins_s = np.nan_to_num(np.maximum(fade_begins_s, last_frame_s), nan=now_s)
        own_ends_s = np.nan_to_num(fade_ends_s, nan=ends_s)
        return cls(own_begins_s, own_ends_s, lightness(gains), lightness(gains * factors), factors)

    def factors_at(self, now_s: float) -> Floats:
        progress = np.clip((now_s - self.begins_s) / np.maximum(self.ends_s - self.begins_s, _AN_INSTANT_S), 0, 1)
        wanted, shown = (luminance(ends[0] + (ends[1] - ends[0]) * progress) for ends in (self.wanted, self.shown))
        between = np.where(progress > 0, shown / np.maximum(wanted, TINY), self.factors[0])
        return np.where(now_s >= self.ends_s, self.factors[1], between).astype(np.float32)
