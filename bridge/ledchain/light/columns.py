"""What an LED holds: a NumPy array for each column, listed here and nowhere else.

The state file and snapshots take their types and ranges from here, so a change to one is a new stored format.
"""

import copy
import functools
from typing import Any, NamedTuple, Protocol, Self

import numpy as np
from numpy.typing import NDArray

from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.color.values import MAX_KELVIN, AnyColor
from ledchain.effects.registry import MAX_SPEED, MIN_SPEED
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import MAX_LEDS, Light

# How a dark LED is remembered: lit when it was last turned off, or lit until some time before that.
EARLIER, LATEST = 1, 2
LEAST_EXACT_BRIGHTNESS = 0.001

Words = NDArray[np.uint16]


class Column(NamedTuple):
    dtype: Any
    blank: Any  # what a new LED holds
    within: tuple[float, float] = (0, 255)
    packed: str = ""  # its type in a snapshot's row; empty where it is not copied there as it stands


def _column(dtype: Any, blank: Any, within: tuple[float, float] = (0, 255), packed: str = "") -> Any:
    return Column(dtype, blank, within, packed)


class Columns:
    """The class lists the columns, and an instance has an array under each name."""

    def __init__(self, count: int) -> None:
        for name, column in self.columns().items():
            array = vars(self)[name] = np.empty((count, 4) if isinstance(column.blank, tuple) else count, column.dtype)
            array[:] = column.blank

    @classmethod
    @functools.cache
    def columns(cls) -> dict[str, Column]:
        listed = (item for kind in cls.__mro__ for item in vars(kind).items())
        return {name: column for name, column in listed if isinstance(column, Column)}

    def copy(self) -> Self:
        twin = copy.copy(self)
        for name, held in vars(self).items():
            if isinstance(held, np.ndarray | Columns | dict):
                setattr(twin, name, held.copy())
        return twin


class LedColumns(Columns):
    on: Mask = _column(bool, False, (0, 1), "u1")
    was_lit: Bytes = _column(np.uint8, 0, (0, LATEST), "u1")  # counts only where the LED is off
    brightness: Bytes = _column(np.uint8, 255, (1, 255), "u1")
    # Unrounded, so that dimming never loses a proportion.
    exact_brightness: Floats = _column(float, 255, (LEAST_EXACT_BRIGHTNESS, 255), "<f4")
    color: Bytes = _column(np.uint8, (255, 255, 255, 0), packed="4u1")  # two whites add a fifth value, the cold one
    kelvin: Words = _column(np.uint16, 0, (0, MAX_KELVIN), "<u2")
    was_effect: Bytes = _column(np.uint8, 0)  # counts only where the LED is off; the rest of it stays in `effect`
    remembered: Mask = _column(bool, False, (0, 1))  # whether a wake turns it on
    # Given an effect or a preset while dark, which the next on shows on any chain, as under keep_picture.
    primed: Mask = _column(bool, False, (0, 1))


class Tuning(Protocol):
    """The fields of a command that tune an effect."""

    speed: float | None
    palette: str | None
    color: AnyColor | None


class EffectState(Columns):
    """Each LED's effect, and its place in the light that was given the effect."""

    number: Bytes = _column(np.uint8, 0)  # in the registry's NAMES; 0 wherever the LED is off
    led: Words = _column(np.uint16, 0, (0, MAX_LEDS), "<u2")
    count: Words = _column(np.uint16, 1, (1, MAX_LEDS), "<u2")
    speed: Floats = _column(float, 1, (MIN_SPEED, MAX_SPEED), "<f8")
    palette: NDArray[Any] = _column(object, "")  # as in color/palettes.py
    first: Words = _column(np.uint16, 0, (0, MAX_LEDS))  # that light's first LED, which decides its luck
    began_s: Floats = _column(float, 0)

    def start(self, light: Light, number: int, now_s: float) -> None:
        """An effect that this light is already running carries on."""
        leds, count = light.selection, len(light.leds)
        places = np.arange(count)
        if not ((self.number[leds] == number) & (self.count[leds] == count) & (self.led[leds] == places)).all():
            self.number[leds], self.led[leds], self.count[leds] = number, places, count
            self.speed[leds], self.palette[leds], self.began_s[leds] = 1, "", now_s
            self.first[leds] = light.leds[0]

    def set_speed(self, leds: Selection, speed: float, now_s: float) -> None:
        self.began_s[leds] = now_s - (now_s - self.began_s[leds]) * self.speed[leds] / speed  # no jump
        self.speed[leds] = speed

    def tune(self, leds: Selection, command: Tuning, now_s: float) -> None:
        """A colour takes the place of a palette."""
        if command.speed is not None:
            self.set_speed(leds, command.speed, now_s)
        if command.palette is not None or command.color is not None:
            self.palette[leds] = command.palette or ""

    def take_from(self, other: "EffectState", leds: Selection, other_leds: Selection | None = None) -> None:
        for name, column in vars(self).items():
            column[leds] = getattr(other, name)[leds if other_leds is None else other_leds]


def packed(kind: type[Columns]) -> dict[str, Column]:
    """The columns that a snapshot copies as they stand, in its order."""
    return {name: column for name, column in kind.columns().items() if column.packed}
