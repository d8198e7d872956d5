"""A chain's layers at one moment. Nobody changes a view, so its frames are drawn with no lock."""

import math
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.draw.flash_layer import FlashLayer
from ledchain.draw.layer import Layer
from ledchain.draw.live_layer import LiveView
from ledchain.draw.overlay_view import OverlayView
from ledchain.draw.state_layer import StateView

_NO_LIGHT = np.zeros((0, 0), np.float32)  # beneath the bottom layer


class Drawing(NamedTuple):
    """Where drawing ends. It holds nothing of any chip."""

    light: Floats  # linear
    awake: Mask  # the LEDs that show, if only black
    brightness: Bytes  # of the state
    drawn_over: Mask | None  # the LEDs whose light is not simply their state's
    changes_at_s: float  # when it is next worth drawing, if no command comes


class View(NamedTuple):
    state: StateView
    live: LiveView
    overlays: OverlayView
    flashes: FlashLayer
    used: Mask | None  # None where all LEDs are

    def draw(self, now_s: float) -> Drawing:
        light: Floats = _NO_LIGHT
        drawn_over: Mask | None = None
        changes_at_s = math.inf
        layers: tuple[Layer, ...] = (self.state, self.live, self.overlays, self.flashes)  # from the bottom up
        for layer in layers:
            if now_s < layer.until_s:
                light, needed, next_s = layer.draw(light, now_s)
                changes_at_s = min(changes_at_s, next_s)
                if needed is not None:
                    drawn_over = needed if drawn_over is None else drawn_over | needed
        target, on = self.state.target, self.state.on_at(now_s)
        awake = on if drawn_over is None else on | drawn_over
        if self.used is not None:
            light, awake = light * self.used, awake & self.used
        return Drawing(light, awake, target.brightness, drawn_over, changes_at_s)

    def needs_power(self, awake: Mask, now_s: float) -> bool:
        """For the drawing that has these LEDs awake. A black stream needs none, nor does the state that it hides."""
        live = self.live
        if now_s >= live.until_s or live.pixels[:, live.leds & awake].any():
            return bool(awake.any())
        needed = ~live.leds
        above: tuple[Layer, ...] = (self.overlays, self.flashes)
        for layer in above:
            if now_s < layer.until_s:
                drawn = layer.draw(live.shading.streamed(live.pixels), now_s)
                needed = needed if drawn.awake is None else needed | drawn.awake
        return bool((awake & needed).any())

    def settles_at_s(self, now_s: float) -> float:
        """When the fades that are on their way now have ended."""
        return max(self.state.settles_at_s, self.overlays.settles_at_s(now_s))

    def only_effects_move(self, since_s: float, until_s: float) -> bool:
        busy_until_s = max(self.live.until_s, self.flashes.until_s, self.state.settles_at_s)
        return busy_until_s <= since_s and self.overlays.stays_until(until_s)
