"""The budget's factor from frame to frame.

Cutting each frame down by itself would make a fade stand still for as long as it is over, flatten a breath, and have
steady LEDs pump beside it. So a fade runs between what the budget lets show at its two ends. And while effects or a
stream move, the factor falls at once and recovers slowly. The budget itself still has the last word on every frame.
"""

from collections import deque
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import TINY, Floats, lightness
from ledchain.draw.view import Drawing, View
from ledchain.layout.led_lists import Selection
from ledchain.light.stage import UNRESTRAINED, Restraint
from ledchain.output.budget import Budget, Load
from ledchain.output.course import Course, SweepCourse
from ledchain.output.quantiser import Quantiser

HOLD_S = 10.0  # longer than most effects take to come round
DOUBLES_IN_S = 3.0

_NEARLY = 1.02
_TRIED_S = (0, 0.6, 1.3, 2.1, 3.0, 4.4)  # out of step with any beat
_REMEMBERED_FRAMES = 32  # more than are ever drawn ahead


class _Step(NamedTuple):
    """One frame's."""

    time_s: float
    view: View
    load: Load
    factor: float
    course: Course | None
    needed_s: float  # when the factor was last needed
    sweep: SweepCourse | None = None  # `factor` is then the mean of its factors


class Limiter:
    def __init__(self, budget: Budget, quantiser: Quantiser) -> None:
        self._budget = budget
        self._quantiser = quantiser
        self._steps: deque[_Step] = deque(maxlen=_REMEMBERED_FRAMES)
        self._newest: tuple[_Step, Floats, Mask] | None = None  # for the thread that commands

    def limited(self, view: View, light: Floats, drawing: Drawing, now_s: float) -> tuple[Floats, bool]:
        """The light, and whether it has been scaled down. Where all that fits is to show, the budget does that."""
        while self._steps and self._steps[-1].time_s >= now_s:  # drawn ahead, and never shown
            self._steps.pop()
        last = self._steps[-1] if self._steps else None
        load, moves = (
            self._budget.load(light, drawing.awake),
            drawing.changes_at_s <= now_s or now_s < view.live.until_s,
        )
        if now_s < view.state.sweeps_until_s:
            return self._swept(view, light, drawing.awake, load, last, now_s)
        course = self._course(view, light, load, moves, last, now_s)
        held = last if moves and last and not _was_commanded(last.view, view) else None
        factor = min(_ceiling(course, held, now_s), load.share)
        is_needed = course or load.share < min(factor * _NEARLY, 1)
        step = _Step(now_s, view, load, factor, course, held.needed_s if held and not is_needed else now_s)
        self._steps.append(step)
        self._newest = step, light, drawing.awake
        return (light * np.float32(factor), True) if factor < load.share else (light, False)

    def restraint(self, leds: Selection, gain: Floats, *, settled: bool) -> Restraint:
        """Judged from the newest frame, for LEDs that have these gains by now or when `settled`. For any thread."""
        if self._newest is None:
            return UNRESTRAINED
        step, light, awake = self._newest
        light = light * _ratio(gain, step.view.state.gain_at(step.time_s))
        load = self._budget.load(light, awake)
        factor = load.share
        if load.wanted_ma and step.factor < 1 and not (settled and (step.course or step.sweep)):
            factor = min(step.factor * step.load.wanted_ma / load.wanted_ma, factor)
        own_ma = self._budget.part_of(leds, light, awake)
        return Restraint(factor, own_ma * factor, load.wanted_ma - own_ma, load.room_ma)

    def _swept(
        self, view: View, light: Floats, awake: Mask, load: Load, last: _Step | None, now_s: float
    ) -> tuple[Floats, bool]:
        sweep = last and last.sweep
        if not (last and sweep and _is_unchanged(last.view, view)):
            ends_s = view.settles_at_s(now_s)
            since_s = last.time_s if last else now_s
            start = sweep.factors_at(since_s) if sweep else last.factor if last else load.share
            end, _ = self._heaviest_from(view, ends_s)
            sweep = SweepCourse.plan(view.state, start, end.share, since_s, now_s, ends_s)
        shown = light * sweep.factors_at(now_s) if sweep.factors.min() < 1 else light
        factor = float(shown.sum() / total) if (total := light.sum()) else 1
        self._steps.append(step := _Step(now_s, view, load, factor, None, now_s, sweep))
        self._newest = step, light, awake
        return shown, factor < 1

    def _course(
        self, view: View, light: Floats, load: Load, moves: bool, last: _Step | None, now_s: float
    ) -> Course | None:
        if (ends_s := view.settles_at_s(now_s)) <= now_s:
            return None
        if last and last.course and _is_unchanged(last.view, view) and last.course.ends_s == ends_s:
            return last.course
        end, end_peak = self._heaviest_from(view, ends_s)
        factor = _factor_to_start_from(load, last)
        start_ma = (
            max(load.wanted_ma, load.room_ma / factor)
            if moves and 0 < factor < 1 and load.wanted_ma
            else load.wanted_ma
        )
        wanted_ma = np.array([start_ma, end.wanted_ma])
        # The heavier end is as light as its brightest LED. If all LEDs fade alike, that is just how they fade.
        peak = float(light.max()) if start_ma > end.wanted_ma else end_peak
        wanted = wanted_ma * peak / max(wanted_ma.max(), 1e-20)
        return Course(now_s, ends_s, lightness(wanted), lightness(wanted * [factor, end.share]))

    def _heaviest_from(self, view: View, time_s: float) -> tuple[Load, float]:
        """The load then, with the light of its brightest LED. An effect is tried at several moments."""
        tried = []
        for later_s in _TRIED_S:
            drawing = view.draw(time_s + later_s)
            light = self._quantiser.for_dies(drawing.light)
            tried.append((self._budget.load(light, drawing.awake), float(light.max())))
            if drawing.changes_at_s > time_s + later_s:
                break
        return max(tried)


def _is_unchanged(before: View, view: View) -> bool:
    return view.state is before.state and view.overlays is before.overlays


def _was_commanded(before: View, view: View) -> bool:
    """A gauge that follows its sensor does not count."""
    if view.overlays is before.overlays:
        return view.state is not before.state
    ids_before, ids = ({overlay.id for overlay in one.overlays.listed} for one in (before, view))
    return view.state is not before.state or ids != ids_before


def _ceiling(course: Course | None, held: _Step | None, now_s: float) -> float:
    """The highest that the factor may be. `held` is the frame before, if its factor still counts."""
    if course:
        planned = course.factor_at(now_s)
        return (
            planned * held.factor / (course.factor_at(held.time_s) or 1) if held and held.course is course else planned
        )
    if held is None:
        return 1
    recovering_s = now_s - max(held.time_s, held.needed_s + HOLD_S)
    return min(float(held.factor * 2 ** min(max(recovering_s, 0) / DOUBLES_IN_S, 30)), 1)


def _factor_to_start_from(load: Load, last: _Step | None) -> float:
    """That of the last frame, unless the light has jumped down since: that leaves more room."""
    if last is None:
        return load.share
    relief = max(last.load.wanted_ma / load.wanted_ma, 1) if load.wanted_ma else 1
    return min(last.factor * relief, load.share)


def _ratio(gain: Floats, earlier: Floats) -> Floats:
    """1 for an LED that was dark, whose light came from something over it."""
    return np.where(earlier > 0, gain / np.maximum(earlier, TINY), 1)
