"""The bottom layer: the light of a chain's state, with its fades.

An LED's light is its look, which is its colour or effect at full brightness, times its gain. Each of the two has
a fade of its own, so a new colour leaves a sunrise rising, and an effect keeps moving while it dims.
"""

import math
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import TINY, Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.mix import Fades
from ledchain.draw.target import Target
from ledchain.layout.led_lists import Places, Selection
from ledchain.light.state import LedState
from ledchain.output.budget import Budget
from ledchain.output.dimmer import Dimmer

SHORTEST_FADE_S = 0.001

_ORIGIN_LASTS_S = 0.01


class Origin(NamedTuple):
    """What the chain shows, kept so that a burst of fading commands does not render once for each."""

    look: Floats
    gain: Floats
    taken_s: float
    jumped: Mask  # LEDs that have changed at once since


class Underway(NamedTuple):
    """LEDs whose brightness is on its way."""

    leds: Places
    brightness: Floats  # as it shows now
    left_s: float


class StateLayer:
    until_s = math.inf

    def __init__(self, state: LedState, dimmer: Dimmer, budget: Budget | None) -> None:
        spec = state.spec
        self._state = state
        self._dimmer = dimmer
        self._budget = budget
        self._looks = Fades(spec.chip.channels, spec.count)
        self._gains = Fades(1, spec.count)
        self._setting_out = np.zeros(spec.count, bool)  # LEDs whose gain's fade has not been drawn yet
        self._target: Target | None = None
        self._origin: Origin | None = None

    def carry_on_from(self, earlier: "StateLayer") -> None:
        self._looks.carry_on_from(earlier._looks)
        self._gains.carry_on_from(earlier._gains)

    def postpone(self, since_s: float, until_s: float) -> None:
        self._looks.postpone(since_s, until_s)
        self._gains.postpone(since_s, until_s)

    def fading(self, now_s: float) -> bool:
        return now_s < self._gains.until_s or now_s < self._looks.until_s

    def origin(self, leds: Selection, length_s: float, now_s: float) -> Origin | None:
        """Call this before these LEDs change. Gives what they set out from, unless they are to jump."""
        origin = self._origin
        if length_s < SHORTEST_FADE_S:
            if origin:
                origin.jumped[leds] = True
            origin = None
        elif origin is None or now_s - origin.taken_s > _ORIGIN_LASTS_S or origin.jumped[leds].any():
            look, gain, _, _ = self._shown(now_s)
            origin = self._origin = Origin(look, gain, now_s, np.zeros_like(self._setting_out))
        self._target = None
        return origin

    def set_out_from(self, light: Floats, now_s: float) -> None:
        """Have the fades that start now begin at this light, which something else has been showing."""
        gain = light.max(axis=0)
        self._origin = Origin(light / np.maximum(gain, TINY), gain, now_s, np.zeros_like(self._setting_out))

    def restart_gains(self, leds: Selection, origin: Origin | None, length_s: float, now_s: float) -> None:
        if origin is None:
            self._gains.cancel(leds)
        else:
            self._gains.start(leds, origin.gain[None, leds], length_s, now_s)
            self._setting_out[leds] = True

    def restart_looks(self, leds: Selection, origin: Origin | None, length_s: float, now_s: float) -> None:
        self._looks.cancel(leds)
        if origin is not None:
            showing = self._state.places[leds][origin.gain[leds] > 0]  # a dark LED has no look to leave
            self._looks.start(showing, origin.look[:, showing], length_s, now_s)

    def dimming(self, leds: Selection, now_s: float) -> Underway | None:
        left_s = self._gains.left_s(leds, now_s)
        if not left_s.any():
            return None
        places, gain = self._state.places[leds][left_s > 0], self._shown(now_s)[1]
        return Underway(places, self._dimmer.brightness_of(gain[places]), float(left_s.max()))

    def draw(self, light: Floats, now_s: float) -> Drawn:
        self._origin = None
        if not self.fading(now_s):
            target = self._current_target()
            return Drawn(target.light(now_s), None, now_s if target.moves else math.inf)
        look, gain, fading, changes_at_s = self._shown(now_s)
        light = look * gain
        return Drawn(light, fading & (self._state.on | light.any(axis=0)), changes_at_s)

    def redraw(self) -> None:
        self._target = None

    def _current_target(self) -> Target:
        self._target = self._target or Target(self._state, self._dimmer)
        return self._target

    def _shown(self, now_s: float) -> tuple[Floats, Floats, Mask, float]:
        """Look and gain; the LEDs that fade; and when it all next changes."""
        target = self._current_target()
        target_look = look = target.look(now_s)
        gain, fading = target.gain, np.zeros_like(self._setting_out)
        changes_at_s = now_s if target.moves else math.inf
        if (leds := self._looks.running(now_s)) is not None:
            look = look.copy()
            going_off = target.gain[leds] == 0  # those hold their look while they dim
            look[:, leds] = self._looks.blend(leds, target_look[:, leds], now_s, held=going_off)
            fading[leds] = True
            changes_at_s = min(changes_at_s, self._looks.next_step_s(leds, now_s))
        if (leds := self._gains.running(now_s)) is not None:
            if self._budget and self._setting_out.any():
                self._fade_within_budget(self._budget, leds, look, target_look)
            gain = gain.copy()
            gain[leds] = self._gains.blend(leds, target.gain[None, leds], now_s)[0]
            fading[leds] = True
            changes_at_s = min(changes_at_s, self._gains.next_step_s(leds, now_s))
        return look, gain, fading, changes_at_s

    def _fade_within_budget(self, budget: Budget, leds: Selection, look: Floats, target_look: Floats) -> None:
        """Fade between what the budget lets show, or the picture would stand still for as long as it is over.

        Only for new fades that are all the light there is: other LEDs share the budget, and would jump.
        """
        new, self._setting_out = self._setting_out, np.zeros_like(self._setting_out)
        on = self._state.on
        if new[leds].all() and np.count_nonzero(on) == np.count_nonzero(on[leds]):
            self._gains.scale_ends(
                leds,
                self._current_target().gain[None, leds],
                lambda gain: budget.share(look[:, leds] * gain),
                lambda gain: budget.share(target_look[:, leds] * gain),
            )
