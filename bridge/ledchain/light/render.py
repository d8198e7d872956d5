"""The frame that a chain shows at a moment: target, then fades, then flashes, or a live frame; then the budget."""

import math
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes, Frame, Mask
from ledchain.light.command import Command
from ledchain.light.current import Budget
from ledchain.light.dimming import Dimmer
from ledchain.light.flash import Flashes
from ledchain.light.ramps import Ramps
from ledchain.light.spec import Selection
from ledchain.light.state import LedState
from ledchain.light.whites import fitted_to

LIVE_TIMEOUT_S = 2.5


class Picture(NamedTuple):
    frame: Frame
    changes_at_s: float = math.inf  # when it is next worth rendering, if no command comes
    limited: bool = False
    live: bool = False
    awake: Mask | None = None  # the LEDs that need power, also on parts that cannot sleep


class Renderer:
    def __init__(self, state: LedState) -> None:
        spec = state.spec
        self._state = state
        self._dimmer = Dimmer(spec)
        self._budget = Budget(spec, self._dimmer) if spec.max_current_ma else None
        self.ramps = Ramps(state, self._dimmer, self._budget)
        self._flashes = Flashes(spec.chip.channels, spec.count)
        self._sleeps = spec.chip.sleeps
        self._nobody = np.zeros(spec.count, bool)
        self._live = np.zeros((3, 0), np.uint8)
        self._live_until_s = -math.inf
        self._live_leds = self._nobody
        self._used = ~np.isin(state.places, spec.unused) if spec.unused else None

    def carry_on_from(self, earlier: "Renderer") -> None:
        self.ramps.carry_on_from(earlier.ramps)
        self._flashes.carry_on_from(earlier._flashes)
        if len(self._nobody) == len(earlier._nobody):
            self._live, self._live_until_s = earlier._live, earlier._live_until_s
            self._live_leds = earlier._live_leds

    def postpone(self, since_s: float, until_s: float) -> None:
        self.ramps.postpone(since_s, until_s)
        self._flashes.postpone(since_s, until_s)

    def before_change(self, leds: Selection, transition_s: float, now_s: float, *, dims_only: bool = False) -> None:
        """The state of these LEDs is about to change: they set out from what they show now."""
        origin = self.ramps.origin(leds, transition_s, now_s)
        self.ramps.restart_gains(leds, origin, transition_s, now_s)
        if not dims_only:
            self.ramps.restart_looks(leds, origin, transition_s, now_s)
        self.end_flashes(leds, now_s)

    def flash(self, leds: Selection, command: Command, now_s: float) -> None:
        state, spec = self._state, self._state.spec
        color, brightness = state.color[leds].copy(), state.brightness[leds].copy()
        if command.color:
            color[:] = fitted_to(command.color, spec)[:4]
        if command.brightness:
            brightness[:] = command.brightness
        self._flashes.start(leds, self._dimmer.linear(color) * self._dimmer.gain(brightness), command.flash_s, now_s)

    def end_flashes(self, leds: Selection, now_s: float) -> None:
        if now_s < self._flashes.until_s:
            self._flashes.cancel(leds)

    def show_live(
        self, pixels: Bytes, now_s: float, leds: Mask | None = None, timeout_s: float = LIVE_TIMEOUT_S
    ) -> None:
        self._live, self._live_until_s = pixels, now_s + timeout_s
        self._live_leds = ~self._nobody if leds is None else leds

    def end_live(self, now_s: float) -> None:
        if now_s < self._live_until_s:
            shown = np.where(self._live_leds, self._dimmer.streamed(self._live), self.ramps.light(now_s)[0])
            self.ramps.set_out_from(shown, now_s)
        self._live_until_s = -math.inf

    def render(self, now_s: float) -> Picture:
        state = self._state
        light, moving, changes_at_s = self.ramps.light(now_s)
        awake = state.on if moving is None else state.on | light.any(axis=0)
        if now_s < self._flashes.until_s:
            light, flashing, edge_s = self._flashes.draw(light, now_s)
            awake, changes_at_s = awake | flashing, min(changes_at_s, edge_s)
            moving = flashing if moving is None else moving | flashing
        if live := now_s < self._live_until_s:
            leds = self._live_leds
            light, awake = np.where(leds, self._dimmer.streamed(self._live), light), awake | leds
            changes_at_s = self._live_until_s if leds.all() else min(changes_at_s, self._live_until_s)
            moving = leds if moving is None else moving | leds
        if self._used is not None:
            light, awake = light * self._used, awake & self._used
        least_level = self._dimmer.least_level(state.brightness, moving)
        frame = Frame(*self._dimmer.quantise(light, least_level), ~awake if self._sleeps else self._nobody)
        reduced = self._budget.reduce(frame, light, least_level) if self._budget else None
        return Picture(reduced or frame, changes_at_s, reduced is not None, live, awake)
