"""A sweep: the order and the times in which a light's LEDs begin to fade."""

from collections.abc import Sequence
from enum import StrEnum
from typing import Final, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ledchain.layout.led_lists import LedList, Places

MAX_SWEEP_S = 3600
BY_SEGMENTS: Final = "segments"

Steps = int | Literal["segments"]
Seconds = NDArray[np.float64]


class Origin(StrEnum):
    START = "start"
    END = "end"
    MIDDLE = "middle"
    ENDS = "ends"


class Sweep(NamedTuple):
    """A field that is None was not given."""

    seconds: float | None = None
    origin: Origin | None = None
    steps: Steps | None = None

    def over(self, default: "Sweep") -> "Sweep":
        seconds = default.seconds if self.seconds is None else self.seconds
        return Sweep(seconds, self.origin or default.origin, self.steps or default.steps)


NO_SWEEP = Sweep(0)


class Parts:
    """A chain's segments, the longest first. A batch may ask thousands of times which of them a light holds."""

    def __init__(self, segments: Sequence[LedList]) -> None:
        self._segments = sorted(filter(len, segments), key=len, reverse=True)
        self._firsts = np.array([part.runs[0][0] for part in self._segments], np.intp)
        self._lengths = np.array([len(part) for part in self._segments], np.intp)

    def perhaps_inside(self, leds: Places) -> list[LedList]:
        fitting = np.isin(self._firsts, leds) & (self._lengths <= len(leds))
        return [self._segments[number] for number in np.flatnonzero(fitting).tolist()]


def delays_s(sweep: Sweep, leds: Places, used: NDArray[np.bool_], segments: Parts) -> Seconds:
    """How long each of these LEDs waits for its turn. Only those that are `used` count toward a group."""
    if (count := np.count_nonzero(used)) <= 1:
        return np.zeros(len(leds))
    places = np.maximum(np.cumsum(used) - 1, 0)
    if sweep.steps != BY_SEGMENTS:
        groups = places * min(int(sweep.steps or count), count) // count
    else:
        by_segments = _by_segments(leds, segments)
        groups = places if by_segments is None else by_segments
    is_two_way = sweep.origin in (Origin.MIDDLE, Origin.ENDS)
    turns = np.abs(2 * groups - groups.max()) if is_two_way else groups
    turns = turns.max() - turns if sweep.origin in (Origin.END, Origin.ENDS) else turns - turns.min()
    delays: Seconds = turns * (sweep.seconds or 0) / max(turns.max(), 1)
    return delays


def _by_segments(leds: Places, segments: Parts) -> Places | None:
    """Each LED's group, counted along the light. None if no segment is inside it.

    An LED in several segments goes with the smallest. One in none goes with the LED before it.
    """
    place_of = np.full(leds.max() + 1, -1)
    place_of[leds] = np.arange(len(leds))
    owner = np.full(len(leds), -1)
    for number, part in enumerate(segments.perhaps_inside(leds)):
        if part.highest() < len(place_of) and (places := place_of[part.selection]).min() >= 0:
            owner[places] = number
    owned = np.flatnonzero(owner >= 0)
    if not owned.size:
        return None
    nearest_before = np.maximum(np.searchsorted(owned, np.arange(len(leds)), side="right") - 1, 0)
    _, firsts, kinds = np.unique(owner[owned[nearest_before]], return_index=True, return_inverse=True)
    groups: Places = firsts.argsort().argsort()[kinds]
    return groups
