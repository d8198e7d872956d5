"""The light that a chain's state asks for, once every fade has ended."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palettes import palette_of
from ledchain.effects.registry import NAMES, Effect, Leds, function_of, look_of
from ledchain.layout.led_lists import Places, Selection, selection_of
from ledchain.light.columns import EffectState
from ledchain.light.state import LedState
from ledchain.output.dimmer import Dimmer


class _Run(NamedTuple):
    """All the LEDs that show one effect in one palette, whichever lights they got it from."""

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
        self._runs = [self._run(state.effect, leds) for leds in _groups(state.effect)]
        self.moves = bool(self._runs)

    def light(self, now_s: float) -> Floats:
        return self.look(now_s) * self.gain

    def look(self, now_s: float) -> Floats:
        """The light of each LED if it were on at full brightness. Not to be written to."""
        if not self._runs:
            return self._still
        light = self._still.copy()
        for run in self._runs:
            look = look_of(run.draw, run.leds, now_s * run.speed - run.offset, run.own_color, self._balance)
            light[: len(look), run.selection] = look
        return light

    def _run(self, effect: EffectState, places: Places) -> _Run:
        selection, first = selection_of(places), places[0]
        led, count = effect.led[selection].astype(float), effect.count[selection].astype(float)
        speed = effect.speed[selection].copy()
        own_color = self._still[:, selection].copy()
        self._still[:, selection] = 0
        return _Run(
            function_of(NAMES[effect.number[first]]),
            selection,
            Leds(led, count, led / count, palette_of(effect.palette[first])),
            speed,
            effect.began_s[selection] * speed,
            own_color,
        )


def _groups(effect: EffectState) -> Iterator[Places]:
    """The LEDs that have an effect and a palette in common."""
    if not np.count_nonzero(effect.number):
        return
    for number in np.flatnonzero(np.bincount(effect.number)[1:]) + 1:
        leds = np.flatnonzero(effect.number == number)
        palettes = effect.palette[leds].tolist()
        if len(set(palettes)) == 1:
            yield leds
        else:
            by_palette: dict[str, list[int]] = {}
            for led, palette in zip(leds.tolist(), palettes, strict=True):
                by_palette.setdefault(palette, []).append(led)
            yield from map(np.array, by_palette.values())
