"""The look of a chain's LEDs: each one's colour or effect, at full brightness."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import Floats
from ledchain.color.palettes import palette_of
from ledchain.draw.shading import Shading
from ledchain.effects.registry import NAMES, Effect, Leds, function_of, look_of, shown_name
from ledchain.layout.led_lists import Places, Selection, selection_of
from ledchain.light.columns import EffectState

_MOST_KEPT_GROUPS = 500  # every LED may have a palette of its own, and a group takes 2 kB


class _Group(NamedTuple):
    """All the LEDs that show one effect in one palette, whichever lights they got it from."""

    draw: Effect
    selection: Selection
    leds: Leds
    speed: Floats
    offset: Floats
    own_color: Floats
    stops_at_s: Floats | None


class Look:
    """Making one only copies. The first frame works out the rest, and later ones pay only for what moves."""

    def __init__(
        self,
        shading: Shading,
        color: Floats,
        effect: EffectState,
        among: Mask | None = None,
        stops_at_s: Floats | None = None,
    ) -> None:
        """Only the effects of the LEDs `among` are drawn. Nobody changes `color`, which is linear, or `stops_at_s`."""
        self._shading = shading
        self._color = color
        self._stops_at_s = stops_at_s
        self._alike: list[Places] | None = None
        self._kept: list[_Group] = []
        numbers = effect.number if among is None else effect.number * among
        self._effect = effect.copy() if np.count_nonzero(numbers) else None
        if self._effect:
            self._effect.number[:] = numbers

    @property
    def moves(self) -> bool:
        if self._effect and self._alike is None:
            self._alike = list(_alike(self._effect))
            self._kept = [self._group(self._effect, places) for places in self._alike[:_MOST_KEPT_GROUPS]]
        return bool(self._alike)

    def at(self, now_s: float) -> Floats:
        """Not to be written to."""
        if not self.moves:
            return self._color
        light = self._color.copy()
        for group in self._groups():
            clock_s = now_s if group.stops_at_s is None else np.minimum(now_s, group.stops_at_s)
            look = look_of(group.draw, group.leds, clock_s * group.speed - group.offset, group.own_color)
            light[:, group.selection] = self._shading.with_white(look)
        return light

    def _groups(self) -> Iterator[_Group]:
        yield from self._kept
        if self._effect and self._alike:
            yield from (self._group(self._effect, places) for places in self._alike[_MOST_KEPT_GROUPS:])

    def _group(self, effect: EffectState, places: Places) -> _Group:
        selection, first = selection_of(places), places[0]
        led, count = effect.led[selection].astype(float), effect.count[selection].astype(float)
        speed, seed = effect.speed[selection], self._shading.seed(effect.first[selection].astype(float))
        return _Group(
            function_of(NAMES[effect.number[first]]),
            selection,
            Leds(led, count, led / count, palette_of(effect.palette[first]), seed=seed),
            speed,
            effect.began_s[selection] * speed,
            self._color[:, selection],
            None if self._stops_at_s is None else self._stops_at_s[selection],
        )


def _alike(effect: EffectState) -> Iterator[Places]:
    """The LEDs that have an effect and a palette in common."""
    for number in np.flatnonzero(np.bincount(effect.number)).tolist():
        if shown_name(number) == "off":
            continue
        leds = np.flatnonzero(effect.number == number)
        palettes = effect.palette[leds].tolist()
        if len(set(palettes)) == 1:
            yield leds
        else:
            by_palette: dict[str, list[int]] = {}
            for led, palette in zip(leds.tolist(), palettes, strict=True):
                by_palette.setdefault(palette, []).append(led)
            yield from map(np.array, by_palette.values())
