"""The overlay layer: alerts, status LEDs and gauges, over the picture and without touching it.

Overlays that hold still are merged into one sheet, so a hundred of them cost a frame no more than one.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.mix import mix
from ledchain.draw.overlay_brush import Brush
from ledchain.errors import CommandError, quoted
from ledchain.light.overlay import MAX_OVERLAYS, Overlay
from ledchain.light.state import LedState
from ledchain.output.dimmer import Dimmer

_AT_ONCE = 1e-6  # the least opacity, so that a fade-in shows in its first frame


class _Sheet(NamedTuple):
    added: Floats
    let_through: Floats


class _Plan(NamedTuple):
    steps: list[_Sheet | Brush]  # from the bottom up
    awake: Mask  # for the sheets
    sleeping: bool
    lasts_until_s: float
    settled: bool  # nothing fades, and no gauge is on its way


class OverlayLayer:
    """They are kept in the state, oldest first."""

    def __init__(self, state: LedState, dimmer: Dimmer) -> None:
        self._state = state
        self._dimmer = dimmer
        self._leaving: list[Overlay] = []  # cleared or replaced, and still fading
        self._plan: _Plan | None = None
        self.redraw()

    def show(self, overlay: Overlay, now_s: float) -> None:
        """Raises CommandError."""
        self._drop_ended(now_s)
        overlays = self._state.overlays
        if overlay.id not in overlays and len(overlays) >= MAX_OVERLAYS:
            raise CommandError(
                f"overlay {quoted(overlay.id)} is refused: a chain has at most {MAX_OVERLAYS}; clear one first"
            )
        replaced = overlays.pop(overlay.id, None)
        overlays[overlay.id] = overlay = overlay.shown(now_s, replaced)
        if replaced and overlay.fade_s:
            # Under its successor it holds still, or the picture would show through halfway.
            fade_out_s = 0 if replaced.leds == overlay.leds else overlay.fade_s
            replaced = replace(replaced, priority=min(replaced.priority, overlay.priority))
            self._let_go(replaced, now_s + overlay.fade_s, fade_out_s)
        self.redraw()

    def clear(self, overlay_id: str | None, transition_s: float | None, now_s: float) -> None:
        """With no id, all of them."""
        overlays = self._state.overlays
        cleared = [overlay for overlay in self._leaving if overlay_id in (None, overlay.id)]
        self._leaving = [overlay for overlay in self._leaving if overlay_id not in (None, overlay.id)]
        cleared += [overlays.pop(key) for key in list(overlays) if overlay_id in (None, key)]
        for overlay in cleared:
            if fade_s := overlay.fade_s if transition_s is None else transition_s:
                self._let_go(overlay, now_s + fade_s * overlay.opacity_at(now_s), fade_s)
        self.redraw()

    def postpone(self, since_s: float, until_s: float) -> None:
        """Those that began in this time begin at its end instead."""
        overlays = self._state.overlays
        waiting = [one for one in overlays.values() if math.isfinite(one.began_s) and since_s <= one.began_s < until_s]
        self._state.overlays = overlays | {overlay.id: overlay.begun_at(until_s) for overlay in waiting}
        self.redraw()

    def settle(self) -> None:
        """Leave only what a restart would bring back."""
        lasting = (overlay for overlay in self._state.overlays.values() if overlay.duration_s is None)
        self._state.overlays = {overlay.id: replace(overlay, began_s=-math.inf) for overlay in lasting}
        self._leaving = []
        self.redraw()

    def carry_on_from(self, earlier: "OverlayLayer") -> None:
        count = self._state.spec.count
        self._state.overlays = {key: overlay.within(count) for key, overlay in earlier._state.overlays.items()}
        self._leaving = [overlay.within(count) for overlay in earlier._leaving]
        self.redraw()

    def redraw(self) -> None:
        self._plan = None
        self.until_s = math.inf if self._state.overlays or self._leaving else -math.inf

    def stays_until(self, time_s: float) -> bool:
        """Whether none is on its way, and none begins to fade or ends before then."""
        if self.until_s < time_s:
            return True
        plan = self._plan
        return plan is not None and plan.settled and time_s < plan.lasts_until_s

    def draw(self, light: Floats, now_s: float) -> Drawn:
        plan = self._plan
        if plan is None or now_s >= plan.lasts_until_s or plan.sleeping != self._state.sleeping:
            self._drop_ended(now_s)
            plan = self._plan = self._planned(now_s)
        light, awake, changes_at_s = light.copy(), plan.awake.copy(), plan.lasts_until_s
        for step in plan.steps:
            if isinstance(step, _Sheet):
                light *= step.let_through
                light += step.added
                continue
            if step.covers(now_s):
                light[:, step.selection], awake[step.selection] = step.look(now_s), True
            else:
                _paint(step, light, awake, now_s)
            changes_at_s = min(changes_at_s, step.next_step_s(now_s))
        return Drawn(light, awake, changes_at_s)

    def _let_go(self, overlay: Overlay, ends_s: float, fade_out_s: float) -> None:
        if ends_s < overlay.ends_s:
            overlay = replace(overlay, ends_s=ends_s, fade_out_s=fade_out_s)
        self._leaving = [*self._leaving, overlay][-MAX_OVERLAYS:]

    def _drop_ended(self, now_s: float) -> None:
        # A new dict, as the thread that saves or publishes the state may be reading the old one.
        self._state.overlays = {key: one for key, one in self._state.overlays.items() if now_s < one.ends_s}
        self._leaving = [overlay for overlay in self._leaving if now_s < overlay.ends_s]
        self.redraw()

    def _planned(self, now_s: float) -> _Plan:
        spec, sleeping = self._state.spec, self._state.sleeping
        overlays = [*self._leaving, *self._state.overlays.values()]
        steps: list[_Sheet | Brush] = []
        awake = np.zeros(spec.count, bool)
        for overlay in sorted(overlays, key=lambda overlay: (overlay.priority, overlay.began_s)):
            if not overlay.leds or (sleeping and not overlay.in_sleep):
                continue
            brush = Brush(overlay, spec, self._dimmer)
            if brush.effect or overlay.is_changing(now_s):
                steps.append(brush)
                continue
            if not steps or not isinstance(sheet := steps[-1], _Sheet):
                sheet = _Sheet(np.zeros((spec.chip.channels, spec.count), np.float32), np.ones(spec.count, np.float32))
                steps.append(sheet)
            sheet.let_through[brush.selection] *= _paint(brush, sheet.added, awake, now_s)
        lasts_until_s = min((overlay.next_turn_s(now_s) for overlay in overlays), default=math.inf)
        settled = not any(overlay.is_changing(now_s) for overlay in overlays)
        return _Plan(steps, awake, sleeping, lasts_until_s, settled)


def _paint(brush: Brush, light: Floats, awake: Mask, now_s: float) -> Floats:
    """Draw onto the light, and mark the LEDs that this needs. Gives the share of the light that it let through."""
    added, let_through = brush.stroke(now_s)
    beneath = light[:, brush.selection]
    covered: Floats = beneath * let_through + added
    if (opacity := brush.overlay.opacity_at(now_s)) < 1:
        covered = mix(beneath, covered, np.array(max(opacity, _AT_ONCE)))
    light[:, brush.selection] = covered
    awake[brush.selection] |= let_through < 1
    return let_through
