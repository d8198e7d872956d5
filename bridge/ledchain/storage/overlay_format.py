"""The overlays in the state file: those without a duration, oldest first, each as an object.

`leds` holds inclusive [first, last] runs. A colour is [red, green, blue, white, kelvin]. Where it names each
of two whites, that white is the warm one, and the other is in `color_cold` or `background_cold`.
"""

from collections.abc import Iterable
from typing import Any

from ledchain.color.palettes import is_palette
from ledchain.color.values import MAX_KELVIN, AnyColor, Color, Rgbww, color_of
from ledchain.effects.registry import MAX_SPEED, MIN_SPEED
from ledchain.layout.led_lists import LedList, runs_of
from ledchain.layout.spec import MAX_LEDS
from ledchain.light.command import MAX_TRANSITION_S
from ledchain.light.overlay import MAX_OVERLAYS, Overlay

_PLAIN = ("id", "brightness", "effect", "speed", "palette", "priority", "value", "transition_s", "in_sleep")


def records_of(overlays: Iterable[Overlay]) -> list[dict[str, Any]]:
    return [
        {
            **{name: getattr(overlay, name) for name in _PLAIN},
            "leds": [list(run) for run in runs_of(overlay.leds)],
            **_color_record("color", overlay.color),
            **_color_record("background", overlay.background),
        }
        for overlay in overlays
        if overlay.duration_s is None
    ]


def but_for_gauges(records: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """What stays the same while gauges follow their sensors: of a gauge, only where it is. Their order changes too."""
    return {record["id"]: record if record["value"] is None else record["leds"] for record in records}


def overlays_from(records: Any) -> list[Overlay]:
    """Raises ValueError."""
    try:
        _require(len(records) <= MAX_OVERLAYS)
        return [_overlay(record) for record in records]
    except (TypeError, KeyError):
        raise ValueError from None


def _overlay(record: dict[str, Any]) -> Overlay:
    overlay = Overlay(
        **{name: record[name] for name in _PLAIN},
        leds=LedList.of_runs(record["leds"], MAX_LEDS),
        color=_color(record, "color"),
        background=_color(record, "background"),
    )
    _require(isinstance(overlay.id, str) and isinstance(overlay.effect, str))
    _require(type(overlay.in_sleep) is bool and type(overlay.brightness) is int and type(overlay.priority) is int)
    _require(overlay.palette == "" or is_palette(overlay.palette))
    _require(0 <= overlay.brightness <= 255 and 0 <= overlay.priority <= 100)
    _require(overlay.value is None or 0 <= overlay.value <= 100)
    _require(MIN_SPEED <= overlay.speed <= MAX_SPEED and 0 <= overlay.transition_s <= MAX_TRANSITION_S)
    return overlay


def _color_record(key: str, color: AnyColor | None) -> dict[str, Any]:
    if isinstance(color, Rgbww):
        return {key: [*color[:4], color.kelvin], f"{key}_cold": color.cold}
    return {key: color and list(color)}


def _color(record: dict[str, Any], key: str) -> AnyColor | None:
    if record[key] is None:
        return None
    color: AnyColor = Color(*record[key])
    if (cold := record.get(f"{key}_cold")) is not None:
        color = color_of((*color.dies, cold), color.kelvin)
    _require(all(type(part) is int and part >= 0 for part in color))
    _require(max(color.dies) <= 255 and color.kelvin <= MAX_KELVIN)
    return color


def _require(sound: bool) -> None:
    if not sound:
        raise ValueError
