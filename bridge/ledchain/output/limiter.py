"""The budget's factor from frame to frame.

Cutting each frame down by itself would make a fade stand still for as long as it is over. So a fade runs between
what the budget lets show at its two ends. The budget itself still has the last word on every frame.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from ledchain.color.lightness import TINY, Floats, lightness, luminance
from ledchain.draw.view import Drawing, View
from ledchain.layout.led_lists import Selection
from ledchain.light.stage import UNRESTRAINED, Restraint
from ledchain.output.budget import Budget, share_of
from ledchain.output.quantiser import Quantiser

_REMEMBERED_FRAMES = 32  # more than are ever drawn ahead


class _Load(NamedTuple):
    """What a picture asks of the budget."""

    wanted_ma: float
    room_ma: float

    @property
    def share(self) -> float:
        return share_of(self.wanted_ma, self.room_ma)


class _Course(NamedTuple):
    """The factor over the time of a fade."""

    begins_s: float
    ends_s: float
    wanted: Floats  # the lightness at the two ends
    shown: Floats

    def factor_at(self, now_s: float) -> float:
        progress = max((now_s - self.begins_s) / (self.ends_s - self.begins_s), 1e-6)
        ends = np.array([self.wanted, self.shown])
        wanted, shown = luminance(ends[:, 0] + (ends[:, 1] - ends[:, 0]) * progress)
        return float(shown / wanted) if wanted else 1


class _Step(NamedTuple):
    """One frame's."""

    time_s: float
    view: View
    load: _Load
    factor: float
    course: _Course | None


class Limiter:
    def __init__(self, budget: Budget, quantiser: Quantiser) -> None:
        self._budget = budget
        self._quantiser = quantiser
        self._steps: deque[_Step] = deque(maxlen=_REMEMBERED_FRAMES)
        self._newest: tuple[_Step, Floats] | None = None  # with its light; for the thread that commands

    def limited(self, view: View, light: Floats, drawing: Drawing, now_s: float) -> Floats:
        """The light, scaled down where less of it is to show than would fit."""
        while self._steps and self._steps[-1].time_s > now_s:  # drawn ahead, and never shown
            self._steps.pop()
        last = self._steps[-1] if self._steps else None
        load = self._load(light, drawing)
        course = self._course(view, light, load, last, now_s)
        factor = min(course.factor_at(now_s), load.share) if course else load.share
        self._steps.append(step := _Step(now_s, view, load, factor, course))
        self._newest = step, light
        return light * np.float32(factor) if factor < load.share else light

    def restraint(self, leds: Selection, gain: Floats) -> Restraint:
        """Judged from the newest frame, for LEDs that have these gains by now. For any thread."""
        if self._newest is None:
            return UNRESTRAINED
        step, light = self._newest
        light = light * (gain / np.maximum(step.view.state.gain_at(step.time_s), TINY)).clip(max=1)
        wanted_ma, own_ma = self._budget.wanted_ma(light), self._budget.wanted_ma(light[:, leds])
        factor = min(step.factor * step.load.wanted_ma / wanted_ma, 1) if wanted_ma else step.factor
        return Restraint(factor, own_ma * factor, wanted_ma - own_ma, step.load.room_ma)

    def _load(self, light: Floats, drawing: Drawing) -> _Load:
        return _Load(self._budget.wanted_ma(light), self._budget.room_ma(int(np.count_nonzero(drawing.awake))))

    def _course(self, view: View, light: Floats, load: _Load, last: _Step | None, now_s: float) -> _Course | None:
        if (ends_s := view.settles_at_s(now_s)) <= now_s:
            return None
        unchanged = last and last.view.state is view.state and last.view.overlays is view.overlays
        if last and last.course and unchanged and last.course.ends_s == ends_s:
            return last.course
        at_end = view.draw(ends_s)
        end_light = self._quantiser.for_dies(at_end.light)
        end = self._load(end_light, at_end)
        wanted_ma = np.array([load.wanted_ma, end.wanted_ma])
        # The heavier end is as light as its brightest LED. If all LEDs fade alike, that is just how they fade.
        peak = float((light if load.wanted_ma > end.wanted_ma else end_light).max())
        wanted = wanted_ma * peak / max(wanted_ma.max(), 1e-20)
        shown = wanted * [_factor_to_start_from(load, last), end.share]
        return _Course(now_s, ends_s, lightness(wanted), lightness(shown))


def _factor_to_start_from(load: _Load, last: _Step | None) -> float:
    """That of the last frame, unless the light has jumped down since: that leaves more room."""
    if last is None or not load.wanted_ma:
        return load.share
    return min(last.factor * max(last.load.wanted_ma / load.wanted_ma, 1), load.share)
