"""The bottom layer: the light of a chain's state, with its fades.

An LED's light is its look, which is its colour or effect at full brightness, times its gain. Each of the two has
a fade of its own, so a new colour leaves a sunrise rising, and an effect keeps moving while it dims. In a sweep each
LED's fades wait for its turn.
"""

import math

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import TINY, Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.look_fades import LookFades, LookFadesView
from ledchain.draw.mix import AT_ONCE, mix
from ledchain.draw.shading import Shading
from ledchain.draw.target import Target
from ledchain.draw.timed_light import TimedLight
from ledchain.layout.led_lists import Places, Selection
from ledchain.layout.sweep import Seconds
from ledchain.light.state import LedState

SHORTEST_FADE_S = 0.001

_ALL = slice(None)


class StateView:
    until_s = math.inf

    def __init__(self, target: Target, looks: LookFadesView | None, gains: TimedLight | None) -> None:
        self.target = target
        self._looks = looks
        self._gains = gains
        self._timings = [timing for timing in (looks.timing if looks else None, gains) if timing]
        self.settles_at_s = self.sweeps_until_s = -math.inf
        for timing in self._timings:
            self.settles_at_s = max(self.settles_at_s, timing.until_s)
            self.sweeps_until_s = max(self.sweeps_until_s, timing.sweeps_until_s)

    def on_at(self, now_s: float) -> Mask:
        """Until its turn in a sweep, an LED is on if it shows."""
        if not self._gains or now_s >= self._gains.sweeps_until_s:
            return self.target.on
        return np.where(self._gains.waiting(_ALL, now_s), self._gains.light[0] > 0, self.target.on)

    def spans_s(self, since_s: float) -> tuple[Seconds, Seconds]:
        """When each LED's gain fades, or else its look. NaN where neither has since then."""
        begins_s, ends_s = np.full((2, len(self.target.on)), math.nan)
        for timing in self._timings:
            if (leds := timing.running(since_s)) is not None:
                begins_s[leds], ends_s[leds] = timing.begins_s(leds), timing.ends_s(leds)
        return begins_s, ends_s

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
            moves = looks.moves and not (going_off & ~looks.timing.waiting(leds, now_s)).all()
            changes_at_s = min(changes_at_s, now_s if moves else looks.timing.next_step_s(leds, now_s))
        if self._gains and (leds := self._gains.running(now_s)) is not None:
            fading[leds] = True
            changes_at_s = min(changes_at_s, self._gains.next_step_s(leds, now_s))
        light = look * gain
        return Drawn(light, fading & (self.on_at(now_s) | light.any(axis=0)), changes_at_s)


class StateLayer:
    def __init__(self, state: LedState, shading: Shading) -> None:
        spec = state.spec
        self._state = state
        self._shading = shading
        self._looks = LookFades(shading, spec.chip.channels, spec.count)
        self._gains = TimedLight(1, spec.count)
        self._start_gain = np.zeros(spec.count, np.float32)  # of the LEDs that have set out
        self._left_gain = np.zeros(spec.count, np.float32)  # and where they were going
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

    def set_out(self, leds: Selection, length_s: float, now_s: float, *, may_wait: bool = False) -> bool:
        """Note what these LEDs show, before they change. Says whether there are fades to start or to end."""
        self.redraw()
        if length_s < SHORTEST_FADE_S and not may_wait:
            return self.fading(now_s)
        state = self._state
        self._start_gain[leds] = self.gain_of(leds, now_s)
        if may_wait:
            self._left_gain[leds] = self._target_gain(leds)
        self._looks.set_out(leds, self._shading.linear(state.color[leds]), state.effect, state.on[leds], now_s)
        return True

    def restart(self, gains: Selection, looks: Selection, length_s: float, now_s: float) -> None:
        """Start the fades of LEDs that have set out. With no time for that, they jump."""
        self._looks.timing.cancel(looks)
        if length_s < SHORTEST_FADE_S:
            self._gains.cancel(gains)
        else:
            self._start(gains, looks, length_s, now_s)

    def sweep(self, gains: Places, looks: Places, length_s: float, delays_s: Seconds, now_s: float) -> None:
        """As `restart`, each at its turn. An LED that a sweep is taking to the same target stays in that one."""
        state, timing = self._state, self._looks.timing
        gains = gains[~(self._gains.in_sweep(gains, now_s) & (self._target_gain(gains) == self._left_gain[gains]))]
        on, was_on = state.on[looks], self._left_gain[looks] > 0
        same_look = self._looks.has_same_target(looks, self._shading.linear(state.color[looks]), state.effect)
        looks = looks[~(timing.in_sweep(looks, now_s) & (on == was_on) & (same_look | ~on))]
        timing.cancel(looks)
        showing = self._start(gains, looks, length_s, now_s)
        self._gains.delay(gains, delays_s[gains], now_s)
        timing.delay(showing, delays_s[showing], now_s)

    def bring_forward(self, leds: Places, turns_s: Seconds) -> None:
        self._gains.bring_forward(leds, turns_s)
        self._looks.timing.bring_forward(leds, turns_s)

    def show_instead(self, leds: Places, light: Floats, now_s: float) -> None:
        """Have the fades that start now begin at this light, which something else has been showing on these LEDs."""
        self._start_gain[leds] = gain = light.max(axis=0)
        self._looks.set_out_from(leds, light / np.maximum(gain, TINY))
        self.restart(leds, leds, SHORTEST_FADE_S, now_s)
        self.redraw()

    def gain_of(self, leds: Selection, now_s: float) -> Floats:
        """As it shows now."""
        target = self._target_gain(leds)
        if now_s >= self._gains.until_s or not (running := self._gains.left_s(leds, now_s) > 0).any():
            return target
        return np.where(running, _faded(self._gains, leds, target, now_s), target)

    def dimming_left_s(self, leds: Selection, now_s: float) -> Floats:
        return self._gains.left_s(leds, now_s) * ~self._gains.in_sweep(leds, now_s)

    def carry_on_from(self, earlier: "StateLayer") -> None:
        self._looks.carry_on_from(earlier._looks)
        self._gains.carry_on_from(earlier._gains)
        self.redraw()

    def postpone(self, since_s: float, until_s: float) -> None:
        self._looks.timing.postpone(since_s, until_s)
        self._gains.postpone(since_s, until_s)
        self.redraw()

    def _start(self, gains: Selection, looks: Selection, length_s: float, now_s: float) -> Places:
        """Gives those whose look fades: a dark LED has none to leave."""
        self._gains.start(gains, self._start_gain[None, gains], length_s, now_s)
        showing: Places = self._state.places[looks][self._start_gain[looks] > 0]
        if showing.size:
            self._looks.start(showing, length_s, now_s)
        return showing

    def _target_gain(self, leds: Selection) -> Floats:
        gain: Floats = self._shading.gain(self._state.brightness[leds]) * self._state.on[leds]
        return gain


def _faded(gains: TimedLight, leds: Selection, target: Floats, now_s: float) -> Floats:
    gain: Floats = mix(gains.light[:, leds], target[None], gains.progress(leds, now_s, AT_ONCE))[0]
    return gain
