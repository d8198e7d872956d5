"""The state file's format: JSON, with a list for each field and an entry in it for each LED.

{"version": 2, "chains": {"desk": {"sleeping": false, "on": [1, 0], "brightness": [255, 40], ...}}}

`effect`, `was_effect` (of dark LEDs) and `remembered_effect` (through sleep) hold such lists too, with the effect's
name, or are absent where no LED has one. `overlays` is described in overlay_format.py. `preset` names the one
that shows, and `recalled` each light's last one. Those, `primed` and an effect's `first` may be absent.

A chain with two whites counts as 4 `channels`, with the warm die in `white`, and has the other in `cold`.

`driven`, beside `chains`, is optional: for each bus, how many LEDs may hold light, as in {"/dev/spidev0": 60}.
A board has the first and the end of those LEDs, as in {"ddp://wled.local/start": 10, "ddp://wled.local": 70}.

Version 1 has no `was_effect`, `was_lit`, `exact_brightness`, `palette` or `overlays`.
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.color.palettes import is_palette
from ledchain.draw.overlay_layer import fitted
from ledchain.effects.registry import NAMES, stored_number_of
from ledchain.layout.spec import MAX_LEDS, ChainSpec
from ledchain.light.columns import LATEST, EffectState, LedColumns, packed
from ledchain.light.state import LedState
from ledchain.storage import overlay_format
from ledchain.storage.stored_file import FormatError, chains_in

VERSION = 2

Record = dict[str, Any]

_CHANNELS = ("red", "green", "blue", "white")
_WITHIN = {name: column.within for name, column in LedColumns.columns().items()}
_RANGES = {name: _WITHIN[name] for name in ("on", "remembered", "brightness", "kelvin")}
_RANGES |= dict.fromkeys(_CHANNELS, _WITHIN["color"])
_OPTIONAL_RANGES = {name: _WITHIN[name] for name in ("was_lit", "exact_brightness", "primed")}
_OPTIONAL_RANGES["cold"] = _WITHIN["color"]
_EFFECT_RANGES = {name: column.within for name, column in packed(EffectState).items()}


def dump(records: Mapping[str, Record], driven: Mapping[str, int] | None = None) -> bytes:
    optional = {"driven": driven} if driven else {}
    return json.dumps({"version": VERSION, "chains": records, **optional}, separators=(",", ":")).encode() + b"\n"


def parse(raw: bytes) -> dict[str, Record]:
    """Each chain's record, checked so that `state_from` cannot fail."""
    records = chains_in(raw, VERSION)
    for record in records.values():
        _check(record)
    return records


def driven_in(raw: bytes) -> dict[str, int]:
    """Of a file that `parse` takes. A wrong entry is not worth the lights' state, and is passed over."""
    entries = driven.items() if isinstance(driven := json.loads(raw).get("driven"), dict) else ()
    return {bus: count for bus, count in entries if type(count) is int and 0 < count <= MAX_LEDS}


def record_of(state: LedState) -> Record:
    record = {
        "sleeping": state.sleeping,
        "channels": min(state.spec.chip.channels, 4),
        **{name: column.astype(int).tolist() for name, column in _columns(state).items()},
        "was_lit": (state.was_lit * ~state.on).tolist(),
    }
    if (state.exact_brightness != state.brightness).any():
        record["exact_brightness"] = state.exact_brightness.tolist()
    for key, numbers, effect in (
        ("effect", state.effect.number, state.effect),
        ("was_effect", state.was_effect * ~state.on, state.effect),
        ("remembered_effect", state.remembered_effect.number, state.remembered_effect),
    ):
        if numbers.any():
            record[key] = _effect_record(numbers, effect)
    if state.spec.chip.has_two_whites:
        record["cold"] = state.color[:, 4].tolist()
    if state.primed.any():
        record["primed"] = state.primed.astype(int).tolist()
    record |= {key: held for key, held in (("preset", state.preset), ("recalled", dict(state.recalled))) if held}
    if overlays := overlay_format.records_of(state.overlays.values()):
        record["overlays"] = overlays
    return record


