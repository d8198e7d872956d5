"""Drawing a chain's overlays, over the picture and without touching it.

Overlays that hold still are merged into one sheet, so a hundred of them cost a frame no more than one.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.mix import AT_ONCE, mix
from ledchain.draw.overlay_brush import Brush
from ledchain.draw.shading import Shading
from ledchain.layout.spec import ChainSpec
from ledchain.light.overlay import Overlay

_MOST_SHEETS = 8  # each is as long as the chain, and each moving overlay between still ones calls for another


class _Sheet(NamedTuple):
    added: Floats
    let_through: Floats


class _Plan(NamedTuple):
    steps: list[_Sheet | Brush]  # from the bottom up
    awake: Mask  # for the sheets
    made_s: float
    lasts_until_s: float
    settles_at_s: float  # when the fades and gauges that are on their way have arrived


class OverlayView:
    def __init__(
        self, leaving: Sequence[Overlay], listed: Sequence[Overlay], sleeping: bool, spec: ChainSpec, shading: Shading
    ) -> None:
        self.listed = listed
        self.sleeping = sleeping
        self._overlays = (*leaving, *listed)
        self.until_s = math.inf if self._overlays else -math.inf
        self._spec = spec
        self._shading = shading
        self._plan: _Plan | None = None

    def settles_at_s(self, now_s: float) -> float:
        return self._plan_at(now_s).settles_at_s if self._overlays else -math.inf

    def stays_until(self, time_s: float) -> bool:
        """Whether none is on its way, and none begins to fade or ends before then."""
        plan = self._plan
        return not self._overlays or (
            plan is not None and plan.settles_at_s < plan.made_s <= time_s < plan.lasts_until_s
        )

    def draw(self, light: Floats, now_s: float) -> Drawn:
        plan = self._plan_at(now_s)
        light, awake, changes_at_s = light.copy(), plan.awake.copy(), plan.lasts_until_s
        for step in plan.steps:
            if isinstance(step, _Sheet):
                light *= step.let_through
                light += step.added
                continue
            if step.covers(now_s):
                leds = step.selection
                light[:, leds], awake[leds] = step.look(now_s), True
            else:
                _paint(step, light, awake, now_s)
            if step.effect or step.overlay.is_changing(now_s):
                changes_at_s = min(changes_at_s, step.next_step_s(now_s))
        return Drawn(light, awake, changes_at_s)

    def _plan_at(self, now_s: float) -> _Plan:
        if self._plan is None or not self._plan.made_s <= now_s < self._plan.lasts_until_s:
            self._plan = self._planned(now_s)
        return self._plan

    def _planned(self, now_s: float) -> _Plan:
        spec, sheets = self._spec, 0
        overlays = [overlay for overlay in self._overlays if now_s < overlay.ends_s]
        steps: list[_Sheet | Brush] = []
        awake = np.zeros(spec.count, bool)
        for overlay in sorted(overlays, key=lambda overlay: (overlay.priority, overlay.began_s)):
            if not overlay.leds or (self.sleeping and not overlay.in_sleep):
                continue
            brush = Brush(overlay, spec, self._shading)
            still = not brush.effect and not overlay.is_changing(now_s)
            if still and not (steps and isinstance(steps[-1], _Sheet)) and sheets < _MOST_SHEETS:
                added = np.zeros((spec.chip.channels, spec.count), np.float32)
                steps.append(_Sheet(added, np.ones(spec.count, np.float32)))
                sheets += 1
            if still and isinstance(sheet := steps[-1], _Sheet):
                sheet.let_through[brush.selection] *= _paint(brush, sheet.added, awake, now_s)
            else:
                steps.append(brush)
        lasts_until_s = min((overlay.next_turn_s(now_s) for overlay in overlays), default=math.inf)
        arrivals_s = (overlay.next_turn_s(now_s) for overlay in overlays if overlay.is_changing(now_s))
        return _Plan(steps, awake, now_s, lasts_until_s, max(arrivals_s, default=-math.inf))


def _paint(brush: Brush, light: Floats, awake: Mask, now_s: float) -> Floats:
    """Draw onto the light, and mark the LEDs that this needs. Gives the share of the light that it let through."""
    leds, (added, let_through) = brush.selection, brush.stroke(now_s)
    beneath = light[:, leds]
    covered: Floats = beneath * let_through + added
    if (opacity := brush.overlay.opacity_at(now_s)) < 1:
        covered = mix(beneath, covered, np.array(max(opacity, AT_ONCE)))
    light[:, leds] = covered
    awake[leds] |= let_through < 1
    return let_through
