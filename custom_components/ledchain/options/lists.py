"""A chain's two lists, of outputs and of segments."""

import re

from ..link.setup import Keys
from .fields import as_text

OUTPUTS, SEGMENTS = "outputs", "segments"

# The part, the budget and the supply stay with the chain, for all its outputs.
_OF_ONE_STRIP = (
    *("device", "count", "reverse", "start", "release", "color_order", "speed_hz"),
    *("dimming", "calibration", "white_die", "white_balance", "volts"),
)


def labels(chain: Keys, kind: str) -> list[str]:
    """A chain with no list of outputs is its own one output."""
    if kind == SEGMENTS:
        return [f"{as_text(one.get('name'))} ({as_text(one.get('leds'))})" for one in chain.get(SEGMENTS) or ()]
    return [
        f"{number}. {as_text(output.get('device') or chain.get('device'))} ({as_text(output.get('count'))} LEDs)"
        for number, output in enumerate(chain.get(OUTPUTS) or [chain], 1)
    ]


def append(chain: Keys, kind: str) -> int:
    """Add an empty entry, and return its index."""
    if kind == OUTPUTS and not chain.get(OUTPUTS):
        chain[OUTPUTS] = [{key: chain.pop(key) for key in _OF_ONE_STRIP if key in chain}]
    chain[kind] = [*(chain.get(kind) or ()), {}]
    return len(chain[kind]) - 1


def drop_stale_count(chain: Keys) -> None:
    """Beside outputs, a chain's `count` only repeats their sum."""
    counts = [as_text(output.get("count")) for output in chain[OUTPUTS]]
    if not all(map(str.isdecimal, counts)) or str(sum(map(int, counts))) != as_text(chain.get("count")):
        chain.pop("count", None)


def entry_of(key: str) -> tuple[str, int] | None:
    """The list and the index in a key such as outputs[1].count."""
    found = re.match(rf"({OUTPUTS}|{SEGMENTS})\[([0-9]{{1,9}})\]", key)
    return (found[1], int(found[2])) if found else None
