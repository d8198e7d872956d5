"""The bottom layer: the light of a chain's state, with its fades.

An LED's light is its look, which is its colour or effect at full brightness, times its gain. Each of the two has
a fade of its own, so a new colour leaves a sunrise rising, and an effect keeps moving while it dims.
"""

import math

import numpy as np

from ledchain.color.lightness import TINY, Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.look_fades import LookFades, LookFadesView
from ledchain.draw.mix import AT_ONCE, mix
from ledchain.draw.shading import Shading
from ledchain.draw.target import Target
from ledchain.draw.timed_light import TimedLight
from ledchain.layout.led_lists import Places, Selection
from ledchain.light.state import LedState

SHORTEST_FADE_S = 0.001


class StateView:
    until_s = math.inf

    def __init__(self, target: Target, looks: LookFadesView | None, gains: TimedLight | None) -> None:
        self.target = target
        self._looks = looks
        self._gains = gains
        self.settles_at_s = max(looks.timing.until_s if looks else -math.inf, gains.until_s if gains else -math.inf)

    def gain_at(self, now_s: float) -> Floats:
        gain = self.target.gain
        if self._gains and (leds := self._gains.running(now_s)) is not None:
            gain = gain.copy()
            gain[leds] = _faded(self._gains, leds, gain[leds], now_s)
        return gain

    def draw(self, light: Floats, now_s: float) -> Drawn:
        target = self.target
        changes_at_s = now_s if target.moves else math.inf
        if now_s >= self.settles_at_s:
            return Drawn(target.light(now_s), None, changes_at_s)
        look, gain = target.look(now_s), self.gain_at(now_s)
        fading = np.zeros_like(target.on)
        if (looks := self._looks) and (leds := looks.timing.running(now_s)) is not None:
            look = look.copy()
            going_off = ~target.on[leds]
            look[:, leds] = looks.blend(leds, look[:, leds], going_off, now_s)
            fading[leds] = True
            moves = looks.moves and not going_off.all()
            changes_at_s = min(changes_at_s, now_s if moves else looks.timing.next_step_s(leds, now_s))
        if self._gains and (leds := self._gains.running(now_s)) is not None:
            fading[leds] = True
            changes_at_s = min(changes_at_s, self._gains.next_step_s(leds, now_s))
        light = look * gain
        return Drawn(light, fading & (target.on | light.any(axis=0)), changes_at_s)


class StateLayer:
    def __init__(self, state: LedState, shading: Shading) -> None:
        spec = state.spec
        self._state = state
        self._shading = shading
        self._looks = LookFades(shading, spec.chip.channels, spec.count)
        self._gains = TimedLight(1, spec.count)
        self._start_gain = np.zeros(spec.count, np.float32)  # of the LEDs that have set out
        self._view: StateView | None = None

    def view(self, now_s: float) -> StateView:
        if self._view is None:
            looks = gains = None
            if self.fading(now_s):
                self._gains.tighten()
                looks, gains = self._looks.view(self._state.on, now_s), self._gains.view()
            self._view = StateView(Target(self._state, self._shading), looks, gains)
        return self._view

    def redraw(self) -> None:
        self._view = None

    def fading(self, now_s: float) -> bool:
        return now_s < self._gains.until_s or now_s < self._looks.timing.until_s

    def set_out(self, leds: Selection, length_s: float, now_s: float) -> bool:
        """Note what these LEDs show, before they change. Says whether there are fades to start or to end."""
        self.redraw()
        if length_s < SHORTEST_FADE_S:
            return self.fading(now_s)
        state = self._state
        self._start_gain[leds] = self.gain_of(leds, now_s)
        self._looks.set_out(leds, self._shading.linear(state.color[leds]), state.effect, state.on[leds], now_s)
        return True

    def restart(self, gains: Selection, looks: Selection, length_s: float, now_s: float) -> None:
        """Start the fades of LEDs that have set out. With no time for that, they jump."""
        self._looks.timing.cancel(looks)
        if length_s < SHORTEST_FADE_S:
            self._gains.cancel(gains)
            return
        self._gains.start(gains, self._start_gain[None, gains], length_s, now_s)
        showing = self._state.places[looks][self._start_gain[looks] > 0]  # a dark LED has no look to leave
        if showing.size:
            self._looks.start(showing, length_s, now_s)

    def show_instead(self, leds: Places, light: Floats, now_s: float) -> None:
        """Have the fades that start now begin at this light, which something else has been showing on these LEDs."""
        self._start_gain[leds] = gain = light.max(axis=0)
        self._looks.set_out_from(leds, light / np.maximum(gain, TINY))
        self.restart(leds, leds, SHORTEST_FADE_S, now_s)
        self.redraw()

    def gain_of(self, leds: Selection, now_s: float) -> Floats:
        """As it shows now."""
        target = self._shading.gain(self._state.brightness[leds]) * self._state.on[leds]
        if now_s >= self._gains.until_s or not (running := self._gains.left_s(leds, now_s) > 0).any():
            return target
        return np.where(running, _faded(self._gains, leds, target, now_s), target)

    def dimming_left_s(self, leds: Selection, now_s: float) -> Floats:
        return self._gains.left_s(leds, now_s)

    def carry_on_from(self, earlier: "StateLayer") -> None:
        self._looks.carry_on_from(earlier._looks)
        self._gains.carry_on_from(earlier._gains)
        self.redraw()

    def postpone(self, since_s: float, until_s: float) -> None:
        self._looks.timing.postpone(since_s, until_s)
        self._gains.postpone(since_s, until_s)
        self.redraw()


def _faded(gains: TimedLight, leds: Selection, target: Floats, now_s: float) -> Floats:
    gain: Floats = mix(gains.light[:, leds], target[None], gains.progress(leds, now_s, AT_ONCE))[0]
    return gain
