"""What a chain is made of, and the lights that it offers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ledchain.chips.table import Chip

MAX_LEDS = 10_000
MAX_LIGHTS = 2_000

Places = NDArray[np.intp]
Selection = slice | Places


class Dimming(StrEnum):
    FINE = "fine"
    STEPS = "steps"
    PWM = "pwm"


class Calibration(StrEnum):
    NONE = "none"
    DATASHEET = "datasheet"


@dataclass(frozen=True, kw_only=True)
class Segment:
    id: str
    name: str
    leds: tuple[int, ...]


@dataclass(frozen=True, kw_only=True)
class ChainSpec:
    id: str
    name: str
    chip: Chip
    count: int
    volts: float = 5
    dimming: Dimming = Dimming.FINE
    gamma: float = 2.2
    white_balance: tuple[float, ...] = (1, 1, 1, 1)
    calibration: Calibration = Calibration.NONE
    white_die_kelvin: int | None = None  # None: neutral
    transition_s: float = 0
    max_current_ma: float | None = None
    segments: tuple[Segment, ...] = ()
    led_lights: tuple[int, ...] = ()
    keep_picture: bool = False
    unused: tuple[int, ...] = ()  # LEDs that are never lit


@dataclass(eq=False, slots=True)
class Light:
    """A view of some LEDs. It holds no state of its own."""

    address: str
    name: str
    kind: Literal["chain", "segment", "led"]
    leds: Sequence[int]
    selection: Selection = field(init=False)

    def __post_init__(self) -> None:
        self.selection = selection_of(np.array(self.leds))


def selection_of(leds: NDArray[np.intp]) -> Selection:
    """A slice where one will do: NumPy takes it several times faster than a list of places."""
    if len(leds) == 1 or (np.diff(leds) == 1).all():
        return slice(leds.item(0), leds.item(-1) + 1)
    return leds


def runs_of(leds: Sequence[int]) -> list[tuple[int, int]]:
    """The LEDs as inclusive (first, last) runs, each rising or falling by one."""
    runs: list[tuple[int, int]] = []
    for led in leds:
        # No LED comes twice, so a run cannot turn round.
        if runs and abs(led - runs[-1][1]) == 1:
            runs[-1] = (runs[-1][0], led)
        else:
            runs.append((led, led))
    return runs