def state_from(record: Record, spec: ChainSpec) -> LedState:
    """The stored state, for a chain whose count or chip may have changed since."""
    state = LedState(spec)
    kept = min(spec.count, len(record["on"]))
    state.sleeping, state.preset, state.recalled = (
        record["sleeping"],
        record.get("preset"),
        dict(record.get("recalled", {})),
    )
    state.primed[:kept] = record["primed"][:kept] if "primed" in record else False
    for name, column in _columns(state).items():
        column[:kept] = record[name][:kept]
    state.exact_brightness[:kept] = record["exact_brightness" if "exact_brightness" in record else "brightness"][:kept]
    _read_effect(record.get("remembered_effect"), state.remembered_effect.number, state.remembered_effect)
    if "was_lit" in record:
        state.was_lit[:kept] = record["was_lit"][:kept]
        _read_effect(record.get("was_effect"), state.was_effect, state.effect)
    elif state.sleeping:  # version 1 remembers only through sleep
        state.was_lit[state.remembered] = LATEST
        _read_effect(record.get("remembered_effect"), state.was_effect, state.effect)
    _read_effect(record.get("effect"), state.effect.number, state.effect)
    state.effect.number[~state.on] = 0
    state.complete_colors(kept, record["channels"], [int(value) for value in record.get("cold", ())])
    overlays = overlay_format.overlays_from(record.get("overlays", []))
    state.overlays = {overlay.id: overlay for overlay in fitted(overlays, spec.count)}
    return state


def _columns(state: LedState) -> dict[str, np.ndarray[Any, Any]]:
    return {
        "on": state.on,
        "remembered": state.remembered,
        "brightness": state.brightness,
        **dict(zip(_CHANNELS, state.color.T[:4], strict=True)),
        "kelvin": state.kelvin,
    }


def _effect_record(numbers: Bytes, effect: EffectState) -> Record:
    names = [NAMES[number] for number in numbers.tolist()]
    record = {"name": names, **{name: getattr(effect, name).tolist() for name in _EFFECT_RANGES}}
    if any(palettes := effect.palette.tolist()):
        record["palette"] = palettes
    if effect.first.any():
        record["first"] = effect.first.tolist()
    return record


def _read_effect(stored: Record | None, numbers: Bytes, effect: EffectState) -> None:
    if stored:
        kept = min(len(numbers), len(stored["name"]))
        numbers[:kept] = [stored_number_of(name) for name in stored["name"][:kept]]
        for name in _EFFECT_RANGES:
            getattr(effect, name)[:kept] = stored[name][:kept]
        if firsts := stored.get("first"):
            effect.first[:kept] = firsts[:kept]
        if palettes := stored.get("palette"):
            effect.palette[:kept] = [text if is_palette(text) else "" for text in palettes[:kept]]


def _check(record: object) -> None:
    if not isinstance(record, dict) or not isinstance(record.get("sleeping"), bool):
        raise FormatError("a chain has no sleep state")
    if record.get("channels") not in (3, 4):
        raise FormatError("a chain has no channel count")
    if not isinstance(on := record.get("on"), list) or len(on) > MAX_LEDS:
        raise FormatError("a chain has no LEDs")
    _check_lists(record, _RANGES, len(on))
    _check_lists(record, {key: ends for key, ends in _OPTIONAL_RANGES.items() if key in record}, len(on))
    for key in record.keys() & ("effect", "was_effect", "remembered_effect"):
        names = record[key].get("name") if isinstance(record[key], dict) else None
        if not isinstance(names, list) or len(names) != len(on):
            raise FormatError(f"a chain's {key!r} has no names")
        _check_lists(record[key], _EFFECT_RANGES, len(on))
        if "first" in record[key]:
            _check_lists(record[key], {"first": EffectState.columns()["first"].within}, len(on))
        if not isinstance(palettes := record[key].get("palette", names), list) or len(palettes) != len(on):
            raise FormatError(f"a chain's {key!r} has a wrong list of palettes")
    recalled = record.get("recalled", {})
    if not isinstance(recalled, dict) or not all(
        isinstance(name, str) for name in (record.get("preset", ""), *recalled.values())
    ):
        raise FormatError("a chain has a wrong name of a preset")
    try:
        overlay_format.overlays_from(record.get("overlays", []))
    except ValueError:
        raise FormatError("a chain has a wrong overlay") from None


def _check_lists(record: Record, ranges: Mapping[str, tuple[float, float]], count: int) -> None:
    for name, (lowest, highest) in ranges.items():
        if not isinstance(column := record.get(name), list) or len(column) != count:
            raise FormatError(f"a chain's {name!r} list is missing or has the wrong length")
        if not all(isinstance(value, int | float) and lowest <= value <= highest for value in column):
            raise FormatError(f"a chain's {name!r} list has a wrong value")
