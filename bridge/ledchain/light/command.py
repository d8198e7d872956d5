"""What can be asked of a light, and what it reports."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from ledchain.light.color import Color

MAX_TRANSITION_S = 24 * 3600


class Switch(Enum):
    ON = "ON"
    OFF = "OFF"
    TOGGLE = "TOGGLE"


@dataclass(slots=True, kw_only=True)
class Command:
    """A field that is None leaves the LEDs' own value as it is."""

    switch: Switch = Switch.ON
    brightness: int | None = None  # 1 to 255
    color: Color | None = None
    transition_s: float | None = None


class LightState(NamedTuple):
    on: bool
    brightness: int
    color: Color
