"""Layers that are both changed and drawn, and the dimmer that both shades and quantises."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.live_layer import LiveLayer
from ledchain.draw.mix import AT_ONCE, mix
from ledchain.draw.overlay_layer import OverlayLayer
from ledchain.draw.shading import Shading
from ledchain.draw.state_layer import SHORTEST_FADE_S, StateLayer
from ledchain.draw.timed_light import TimedLight
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import ChainSpec
from ledchain.light.stage import Underway
from ledchain.light.state import LedState
from ledchain.output.budget import Budget
from ledchain.output.quantiser import Quantiser

Share = Callable[[Floats], float]

_NONE = slice(0)


class Dimmer(Shading, Quantiser):
    def __init__(self, spec: ChainSpec) -> None:
        Shading.__init__(self, spec)
        Quantiser.__init__(self, spec)

    def linear(self, color: Bytes) -> Floats:
        return self.for_dies(super().linear(color))

    def streamed(self, pixels: Bytes) -> Floats:
        return self.for_dies(super().streamed(pixels))


class Fades(TimedLight):
    def __init__(self, channels: int, count: int) -> None:
        super().__init__(channels, count)
        self._reach = np.ones(count, np.float32)  # the share of the target's light that the fade heads for

    def start(self, leds: Selection, light: Floats, length_s: float, now_s: float) -> None:
        super().start(leds, light, length_s, now_s)
        self._reach[leds] = 1

    def scale_ends(self, leds: Selection, target: Floats, share_of: Share, end_share_of: Share | None = None) -> None:
        self.light[:, leds] *= share_of(self.light[:, leds])
        self._reach[leds] = (end_share_of or share_of)(target)

    def blend(self, leds: Selection, target: Floats, now_s: float, *, held: Mask | None = None) -> Floats:
        progress = self.progress(leds, now_s, AT_ONCE)
        return mix(self.light[:, leds], target * self._reach[leds], progress if held is None else progress * ~held)


class Origin(NamedTuple):
    look: Floats
    gain: Floats
    taken_s: float
    jumped: Mask


class Ramps(StateLayer):
    until_s = math.inf

    def __init__(self, state: LedState, dimmer: Shading, budget: Budget | None) -> None:
        """Fades keep within a budget in the output now."""
        super().__init__(state, dimmer)

    def origin(self, leds: Selection, length_s: float, now_s: float) -> Origin | None:
        view = self.view(now_s)
        self.set_out(leds, length_s, now_s)
        if length_s < SHORTEST_FADE_S:
            return None
        return Origin(view.target.look(now_s), view.gain_at(now_s), now_s, np.zeros_like(view.target.on))

    def set_out_from(self, light: Floats, now_s: float) -> None:
        self.show_instead(self._state.places, light, now_s)

    def restart_gains(self, leds: Selection, origin: Origin | None, length_s: float, now_s: float) -> None:
        self.restart(leds, _NONE, length_s if origin else 0, now_s)

    def restart_looks(self, leds: Selection, origin: Origin | None, length_s: float, now_s: float) -> None:
        self.restart(_NONE, leds, length_s if origin else 0, now_s)

    def dimming(self, leds: Selection, now_s: float) -> Underway | None:
        left_s = self.dimming_left_s(leds, now_s)
        places = self._state.places[leds][left_s > 0]
        brightness = self._shading.brightness_of(self.gain_of(places, now_s))
        return Underway(places, brightness, float(left_s.max())) if places.size else None

    def draw(self, light: Floats, now_s: float) -> Drawn:
        return self.view(now_s).draw(light, now_s)


class Live(LiveLayer):
    @property
    def until_s(self) -> float:
        return self.view.until_s

    def draw(self, light: Floats, now_s: float) -> Drawn:
        return self.view.draw(light, now_s)


class Overlays(OverlayLayer):
    @property
    def until_s(self) -> float:
        return self.view(-math.inf).until_s

    def stays_until(self, time_s: float) -> bool:
        return self.view(-math.inf).stays_until(time_s)

    def draw(self, light: Floats, now_s: float) -> Drawn:
        return self.view(now_s).draw(light, now_s)
