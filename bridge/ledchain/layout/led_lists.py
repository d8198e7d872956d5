"""Lists of LEDs, as people type them and as they are stored."""

import re
from collections.abc import Iterable, Iterator, Sequence

from ledchain.layout.spec import runs_of


def leds_of_text(text: str, count: int) -> tuple[int, ...]:
    """From such as "0-9, 20". Raises ValueError, with the fix."""
    return leds_of_runs(_runs_in(text), count)


def text_of(leds: Sequence[int]) -> str:
    return ", ".join(f"{first}-{last}" if first != last else str(first) for first, last in runs_of(leds))


def leds_of_runs(runs: Iterable[Sequence[int]], count: int) -> tuple[int, ...]:
    """Runs include both ends, and may fall. Raises ValueError, with the fix."""
    chosen: dict[int, None] = {}
    for first, last in runs:
        if min(first, last) < 0 or max(first, last) >= count:
            raise ValueError(f"goes past the end of the chain: its LEDs are 0 to {count - 1}")
        step = 1 if first <= last else -1
        for led in range(first, last + step, step):
            if led in chosen:
                raise ValueError(f"has LED {led} twice: list each once")
            chosen[led] = None
    return tuple(chosen)


def _runs_in(text: str) -> Iterator[tuple[int, int]]:
    for part in text.strip().rstrip(",").split(","):
        if not (ends := re.fullmatch(r"([0-9]{1,9})(?:\s*[-–]\s*([0-9]{1,9}))?", part.strip())):
            raise ValueError('must be LED numbers and ranges, such as "0-9, 20"')
        yield int(ends[1]), int(ends[2] or ends[1])
