"""The shapes of a bridge's payloads. Anybody can publish to a topic, so nothing is trusted."""

from collections.abc import Callable
from typing import Any

import voluptuous as vol

MAX_LEDS = 10_000
KINDS = ("chain", "segment", "led")


def _whole(low: int, high: int) -> Any:
    return vol.All(int, vol.Range(low, high))


def _object(keys: dict[Any, Any]) -> Callable[[Any], Any]:
    schema: Callable[[Any], Any] = vol.Schema(keys, required=True, extra=vol.REMOVE_EXTRA)
    return schema


_BYTE = _whole(0, 255)
_HEX = vol.All(str, vol.Match(r"#[0-9a-f]{6,8}\Z"))
_RUN = vol.All([_whole(0, MAX_LEDS - 1)], vol.Length(2, 2))
_LIGHT = _object(
    {
        "address": vol.All(str, vol.Match(r"[\w-]+(/[\w-]+)?\Z")),
        "name": str,
        "kind": vol.In(KINDS),
        "leds": vol.All([_RUN], vol.Length(min=1)),
    }
)
_VOLTS = vol.All(vol.Any(int, float), vol.Range(0, 1000))
_OUTPUT = _object(
    {
        "device": str,
        "first": _whole(0, MAX_LEDS - 1),
        "count": _whole(1, MAX_LEDS),
        "chip": str,
        "part": str,
        "volts": _VOLTS,
        "sleeps": bool,
        "reverse": bool,
    }
)
_CHAIN = _object(
    {
        "id": vol.All(str, vol.Match(r"[\w-]+\Z")),
        "name": str,
        "chip": str,
        "part": str,
        "count": _whole(1, MAX_LEDS),
        "color_mode": vol.In(("rgb", "rgbw")),
        vol.Optional("white_die"): vol.All([_whole(1000, 20_000)], vol.Length(2, 2)),
        "sleeps": bool,
        vol.Optional("keep_picture"): bool,
        vol.Optional("presets"): [str],
        vol.Optional("preset_keys"): {vol.Optional(str): str},
        vol.Optional("preset_leds"): {vol.Optional(str): str},
        vol.Optional("made_segments"): [str],
        vol.Optional("unused"): [_RUN],
        vol.Optional("supply"): bool,
        vol.Optional("volts"): _VOLTS,
        vol.Optional("outputs"): [_OUTPUT],
        "lights": [_LIGHT],
    }
)
ANY_INFO = _object({"protocol": int})
INFO = _object(
    {
        "version": str,
        "name": str,
        "effects": [str],
        vol.Optional("palettes"): [str],
        vol.Optional("palette_colors"): {str: [_HEX]},
        vol.Optional("features"): [str],
        vol.Optional("discovery"): vol.Any(None, str),
        vol.Optional("remote_setup"): bool,
        "chains": [_CHAIN],
    }
)
LIGHT_STATE = _object(
    {
        "state": vol.In(("ON", "OFF")),
        "brightness": _BYTE,
        vol.Optional("color"): _object(
            {"r": _BYTE, "g": _BYTE, "b": _BYTE, vol.Optional("w"): _BYTE, vol.Optional("c"): _BYTE}
        ),
        vol.Optional("color_temp"): _whole(1000, 40_000),
        vol.Optional("effect"): str,
        vol.Optional("speed"): vol.All(vol.Any(int, float), vol.Range(0.1, 10)),
        vol.Optional("palette"): vol.Any(str, [_HEX]),
    }
)
CHAIN_STATE = _object(
    {
        "available": bool,
        "sleeping": bool,
        "leds_asleep": _whole(0, MAX_LEDS),
        "current_ma": vol.All(vol.Any(int, float), vol.Range(0, 1e7)),
        vol.Optional("power_w"): vol.All(vol.Any(int, float), vol.Range(0, 1e7)),
        "limited": bool,
        vol.Optional("live"): bool,
        vol.Optional("powered"): bool,
        vol.Optional("fault"): str,
        vol.Optional("outputs"): [_object({"device": str, "available": bool, vol.Optional("fault"): str})],
        vol.Optional("preset"): vol.Any(None, str),
    }
)
_BASE64 = vol.All(
    str, vol.Length(max=7 * MAX_LEDS), vol.Match(r"([A-Za-z0-9+/]{4})*([A-Za-z0-9+/]{2}[A-Za-z0-9+/=]=)?\Z")
)
LEDS = _object({"leds": _BASE64})
OVERLAY = _object({"id": str, "leds": vol.All(str, vol.Match(r"[0-9, -]*\Z")), vol.Optional("color"): _HEX})
PREVIEWS = _object(
    {"width": _whole(1, 256), "effects": {str: _BASE64}, "presets": [_object({"name": str, "picture": _BASE64})]}
)
REPLY = _object({"reply_id": str, vol.Optional("error"): str})
ERROR = _object({"topic": str, "message": str})

_MADE_CHAIN: dict[Any, Any] = {
    vol.Required("id"): str,
    vol.Optional("outputs"): vol.Any(None, [dict]),
    vol.Optional("segments"): vol.Any(None, [dict]),
}
SETUP = _object(
    {
        "chains": [vol.Schema(_MADE_CHAIN, extra=vol.ALLOW_EXTRA)],
        "set_aside": {vol.Optional(str): str},
        "buses": [str],
        "free_buses": [str],
        "parts": vol.All(
            [
                _object(
                    {
                        "id": str,
                        "part": str,
                        "order": vol.All(str, vol.Length(3, 5)),
                        "has_level": bool,
                        "has_dies": bool,
                    }
                )
            ],
            vol.Length(min=1),
        ),
        "findings": vol.All([_object({"id": str, "fact": str, "fix": str})], vol.Length(max=1000)),
    }
)
SETUP_REPLY = _object(
    {vol.Optional("count"): _whole(0, MAX_LEDS), vol.Optional("faults"): [_object({"key": str, "message": str})]}
)
