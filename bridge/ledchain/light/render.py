"""The frame that a chain shows at a moment: target, then fades, then flashes, or a live frame; then the budget."""

import math
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes, Frame, Mask
from ledchain.light.color import fitted
from ledchain.light.command import Command
from ledchain.light.current import Budget
from ledchain.light.dimming import TINY, Dimmer, Floats
from ledchain.light.fade import Fades
from ledchain.light.flash import Flashes
from ledchain.light.spec import Selection
from ledchain.light.state import LedState
from ledchain.light.target import Target

LIVE_TIMEOUT_S = 2.5

_SNAPSHOT_LASTS_S = 0.01
_SHORTEST_FADE_S = 0.001


class Picture(NamedTuple):
    frame: Frame
    changes_at_s: float = math.inf  # when it is next worth rendering, if no command comes
    limited: bool = False
    live: bool = False


class _Snapshot(NamedTuple):
    """What the chain shows, kept so that a burst of fading commands does not render once for each."""

    light: Floats
    gain: Floats
    taken_s: float
    jumped: Mask  # LEDs that have changed at once since


class Renderer:
    def __init__(self, state: LedState) -> None:
        spec = state.spec
        self._state = state
        self._dimmer = Dimmer(spec)
        self._budget = Budget(spec, self._dimmer) if spec.max_current_ma else None
        self._fades = Fades(spec.chip.channels, spec.count)
        self._dims = Fades(1, spec.count)  # of the brightness alone, under which an effect keeps moving
        self._flashes = Flashes(spec.chip.channels, spec.count)
        self._sleeps = spec.chip.sleeps
        self._nobody = np.zeros(spec.count, bool)
        self._setting_out = self._nobody.copy()  # LEDs whose fade has not been drawn yet
        self._target: Target | None = None
        self._snapshot: _Snapshot | None = None
        self._live = np.zeros((3, 0), np.uint8)
        self._live_until_s = -math.inf

    def carry_on_from(self, earlier: "Renderer") -> None:
        self._fades.carry_on_from(earlier._fades)
        self._dims.carry_on_from(earlier._dims)
        self._flashes.carry_on_from(earlier._flashes)
        if len(self._nobody) == len(earlier._nobody):
            self._live, self._live_until_s = earlier._live, earlier._live_until_s

    def before_change(self, leds: Selection, transition_s: float, now_s: float, *, dims_only: bool = False) -> None:
        """The state of these LEDs is about to change: they set out from what they show now."""
        if transition_s >= _SHORTEST_FADE_S:
            self._start_fades(leds, transition_s, now_s, dims_only)
        else:
            if self._snapshot:
                self._snapshot.jumped[leds] = True
            for fades in (self._fades, self._dims):
                if now_s < fades.until_s:
                    fades.cancel(leds)
        if now_s < self._flashes.until_s:
            self._flashes.cancel(leds)
        self._target = None

    def flash(self, leds: Selection, command: Command, now_s: float) -> None:
        state, spec = self._state, self._state.spec
        color, brightness = state.color[leds].copy(), state.brightness[leds].copy()
        if command.color:
            color[:] = fitted(command.color, spec.chip.channels, spec.gamma)[:4]
        if command.brightness:
            brightness[:] = command.brightness
        self._flashes.start(leds, self._dimmer.linear(color) * self._dimmer.gain(brightness), command.flash_s, now_s)

    def show_live(self, pixels: Bytes, now_s: float) -> None:
        self._live, self._live_until_s = pixels, now_s + LIVE_TIMEOUT_S

    def end_live(self, now_s: float) -> None:
        if now_s < self._live_until_s:  # a fade that starts now sets out from the stream's picture
            streamed = self._dimmer.streamed(self._live)
            self._snapshot = _Snapshot(streamed, self._light(now_s)[1], now_s, self._nobody.copy())
        self._live_until_s = -math.inf

    def render(self, now_s: float) -> Picture:
        self._snapshot = None
        state = self._state
        if live := now_s < self._live_until_s:
            light, awake, changes_at_s = self._dimmer.streamed(self._live), ~self._nobody, self._live_until_s
            moving: Mask | None = awake
        else:
            light, _, moving, changes_at_s = self._light(now_s)
            awake = state.on if moving is None else state.on | light.any(axis=0)
            if now_s < self._flashes.until_s:
                light, flashing, edge_s = self._flashes.draw(light, now_s)
                awake, changes_at_s = awake | flashing, min(changes_at_s, edge_s)
                moving = flashing if moving is None else moving | flashing
        least_level = self._dimmer.least_level(state.brightness, moving)
        frame = Frame(*self._dimmer.quantise(light, least_level), ~awake if self._sleeps else self._nobody)
        reduced = self._budget.reduce(frame, light, least_level) if self._budget else None
        return Picture(reduced or frame, changes_at_s, reduced is not None, live)

    def _light(self, now_s: float) -> tuple[Floats, Floats, Mask | None, float]:
        """The light, each LED's share of full brightness, the LEDs that fade, and when it all next changes."""
        target = self._target = self._target or Target(self._state, self._dimmer)
        light, gain = target.light(now_s), target.gain
        changes_at_s = now_s if target.moves else math.inf
        dimming, changing = self._dims.running(now_s), self._fades.running(now_s)
        if dimming is None and changing is None:
            return light, gain, None, changes_at_s
        light, fading = light.copy(), self._nobody.copy()
        if dimming is not None:
            gain = gain.copy()
            gain[dimming] = self._dims.blend(dimming, target.gain[None, dimming], now_s)[0]
            light *= gain / np.maximum(target.gain, TINY)
            fading[dimming] = True
        if changing is not None:
            if self._budget and self._setting_out.any():
                self._fade_within_budget(self._budget, light, changing)
            light[:, changing] = self._fades.blend(changing, light[:, changing], now_s)
            changes_at_s = min(changes_at_s, self._fades.next_step_s(changing, now_s))
            fading[changing] = True
        return light, gain, fading, changes_at_s

    def _start_fades(self, leds: Selection, length_s: float, now_s: float, dims_only: bool) -> None:
        shown = self._snapshot
        if shown is None or now_s - shown.taken_s > _SNAPSHOT_LASTS_S or shown.jumped[leds].any():
            shown = self._snapshot = _Snapshot(*self._light(now_s)[:2], now_s, self._nobody.copy())
        if dims_only and np.count_nonzero(effects := self._state.effect.number[leds]):
            places = np.arange(len(self._nobody))[leds]
            settled = (effects > 0) & (self._fades.left_s(leds, now_s) == 0)
            dimming, leds = places[settled], places[~settled]
            self._dims.start(dimming, shown.gain[None, dimming], length_s, now_s)
        self._dims.cancel(leds)
        self._fades.start(leds, shown.light[:, leds], length_s, now_s)
        if self._budget:
            self._setting_out[leds] = True

    def _fade_within_budget(self, budget: Budget, target: Floats, fading: Selection) -> None:
        """Fade between what the budget lets show, or the picture would stand still for as long as it is over.

        Only for new fades that are all the light there is: other LEDs share the budget, and would jump.
        """
        new, self._setting_out = self._setting_out, self._nobody.copy()
        if new[fading].all() and np.count_nonzero(self._state.on) == np.count_nonzero(self._state.on[fading]):
            self._fades.scale_ends(fading, target[:, fading], budget.share)
