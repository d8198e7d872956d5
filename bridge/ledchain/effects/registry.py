"""The effects that there are, built in and people's own, and what one is given to draw with."""

import contextlib
import re
from collections.abc import Callable, Collection, Iterator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palette_table import Palette
from ledchain.effects.patterns import chance

MAX_EFFECTS = 254  # an LED stores a byte, and the `leds` topic keeps 255 for sleep
MAX_OWN_EFFECTS = 100
EFFECT_NAME = re.compile(r"[a-z][a-z0-9_]{0,49}")
PROBED_LEDS = 60
MIN_SPEED, MAX_SPEED = 0.1, 10


@dataclass(slots=True)
class Leds:
    led: Floats  # the place in the light, from 0
    count: Floats  # the LEDs in that light
    x: Floats  # led / count
    palette: Palette | None = None
    asked_for_colors: bool = False
    _luck: dict[int, Floats] = field(default_factory=dict)
    seed: Floats | float = field(default=0, kw_only=True)  # a whole number that differs from light to light
    _along: dict[float, Floats] = field(default_factory=dict, kw_only=True)

    @classmethod
    def in_a_row(cls, count: int, palette: Palette | None = None, seed: float = 0) -> Self:
        """A whole light."""
        places = np.arange(count, dtype=float)
        return cls(places, np.full(count, float(count)), places / count, palette, seed=seed)

    def along(self, leds_to_one: float) -> Floats:
        """A place for noise and chance, which is another in each light. Not to be written to."""
        if leds_to_one not in self._along:
            self._along[leds_to_one] = self.led / leds_to_one + self.seed
        return self._along[leds_to_one]

    def luck(self, salt: int) -> Floats:
        """`chance(along(1), salt)`, worked out once."""
        if salt not in self._luck:
            self._luck[salt] = chance(self.along(1), salt)
        return self._luck[salt]

    def colors(self, own: Palette) -> Palette:
        """The palette that the light was given, or else the effect's own."""
        self.asked_for_colors = True
        return self.palette or own


Effect = Callable[[Leds, Floats], Floats]  # the time is in seconds since it began, times the speed

EFFECTS: dict[str, Effect] = {}  # those on offer
# An LED stores its effect as a place in this list, so an entry never moves. Files store the name.
# A name stays when its code is absent: its LEDs show their colour meanwhile, and have the effect again when it is back.
NAMES = ["off"]

_own: set[str] = set()  # loaded, or broken
_in_own_color: dict[str, bool] = {}
_collected: ContextVar[list[Effect] | None] = ContextVar("collected", default=None)


def effect(function: Effect) -> Effect:
    if (collected := _collected.get()) is not None:
        collected.append(function)
    else:
        EFFECTS[function.__name__] = function
        _in_own_color.pop(function.__name__, None)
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
    """Replace people's own effects. Broken ones keep their LEDs, dark.

    Gives the numbers of absent or broken effects whose place was needed. LEDs that hold one must let go of it.
    """
    for name in _own - effects.keys():
        EFFECTS.pop(name, None)
    _own.clear()
    _own.update(effects, broken)
    gone = []
    for name in (*sorted(effects), *sorted(broken)):
        if not _give_a_place(name) and name in effects and (idle := set(NAMES) - {"off", *EFFECTS, *effects}):
            gone.append(NAMES.index(min(idle)))
            NAMES[gone[-1]] = name
        if name in effects and name in NAMES:
            EFFECTS[name] = effects[name]
    return gone


def number_of(name: object) -> int:
    """0 for an effect that this bridge does not have, whose LEDs then show their colour."""
    return NAMES.index(name) if name in NAMES and (name in EFFECTS or name in _own) else 0


def stored_number_of(name: object) -> int:
    """For a name from a file or a snapshot. An absent effect gets a number too, so that it is not forgotten."""
    if not isinstance(name, str):
        return 0
    if name not in NAMES and EFFECT_NAME.fullmatch(name) and len(_absent()) < MAX_OWN_EFFECTS:
        _give_a_place(name)
    return NAMES.index(name) if name in NAMES else 0


def shown_name(number: int) -> str:
    """What a light reports: `off` while the effect is absent."""
    name = NAMES[number]
    return name if name in EFFECTS or name in _own else "off"


def function_of(name: str) -> Effect:
    return EFFECTS.get(name, _dark)


def drawn_in_own_color(number: int) -> bool:
    """Whether this effect shows in the colour of its LEDs. The built-in ones and guests have been probed before."""
    name = NAMES[number]
    if (function := EFFECTS.get(name)) is None:
        return False
    if (known := getattr(function, "in_own_color", _in_own_color.get(name))) is None:
        known = _in_own_color[name] = function(Leds.in_a_row(PROBED_LEDS), np.zeros(PROBED_LEDS)).ndim == 1
    return known


def probe_all() -> None:
    for name in EFFECTS:
        drawn_in_own_color(NAMES.index(name))


def look_of(draw: Effect, leds: Leds, t: Floats, own_color: Floats, balance: Floats | None = None) -> Floats:
    """An effect's light. It has the rows of `own_color`, or three. `balance` scales all colours but that one."""
    drawn = draw(leds, t)
    if drawn.ndim == 1:
        if not leds.palette:
            return own_color * (drawn * drawn)
        drawn = leds.palette.around(leds.x) * (drawn * drawn)
    elif leds.palette and not leds.asked_for_colors:
        drawn = leds.palette.around(leds.x) * drawn.max(axis=0)
    return drawn if balance is None else balance * drawn


def _absent() -> set[str]:
    return set(NAMES) - {"off", *EFFECTS, *_own}


def _give_a_place(name: str) -> bool:
    if name not in NAMES and len(NAMES) <= MAX_EFFECTS:
        NAMES.append(name)
    return name in NAMES


def _dark(leds: Leds, t: Floats) -> Floats:
    return np.zeros((3, len(leds.led)))
