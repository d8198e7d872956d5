"""Lists of LEDs: as people type them, as they are held, and as NumPy takes them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

Places = NDArray[np.intp]
Selection = slice | Places
Run = tuple[int, int]  # the first LED and the last, which may be the lower

_LEDS_WORTH_A_RUN = 16  # in an array, this many take the memory of one run


class LedList(Sequence[int]):
    """Distinct LEDs in an order of their own, held as runs: "0-9999" takes no more memory than "7".

    It equals a tuple of the same LEDs.
    """

    __slots__ = ("_length", "_selection", "runs")

    def __init__(self, runs: Iterable[Run]) -> None:
        self.runs = tuple(runs)
        self._length = sum(abs(last - first) + 1 for first, last in self.runs)
        self._selection: Selection | None = None
        if len(self.runs) == 1 and self.runs[0][0] <= self.runs[0][1]:
            self._selection = slice(self.runs[0][0], self.runs[0][1] + 1)

    @staticmethod
    def of(leds: Sequence[int] | Places) -> "LedList":
        if isinstance(leds, LedList):
            return leds
        if len(leds) <= 1:
            return LedList((int(led), int(led)) for led in leds)
        places = np.asarray(leds)
        lasts = np.flatnonzero(np.abs(np.diff(places)) != 1)  # no LED comes twice, so a run cannot turn round
        return LedList(
            zip(places[np.append(0, lasts + 1)].tolist(), places[np.append(lasts, -1)].tolist(), strict=True)
        )

    @staticmethod
    def of_text(text: str, count: int) -> "LedList":
        """From such as "0-9, 20". Raises ValueError, with the fix."""
        return LedList.of_runs(_runs_in(text), count)

    @staticmethod
    def of_runs(runs: Iterable[Sequence[int]], count: int) -> "LedList":
        """Raises ValueError, with the fix."""
        seen = bytearray(count)
        joined: list[Run] = []
        for first, last in runs:
            low, end = min(first, last), max(first, last) + 1
            if low < 0 or end > count:
                raise ValueError(f"goes past the end of the chain: its LEDs are 0 to {count - 1}")
            if (twice := (seen.find if first <= last else seen.rfind)(1, low, end)) >= 0:
                raise ValueError(f"has LED {twice} twice: list each once")
            seen[low:end] = b"\1" * (end - low)
            goes_on = joined and abs(first - joined[-1][1]) == 1
            joined.append((joined.pop()[0] if goes_on else first, last))
        return LedList(joined)

    @property
    def selection(self) -> Selection:
        """A slice where one will do: NumPy takes it several times faster than a list of places."""
        if self._selection is not None:
            return self._selection
        places = self.places()
        if self._length <= _LEDS_WORTH_A_RUN * (len(self.runs) + 8):
            self._selection = places
        return places

    def places(self) -> Places:
        firsts, lasts = np.array(self.runs, np.intp).reshape(-1, 2).T
        lengths = np.abs(lasts - firsts) + 1
        steps = np.repeat(np.sign(lasts - firsts), lengths)
        steps[np.cumsum(lengths) - lengths] = firsts - np.append(0, lasts)[:-1]  # the jumps between runs
        return np.cumsum(steps)

    def pick(self, places: Sequence[int]) -> "LedList":
        """The LEDs at these places in the list."""
        chosen = LedList.of(places)
        return chosen if self.runs == ((0, self._length - 1),) else LedList.of(self.places()[chosen.selection])

    def below(self, count: int) -> "LedList":
        kept = (run for run in self.runs if min(run) < count)
        return LedList((min(first, count - 1), min(last, count - 1)) for first, last in kept)

    def meets(self, marks: bytes) -> bool:
        """Whether any of them has a 1 among the marks, which are a byte for each LED of the chain."""
        return any(marks.find(1, min(run), max(run) + 1) >= 0 for run in self.runs)

    def highest(self) -> int:
        return max(map(max, self.runs))

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[int]:
        for first, last in self.runs:
            yield from range(first, last + 1) if first <= last else range(first, last - 1, -1)

    @overload
    def __getitem__(self, place: int) -> int: ...

    @overload
    def __getitem__(self, place: slice) -> "LedList": ...

    def __getitem__(self, place: int | slice) -> "int | LedList":
        if isinstance(place, slice):
            return self if place.indices(self._length) == (0, self._length, 1) else LedList.of(self.places()[place])
        if isinstance(selection := self.selection, slice):
            return range(selection.start, selection.stop)[place]
        return int(selection[place])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.asarray(self.places(), dtype)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, LedList):
            return self.runs == other.runs
        return tuple(self) == tuple(other) if isinstance(other, tuple | range) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __repr__(self) -> str:
        return f"LedList({self.runs})"


def selection_of(leds: Places) -> Selection:
    """As `LedList.selection`, of an array."""
    if len(leds) == 1 or (np.diff(leds) == 1).all():
        return slice(leds.item(0), leds.item(-1) + 1)
    return leds


def runs_of(leds: Sequence[int]) -> list[Run]:
    return list(LedList.of(leds).runs)


def text_of(leds: Sequence[int]) -> str:
    return ", ".join(f"{first}-{last}" if first != last else str(first) for first, last in runs_of(leds))


def leds_of_text(text: str, count: int) -> tuple[int, ...]:
    """`LedList.of_text`, as a tuple."""
    return leds_of_runs(_runs_in(text), count)


def leds_of_runs(runs: Iterable[Sequence[int]], count: int) -> tuple[int, ...]:
    """`LedList.of_runs`, as a tuple."""
    return tuple(LedList.of_runs(runs, count))


def _runs_in(text: str) -> Iterator[Run]:
    for part in text.strip().rstrip(",").split(","):
        if not (ends := re.fullmatch(r"([0-9]{1,9})(?:\s*[-–]\s*([0-9]{1,9}))?", part.strip())):
            raise ValueError('must be LED numbers and ranges, such as "0-9, 20"')
        yield int(ends[1]), int(ends[2] or ends[1])
