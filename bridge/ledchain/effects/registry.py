"""The effects that there are, built in and people's own, and what one is given to draw with."""

import contextlib
from collections.abc import Callable, Collection, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palette_table import Palette
from ledchain.effects.patterns import chance

MAX_EFFECTS = 254  # an LED stores a byte, and the `leds` topic keeps 255 for sleep
MIN_SPEED, MAX_SPEED = 0.1, 10


@dataclass(slots=True)
class Leds:
    led: Floats  # the place in the light, from 0
    count: Floats  # the LEDs in that light
    x: Floats  # led / count
    palette: Palette | None = None
    asked_for_colors: bool = False
    _luck: dict[int, Floats] = field(default_factory=dict)

    def luck(self, salt: int) -> Floats:
        """`chance(led, salt)`, worked out once."""
        if salt not in self._luck:
            self._luck[salt] = chance(self.led, salt)
        return self._luck[salt]

    def colors(self, own: Palette) -> Palette:
        """The palette that the light was given, or else the effect's own."""
        self.asked_for_colors = True
        return self.palette or own


Effect = Callable[[Leds, Floats], Floats]  # the time is in seconds since it began, times the speed

EFFECTS: dict[str, Effect] = {}  # those on offer
# An LED stores its effect as a place in this list, so an entry never moves; a free one is empty. Files store the name.
NAMES = ["off"]

_own: set[str] = set()
_collected: ContextVar[list[Effect] | None] = ContextVar("collected", default=None)


def effect(function: Effect) -> Effect:
    if (collected := _collected.get()) is not None:
        collected.append(function)
    else:
        EFFECTS[function.__name__] = function
        _give_a_place(function.__name__)
    return function


@contextlib.contextmanager
def collecting() -> Iterator[list[Effect]]:
    """Meanwhile `effect` offers nothing, and only adds to this list."""
    found: list[Effect] = []
    token = _collected.set(found)
    try:
        yield found
    finally:
        _collected.reset(token)


def built_in() -> list[str]:
    return [name for name in EFFECTS if name not in _own]


def offer_own(effects: Mapping[str, Effect], broken: Collection[str]) -> list[int]:
    """Replace people's own effects. Broken ones keep their LEDs, dark. Gives the numbers of those that are gone."""
    kept = {*effects, *broken}
    gone = [NAMES.index(name) for name in _own - kept if name in NAMES]
    for name in _own - effects.keys():
        EFFECTS.pop(name, None)
    for name in (*sorted(effects), *sorted(broken)):
        if _give_a_place(name) and name in effects:
            EFFECTS[name] = effects[name]
    for number in gone:  # only now, so that no new effect gets LEDs that still hold the number
        NAMES[number] = ""
    _own.clear()
    _own.update(kept)
    return gone


def number_of(name: object) -> int:
    """0 for an effect that this bridge does not have, whose LEDs then show their colour."""
    return NAMES.index(name) if name and name in NAMES else 0


def function_of(name: str) -> Effect:
    return EFFECTS.get(name, _dark)


def drawn_in_own_color(number: int) -> bool:
    """Whether this effect shows in the colour of its LEDs."""
    zero = np.zeros(1)
    return number > 0 and function_of(NAMES[number])(Leds(zero, zero + 1, zero), zero).ndim == 1


def look_of(draw: Effect, leds: Leds, t: Floats, own_color: Floats, balance: Floats) -> Floats:
    """An effect's light at full brightness. It has the rows of `own_color`, or three."""
    drawn = draw(leds, t)
    if drawn.ndim == 1:
        return (balance * leds.palette.around(leds.x) if leds.palette else own_color) * (drawn * drawn)
    if leds.palette and not leds.asked_for_colors:
        drawn = leds.palette.around(leds.x) * drawn.max(axis=0)
    return balance * drawn


def _give_a_place(name: str) -> bool:
    if name not in NAMES:
        if "" in NAMES:
            NAMES[NAMES.index("")] = name
        elif len(NAMES) <= MAX_EFFECTS:
            NAMES.append(name)
    return name in NAMES


def _dark(leds: Leds, t: Floats) -> Floats:
    return np.zeros((3, len(leds.led)))
