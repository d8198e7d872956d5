"""The frame that a chain shows at a moment: its layers from the bottom up, then the budget."""

import math
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes, Frame, Mask
from ledchain.color.lightness import Floats
from ledchain.color.whites import fitted_to
from ledchain.draw.flash_layer import FlashLayer
from ledchain.draw.layer import Layer
from ledchain.draw.live_layer import LIVE_TIMEOUT_S as LIVE_TIMEOUT_S
from ledchain.draw.live_layer import LiveLayer
from ledchain.draw.overlay_layer import OverlayLayer
from ledchain.draw.state_layer import StateLayer
from ledchain.layout.led_lists import Selection
from ledchain.light.command import Command
from ledchain.light.state import LedState
from ledchain.output.budget import Budget
from ledchain.output.dimmer import Dimmer


class Picture(NamedTuple):
    frame: Frame
    changes_at_s: float = math.inf  # when it is next worth rendering, if no command comes
    limited: bool = False
    live: bool = False
    awake: Mask | None = None  # the LEDs that need power, also on parts that cannot sleep
    overlays: int = 0


class Renderer:
    def __init__(self, state: LedState) -> None:
        spec = state.spec
        self._state = state
        self._dimmer = Dimmer(spec)
        self._budget = Budget(spec, self._dimmer) if spec.max_current_ma else None
        self._black = np.zeros((spec.chip.channels, spec.count), np.float32)
        self._nobody = np.zeros(spec.count, bool)
        self._used = ~np.isin(state.places, spec.unused) if spec.unused else None
        self._rendered_s = -math.inf
        self.ramps = StateLayer(state, self._dimmer, self._budget)
        self.live = LiveLayer(self._dimmer, spec.count)
        self.overlays = OverlayLayer(state, self._dimmer)
        self.flashes = FlashLayer(spec.chip.channels, spec.count)
        self._layers: tuple[Layer, ...] = (self.ramps, self.live, self.overlays, self.flashes)

    def render(self, now_s: float) -> Picture:
        light: Floats = self._black
        drawn_over: Mask | None = None
        changes_at_s, self._rendered_s = math.inf, now_s
        for layer in self._layers:
            if now_s < layer.until_s:
                light, needed, next_s = layer.draw(light, now_s)
                changes_at_s = min(changes_at_s, next_s)
                if needed is not None:
                    drawn_over = needed if drawn_over is None else drawn_over | needed
        awake = self._state.on if drawn_over is None else self._state.on | drawn_over
        if self._used is not None:
            light, awake = light * self._used, awake & self._used
        least_level = self._dimmer.least_level(self._state.brightness, drawn_over)
        asleep = ~awake if self._state.spec.chip.sleeps else self._nobody
        frame = Frame(*self._dimmer.quantise(light, least_level), asleep)
        reduced = self._budget.reduce(frame, light, least_level) if self._budget else None
        live, overlays = now_s < self.live.until_s, len(self._state.overlays)
        return Picture(reduced or frame, changes_at_s, reduced is not None, live, awake, overlays)

    def only_effects_move(self, until_s: float) -> bool:
        """From the last frame that was rendered until then."""
        since_s = self._rendered_s
        covered = since_s < self.live.until_s or since_s < self.flashes.until_s
        return not covered and not self.ramps.fading(since_s) and self.overlays.stays_until(until_s)

    def carry_on_from(self, earlier: "Renderer") -> None:
        self.ramps.carry_on_from(earlier.ramps)
        self.live.carry_on_from(earlier.live)
        self.flashes.carry_on_from(earlier.flashes)

    def postpone(self, since_s: float, until_s: float) -> None:
        self.ramps.postpone(since_s, until_s)
        self.overlays.postpone(since_s, until_s)
        self.flashes.postpone(since_s, until_s)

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
        self.flashes.start(leds, self._dimmer.linear(color) * self._dimmer.gain(brightness), command.flash_s, now_s)

    def end_flashes(self, leds: Selection, now_s: float) -> None:
        if now_s < self.flashes.until_s:
            self.flashes.cancel(leds)

    def show_live(
        self, pixels: Bytes, now_s: float, leds: Mask | None = None, timeout_s: float = LIVE_TIMEOUT_S
    ) -> None:
        self.live.show(pixels, leds, now_s + timeout_s)

    def end_live(self, now_s: float) -> None:
        """A fade that starts now sets out from the stream's picture."""
        if now_s < self.live.until_s:
            beneath = self.ramps.draw(self._black, now_s).light
            self.ramps.set_out_from(self.live.draw(beneath, now_s).light, now_s)
        self.live.until_s = -math.inf
