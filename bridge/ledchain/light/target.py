"""The light that a chain's state asks for, once every fade has ended."""

from typing import NamedTuple

import numpy as np

from ledchain.light.dimming import Dimmer, Floats
from ledchain.light.effects import EFFECTS, NAMES, Effect, Leds
from ledchain.light.spec import Selection, selection_of
from ledchain.light.state import LedState


class _Run(NamedTuple):
    """All the LEDs that show one effect, whichever lights they got it from."""

    draw: Effect
    selection: Selection
    leds: Leds
    speed: Floats
    offset: Floats
    own_color: Floats


class Target:
    """Works out once all that a command can change, so that a frame pays only for what moves."""

    def __init__(self, state: LedState, dimmer: Dimmer) -> None:
        self.gain = dimmer.gain(state.brightness) * state.on
        self._still = dimmer.linear(state.color)
        self._balance = dimmer.balance[:3]
        self._runs: list[_Run] = []
        if np.count_nonzero(numbers := state.effect.number):
            self._runs = [self._run(state, n) for n in np.flatnonzero(np.bincount(numbers)).tolist() if n]
        self.moves = bool(self._runs)

    def light(self, now_s: float) -> Floats:
        return self.look(now_s) * self.gain

    def look(self, now_s: float) -> Floats:
        """The light of each LED if it were on at full brightness. Not to be written to."""
        if not self._runs:
            return self._still
        light = self._still.copy()
        for run in self._runs:
            drawn = run.draw(run.leds, now_s * run.speed - run.offset)
            if drawn.ndim == 1:
                light[:, run.selection] = run.own_color * (drawn * drawn)
            else:
                light[:3, run.selection] = self._balance * drawn
        return light

    def _run(self, state: LedState, number: int) -> _Run:
        selection = selection_of(np.flatnonzero(state.effect.number == number))
        effect = state.effect
        led, count = effect.led[selection].astype(float), effect.count[selection].astype(float)
        speed = effect.speed[selection].copy()
        own_color = self._still[:, selection].copy()
        self._still[:, selection] = 0
        return _Run(
            EFFECTS[NAMES[number]],
            selection,
            Leds(led, count, led / count),
            speed,
            effect.began_s[selection] * speed,
            own_color,
        )
