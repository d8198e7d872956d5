"""The state file's format: JSON, with a list for each field and an entry in it for each LED.

{"version": 1, "chains": {"desk": {"sleeping": false, "on": [1, 0], "brightness": [255, 40], ...}}}
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ledchain.light.color import MAX_KELVIN, Color, fitted, from_kelvin
from ledchain.light.spec import MAX_LEDS, ChainSpec
from ledchain.light.state import LedState

VERSION = 1

Record = dict[str, Any]

_CHANNELS = ("red", "green", "blue", "white")
_HIGHEST = {
    "on": 1,
    "remembered": 1,
    "brightness": 255,
    **dict.fromkeys(_CHANNELS, 255),
    "kelvin": MAX_KELVIN,
}


class FormatError(Exception):
    """The file is damaged, or from a newer release."""


def dump(records: Mapping[str, Record]) -> bytes:
    return json.dumps({"version": VERSION, "chains": records}, separators=(",", ":")).encode() + b"\n"


def parse(raw: bytes) -> dict[str, Record]:
    """Each chain's record, checked so that `state_from` cannot fail."""
    try:
        document = json.loads(raw)
    except (ValueError, RecursionError):
        raise FormatError("it is not valid JSON") from None
    if not isinstance(document, dict) or type(version := document.get("version")) is not int or version < 1:
        raise FormatError("it has no version")
    if version > VERSION:
        raise FormatError(f"it is from a newer ledchain (format {version})")
    if not isinstance(records := document.get("chains"), dict):
        raise FormatError("it has no chains")
    for record in records.values():
        _check(record)
    return records


def record_of(state: LedState) -> Record:
    return {
        "sleeping": state.sleeping,
        "channels": state.spec.chip.channels,
        **{name: column.astype(int).tolist() for name, column in _columns(state).items()},
    }


def state_from(record: Record, spec: ChainSpec) -> LedState:
    """The stored state, for a chain whose count or chip may have changed since."""
    state = LedState(spec)
    kept = min(spec.count, len(record["on"]))
    state.sleeping = record["sleeping"]
    for name, column in _columns(state).items():
        column[:kept] = record[name][:kept]
    if record["channels"] != spec.chip.channels:
        for led in range(kept):
            kelvin = state.kelvin.item(led)
            color = from_kelvin(kelvin) if kelvin else Color(*state.color[led].tolist())
            state.color[led] = fitted(color, spec.chip.channels, spec.gamma)[:4]
    return state


def _columns(state: LedState) -> dict[str, np.ndarray[Any, Any]]:
    return {
        "on": state.on,
        "remembered": state.remembered,
        "brightness": state.brightness,
        **dict(zip(_CHANNELS, state.color.T, strict=True)),
        "kelvin": state.kelvin,
    }


def _check(record: object) -> None:
    if not isinstance(record, dict) or not isinstance(record.get("sleeping"), bool):
        raise FormatError("a chain has no sleep state")
    if record.get("channels") not in (3, 4):
        raise FormatError("a chain has no channel count")
    for name, highest in _HIGHEST.items():
        column = record.get(name)
        if not isinstance(column, list) or not len(record["on"]) == len(column) <= MAX_LEDS:
            raise FormatError(f"a chain's {name!r} list is missing or has the wrong length")
        lowest = 1 if name == "brightness" else 0
        if not all(type(value) is int and lowest <= value <= highest for value in column):
            raise FormatError(f"a chain's {name!r} list has a wrong value")
