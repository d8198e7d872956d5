"""A snapshot as one line of text. People store it in scenes, so every version must stay readable.

    "lc1." and, in URL-safe base64:  CRC-32 of the rest (4) | flags (1) | LEDs (2) | zlib of the body

The body is a line of JSON with the effects' names, the palettes, first LEDs and primed ones, then the rows of
snapshot.ROW: byte 0 of every LED, then byte 1 and so on, each as the difference from the byte before it.
Runs and gradients thus pack to little. For a part with two whites the JSON also has `cold`, a byte for each LED in hex.
"""

import base64
import json
import re
import struct
import zlib
from typing import Any

import numpy as np

from ledchain.color.palettes import is_palette
from ledchain.color.values import MAX_KELVIN, MIN_KELVIN
from ledchain.errors import CommandError
from ledchain.layout.led_lists import LedList, runs_of
from ledchain.layout.spec import MAX_LEDS
from ledchain.light.columns import EffectState, LedColumns, packed
from ledchain.light.snapshot import ROW, FirstRuns, PaletteRuns, Rows, Snapshot

VERSION = 1

_CHECKSUM = struct.Struct(">I")
_HEADER = struct.Struct(">BH")
_OF_CHAIN, _SLEEPING, _WHITE_DIE, _KEEP_PICTURE = 1, 2, 4, 8
_MAX_NAMES_BYTES = 65536
_MAX_PALETTES_BYTES = 300  # for each LED


def encode(snapshot: Snapshot) -> str:
    flags = _OF_CHAIN * snapshot.of_chain | _SLEEPING * snapshot.sleeping | _WHITE_DIE * (snapshot.channels > 3)
    flags |= _KEEP_PICTURE * snapshot.keep_picture
    lists: dict[str, object] = {"effects": snapshot.effects, "palettes": snapshot.palettes, "firsts": snapshot.firsts}
    lists |= {"primed": runs_of(snapshot.primed), "cold": snapshot.cold.hex()}
    names = json.dumps({key: held for key, held in lists.items() if held}, separators=(",", ":")).encode()
    planes = snapshot.rows.view(np.uint8).reshape(-1, ROW.itemsize).T.flatten()
    planes[1:] -= planes[:-1].copy()
    squeezed = _HEADER.pack(flags, len(snapshot.rows)) + zlib.compress(names + b"\n" + planes.tobytes())
    text = base64.urlsafe_b64encode(_CHECKSUM.pack(zlib.crc32(squeezed)) + squeezed).decode()
    return f"lc{VERSION}.{text.rstrip('=')}"


def decode(text: str) -> Snapshot:
    """Raises CommandError."""
    parts = re.fullmatch(r"lc([1-9][0-9]{0,3})\.(.*)", text.strip(), re.DOTALL)
    if not parts:
        raise CommandError("snapshot must be the text of a light's snapshot topic, which starts with lc1.")
    if int(parts[1]) > VERSION:
        raise CommandError(f"the snapshot is from a newer ledchain (format {parts[1]}): upgrade this bridge")
    try:
        return _unpack(base64.b64decode(parts[2] + "=" * (-len(parts[2]) % 4), "-_", validate=True))
    except (ValueError, TypeError, RecursionError, struct.error, zlib.error):
        raise CommandError("the snapshot is damaged or cut short: take it again") from None


def _unpack(raw: bytes) -> Snapshot:
    [checksum], squeezed = _CHECKSUM.unpack_from(raw), raw[_CHECKSUM.size :]
    _require(zlib.crc32(squeezed) == checksum)
    flags, count = _HEADER.unpack_from(squeezed)
    if count > MAX_LEDS:
        raise CommandError(f"the snapshot has {count} LEDs, and a chain holds at most {MAX_LEDS}")
    inflater = zlib.decompressobj()
    body = inflater.decompress(
        squeezed[_HEADER.size :], _MAX_NAMES_BYTES + count * (ROW.itemsize + _MAX_PALETTES_BYTES)
    )
    line, _, differences = body.partition(b"\n")
    _require(inflater.eof and count > 0 and len(differences) == count * ROW.itemsize)
    planes = np.cumsum(np.frombuffer(differences, np.uint8), dtype=np.uint8)
    rows = planes.reshape(ROW.itemsize, count).T.flatten().view(ROW)
    names = json.loads(line)
    _require(isinstance(names, dict))
    effects = names.get("effects", [])
    _require(isinstance(effects, list) and all(isinstance(name, str) for name in effects))
    _check(rows, len(effects))
    cold = bytes.fromhex(names.get("cold", ""))
    _require(len(cold) in (0, count))
    return Snapshot(
        rows=rows,
        effects=tuple(effects),
        channels=5 if cold else 4 if flags & _WHITE_DIE else 3,
        cold=cold,
        of_chain=bool(flags & _OF_CHAIN),
        sleeping=bool(flags & _SLEEPING),
        keep_picture=bool(flags & _KEEP_PICTURE),
        palettes=_palettes(names.get("palettes", {}), count),
        primed=LedList.of_runs(names.get("primed", []), count),
        firsts=_firsts(names.get("firsts", {}), count),
    )


def _palettes(stored: Any, count: int) -> dict[str, PaletteRuns]:
    """A name that this bridge does not know leaves the effect its own colours."""
    palettes = _runs(stored, count)
    return {column: [(n, text if is_palette(text) else "") for n, text in runs] for column, runs in palettes.items()}


def _firsts(stored: Any, count: int) -> dict[str, FirstRuns]:
    firsts = _runs(stored, count)
    _require(all(type(first) is int and 0 <= first <= MAX_LEDS for runs in firsts.values() for _, first in runs))
    return firsts


def _runs(stored: Any, count: int) -> dict[str, list[tuple[int, Any]]]:
    _require(isinstance(stored, dict) and stored.keys() <= {"effect", "remembered_effect"})
    columns = {column: [(length, value) for length, value in runs] for column, runs in stored.items()}
    for runs in columns.values():
        _require(all(type(length) is int and length > 0 for length, _ in runs))
        _require(sum(length for length, _ in runs) == count)
    return columns


def _check(rows: Rows, effects: int) -> None:
    for name in ("was_lit", "brightness", "exact_brightness", "kelvin"):  # the others can hold no wrong value
        _require_within(rows[name], *LedColumns.columns()[name].within)
    _require_within(rows["kelvin"][rows["kelvin"] > 0], MIN_KELVIN, MAX_KELVIN)
    for effect in (rows["effect"], rows["remembered_effect"]):
        if (running := effect[effect["name"] > 0]).size:
            _require_within(running["name"], 1, effects)
            for name, column in packed(EffectState).items():
                _require_within(running[name], *column.within)


def _require_within(column: np.ndarray[Any, Any], lowest: float, highest: float) -> None:
    _require(bool(((column >= lowest) & (column <= highest)).all()))


def _require(sound: bool) -> None:
    if not sound:
        raise ValueError
