"""What a chain is made of, and the lights that it offers."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Literal

from ledchain.chips.table import Chip
from ledchain.layout.led_lists import LedList, Selection

MAX_LEDS = 10_000  # of a chain
# Of a bridge. With the limits on overlays and presets, these keep it under 150 MiB.
MAX_LIGHTS = 2_000
MAX_BRIDGE_LEDS = 50_000
MAX_RANGES = 50_000  # in all its segments; and again in all the overlays of a chain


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
    transition_s: float = 0
    max_current_ma: float | None = None
    segments: tuple[Segment, ...] = ()
    led_lights: tuple[int, ...] = ()
    keep_picture: bool = False
    unused: tuple[int, ...] = ()  # LEDs that are never lit
    place: int = field(default=0, compare=False)  # among the bridge's chains, so that its luck is not theirs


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
