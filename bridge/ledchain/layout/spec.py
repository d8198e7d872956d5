"""What a chain is made of, and the lights that it offers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from ledchain.chips.table import Chip
from ledchain.layout.led_lists import LedList, Selection
from ledchain.layout.sweep import Sweep

MAX_LEDS = 10_000  # of a chain
MAX_OUTPUTS = 32  # of a chain
# Of a bridge. With the limits on overlays and presets, these keep it under 150 MiB.
MAX_LIGHTS = 2_000
MAX_BRIDGE_LEDS = 50_000
MAX_RANGES = 50_000  # in all its segments; and again in all the overlays of a chain

USUAL_WHITES_KELVIN = (2700, 6500)  # of a part with two


class Dimming(StrEnum):
    FINE = "fine"
    STEPS = "steps"
    PWM = "pwm"
    SPREAD = "spread"


class Calibration(StrEnum):
    NONE = "none"
    DATASHEET = "datasheet"


@dataclass(frozen=True, kw_only=True)
class Segment:
    id: str
    name: str
    leds: Sequence[int]

    def __post_init__(self) -> None:
        object.__setattr__(self, "leds", LedList.of(self.leds))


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
    whites_kelvin: tuple[int, int] = USUAL_WHITES_KELVIN  # the warm die and the cold one, of a part with two
    transition_s: float = 0
    sweep: Sweep = field(default_factory=Sweep)  # for switching on and off
    max_current_ma: float | None = None
    segments: tuple[Segment, ...] = ()
    led_lights: tuple[int, ...] = ()
    keep_picture: bool = False
    unused: tuple[int, ...] = ()  # LEDs that are never lit
    place: int = field(default=0, compare=False)  # among the bridge's chains, so that its luck is not theirs
    # Of a chain with several outputs: the LEDs on each, described as a chain by themselves. `chip` is then the one
    # with most channels.
    strips: tuple["ChainSpec", ...] = ()

    def each_strip(self) -> Iterator[tuple[slice, "ChainSpec"]]:
        """With its LEDs in this chain. A chain with one output is its own strip."""
        first = 0
        for strip in self.strips or (self,):
            yield slice(first, first + strip.count), strip
            first += strip.count

    def balance(self, channels: int) -> tuple[float, ...]:
        """A factor for each. One for white counts for both whites."""
        return (*self.white_balance, self.white_balance[-1])[:channels]

    @property
    def sleeps(self) -> bool:
        """Whether any of its LEDs can."""
        return any(strip.chip.sleeps for _, strip in self.each_strip())

    @property
    def has_budget(self) -> bool:
        return bool(self.max_current_ma) or any(strip.max_current_ma for strip in self.strips)


def for_each_led(spec: ChainSpec, by_strip: Sequence[Any]) -> NDArray[Any]:
    return np.repeat(by_strip, [strip.count for _, strip in spec.each_strip()], axis=0)


def sleepers(spec: ChainSpec) -> NDArray[np.bool_]:
    """The LEDs that can sleep."""
    return for_each_led(spec, [strip.chip.sleeps for _, strip in spec.each_strip()])


class Light:
    """Some LEDs under a name. It holds no state of its own."""

    __slots__ = ("address", "kind", "leds", "name")

    def __init__(self, address: str, name: str, kind: Literal["chain", "segment", "led"], leds: Sequence[int]) -> None:
        self.address = address
        self.name = name
        self.kind = kind
        self.leds = LedList.of(leds)

    @property
    def part(self) -> str:
        """Its address within its chain; empty for the chain itself."""
        return self.address.partition("/")[2]

    @property
    def selection(self) -> Selection:
        return self.leds.selection
