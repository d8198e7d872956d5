"""A chain's layers, as commands change them. It runs no effect: it hands out views, and those are drawn."""

import numpy as np

from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.color.whites import fitted_along
from ledchain.draw.flash_layer import FlashLayer
from ledchain.draw.live_layer import LIVE_TIMEOUT_S, LiveLayer
from ledchain.draw.overlay_layer import OverlayLayer
from ledchain.draw.shading import Shading
from ledchain.draw.state_layer import StateLayer
from ledchain.draw.view import View
from ledchain.layout.led_lists import Places, Selection
from ledchain.layout.sweep import Seconds
from ledchain.light import clocks
from ledchain.light.command import Command
from ledchain.light.stage import UNRESTRAINED, Limit, Restraint, Underway
from ledchain.light.state import LedState


class Canvas:
    """The `Stage` that commands see."""

    def __init__(self, state: LedState) -> None:
        spec = state.spec
        self._state = state
        self._shading = Shading(spec)
        self._used = ~np.isin(state.places, spec.unused) if spec.unused else None
        self.ramps = StateLayer(state, self._shading)
        self.live = LiveLayer(self._shading, spec.count)
        self.overlays = OverlayLayer(state, self._shading)
        self.flashes = FlashLayer(spec.chip.channels, spec.count)

    def view(self, now_s: float) -> View:
        """For frames from now on. Only a layer that has changed is copied."""
        return View(self.ramps.view(now_s), self.live.view, self.overlays.view(now_s), self.flashes.view(), self._used)

    def redraw(self) -> None:
        self.ramps.redraw()
        self.overlays.redraw()

    def set_out(self, leds: Selection, transition_s: float, now_s: float, *, may_wait: bool = False) -> bool:
        self.end_flashes(leds, now_s)
        return self.ramps.set_out(leds, transition_s, now_s, may_wait=may_wait)

    def restart_fades(
        self, gains: Selection, looks: Selection, transition_s: float, now_s: float, delays_s: Seconds | None = None
    ) -> None:
        if delays_s is None:
            self.ramps.restart(gains, looks, transition_s, now_s)
        else:
            self.ramps.sweep(self._state.places[gains], self._state.places[looks], transition_s, delays_s, now_s)

    def bring_forward(self, leds: Places, turns_s: Seconds) -> None:
        self.ramps.bring_forward(leds, turns_s)

    def before_change(self, leds: Selection, transition_s: float, now_s: float, *, dims_only: bool = False) -> None:
        """The state of these LEDs is about to change: they set out from what they show now."""
        if self.set_out(leds, transition_s, now_s):
            self.restart_fades(leds, slice(0) if dims_only else leds, transition_s, now_s)

    def dimming(self, leds: Selection, now_s: float) -> Underway | None:
        left_s = self.ramps.dimming_left_s(leds, now_s)
        if not left_s.any():
            return None
        places = self._state.places[leds][left_s > 0]
        gain = self.ramps.gain_of(places, now_s) * self.restraint(
            places, self.ramps.gain_of(slice(None), now_s)
        ).scale_for(1)
        return Underway(places, self._shading.brightness_of(gain), float(left_s.max()))

    def limit(self, leds: Selection) -> Limit:
        gain = self._shading.gain(self._state.brightness) * self._state.on
        return Limit(self.restraint(leds, gain, settled=True), self._shading.gain(np.arange(256, dtype=np.uint8)))

    def restraint(self, leds: Selection, gain: Floats, *, settled: bool = False) -> Restraint:
        """With the chain's LEDs at these gains. A canvas by itself has no output, and so no budget."""
        return UNRESTRAINED

    def flash(self, leds: Selection, command: Command, now_s: float) -> None:
        state, spec = self._state, self._state.spec
        color, brightness = state.color[leds].copy(), state.brightness[leds].copy()
        if command.color:
            color[:] = fitted_along(command.color, spec, leds)
        if command.brightness:
            brightness[:] = command.brightness
        self.flashes.start(leds, self._shading.linear(color) * self._shading.gain(brightness), command.flash_s, now_s)

    def end_flashes(self, leds: Selection, now_s: float) -> None:
        if now_s < self.flashes.until_s:
            self.flashes.cancel(leds)

    def show_live(
        self, pixels: Bytes, now_s: float, leds: Mask | None = None, timeout_s: float = LIVE_TIMEOUT_S
    ) -> None:
        self.live.show(pixels, leds, now_s + timeout_s)

    def end_live(self, now_s: float) -> None:
        """A fade that starts now sets out from the stream's picture."""
        if now_s < (live := self.live.view).until_s:
            leds = np.flatnonzero(live.leds)
            self.ramps.show_instead(leds, self._shading.streamed(live.pixels)[:, leds], now_s)
        self.live.end()

    def carry_on_from(self, earlier: "Canvas") -> None:
        self.ramps.carry_on_from(earlier.ramps)
        self.live.carry_on_from(earlier.live)
        self.flashes.carry_on_from(earlier.flashes)

    def postpone(self, since_s: float, until_s: float) -> None:
        clocks.hold_all(self._state, until_s)
        self.ramps.postpone(since_s, until_s)
        self.overlays.postpone(since_s, until_s)
        self.flashes.postpone(since_s, until_s)
