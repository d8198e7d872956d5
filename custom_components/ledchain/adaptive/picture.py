"""What a light's LEDs hold, with which of them are lit kept apart from how they look."""

import base64
import struct
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from homeassistant.util.json import json_loads_object

from ..link.payloads import MAX_LEDS, LightState

# Version 1 of a snapshot, which the bridge's snapshot_text.py describes. It has one plane for each byte of an LED.
_PREFIX = "lc1."
_HEADER = struct.Struct(">5xH")
_PLANES = 40
_ON, _BRIGHTNESS, _RED, _EFFECT, _SLEEP_MEMORY = 0, 2, 7, 13, 26
_MAX_BYTES = 400 * MAX_LEDS


@dataclass(frozen=True, kw_only=True)
class Picture:
    lit: bytes  # 1 or 0 for each LED
    look: object  # only to compare: brightness, colours and effects, of dark LEDs too
    is_colorful: bool  # whether a lit LED shows anything but a still white

    @property
    def is_on(self) -> bool:
        return any(self.lit)


def picture_of(report: str | LightState) -> Picture | None:
    """From a snapshot, or the state of a light that has none. None if it cannot be read."""
    if isinstance(report, LightState):
        return _from_state(report)
    try:
        return _from_snapshot(report) if report.startswith(_PREFIX) else None
    except (ValueError, struct.error, zlib.error):
        return None


def _from_state(state: LightState) -> Picture:
    is_on = state.state == "ON"
    is_white = not state.color or state.color["r"] == state.color["g"] == state.color["b"]
    return Picture(
        lit=bytes([is_on]),
        look=(state.brightness, state.color, state.color_temp, state.effect, state.speed, state.palette),
        is_colorful=is_on and (state.effect != "off" or not (state.color_temp or is_white)),
    )


def _from_snapshot(text: str) -> Picture:
    raw = base64.urlsafe_b64decode(text.removeprefix(_PREFIX) + "==")
    [count] = _HEADER.unpack_from(raw)
    line, _, differences = zlib.decompressobj().decompress(raw[_HEADER.size :], _MAX_BYTES).partition(b"\n")
    if len(differences) != count * _PLANES:
        raise ValueError
    planes = list(_planes(differences, count))
    names = json_loads_object(line)
    effects, palettes = names.get("effects"), names.get("palettes")
    return Picture(
        lit=planes[_ON],
        look=(
            planes[_BRIGHTNESS],
            planes[_RED:],
            names.get("cold"),
            # The names of effects that only a wake would bring back come last.
            effects[: max(planes[_EFFECT], default=0)] if isinstance(effects, list) else [],
            palettes.get("effect") if isinstance(palettes, dict) else None,
        ),
        is_colorful=any(
            on and (effect or not (kelvin_low or kelvin_high or red == green == blue))
            for on, red, green, blue, _, kelvin_low, kelvin_high, effect in zip(
                planes[_ON], *planes[_RED : _EFFECT + 1], strict=True
            )
        ),
    )


def _planes(differences: bytes, count: int) -> Iterator[bytes]:
    """Those before the memory of sleep."""
    last = 0
    for plane in range(_SLEEP_MEMORY):
        steps = differences[plane * count : (plane + 1) * count]
        if steps.count(0) == count:  # most are, and a long chain's would take milliseconds
            yield bytes([last]) * count
        else:
            values = bytes([(last + total) & 0xFF for total in accumulate(steps)])
            last = values[-1]
            yield values
