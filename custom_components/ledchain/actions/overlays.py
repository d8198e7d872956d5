"""The actions notify, gauge and dismiss."""

from typing import Any

import voluptuous as vol
from homeassistant.helpers import config_validation as cv

from ..link.payloads import LightInfo, leds_in
from . import fields
from .fields import Fields
from .targets import Message, Target

DEFAULT_DURATION_S = 10

_OVERLAY: Fields = {
    **fields.LOOK,
    **fields.TRANSITION,
    vol.Optional("effect"): cv.string,
    vol.Optional("duration"): cv.positive_time_period,
    vol.Optional("priority"): vol.All(vol.Coerce(int), vol.Range(min=0, max=100)),
    vol.Optional("id"): cv.string,
    vol.Optional("leds"): vol.Any("", fields.leds),  # a blueprint's empty field means all
    vol.Optional("in_sleep"): cv.boolean,
}
_PERCENT = vol.All(fields.number(-1e9, 1e9), vol.Clamp(min=0, max=100))  # a sensor may stray past its ends
NOTIFY = _OVERLAY
GAUGE: Fields = {
    **_OVERLAY,
    vol.Required("value"): _PERCENT,
    vol.Optional("from"): _PERCENT,
    vol.Optional("background"): fields.color,
    vol.Optional("reverse"): cv.boolean,
}
DISMISS: Fields = {**fields.TRANSITION, vol.Optional("id"): cv.string}


def notify(data: dict[str, Any], target: Target) -> list[Message]:
    return _overlays("notify", {"effect": "blink", "duration": DEFAULT_DURATION_S}, data, target)


def gauge(data: dict[str, Any], target: Target) -> list[Message]:
    return _overlays("gauge", {}, data, target)


def dismiss(data: dict[str, Any], target: Target) -> list[Message]:
    """With no id, those that touch the lights."""
    target.bridge.require("overlays")
    if "id" in data or target.chain.id in target.addresses:
        return [(_topic(target), {"clear": True, **data})]
    leds = {led for light in target.lights for led in light.leds}
    listed = target.bridge.overlays.get(target.chain.id, [])
    touching = (overlay for overlay in listed if not leds.isdisjoint(leds_in(overlay["leds"])))
    return [(_topic(target), {"clear": True, "id": overlay["id"], **data}) for overlay in touching]


def _overlays(kind: str, defaults: dict[str, Any], data: dict[str, Any], target: Target) -> list[Message]:
    """One for each light; but lights that are given one id share one overlay."""
    target.bridge.require("overlays")
    look = defaults | {key: value for key, value in data.items() if key not in ("leds", "reverse")}
    if "effect" in data:
        look["effect"] = target.bridge.known_effect(data["effect"])
    if "duration" in data:
        look["duration"] = data["duration"].total_seconds() or None
    by_id: dict[str, dict[int, None]] = {}
    for light in target.outermost_lights:
        overlay_id = data.get("id") or kind + light.address.removeprefix(target.chain.id)
        by_id.setdefault(overlay_id, {}).update(dict.fromkeys(_leds_of(light, data)))
    return [(_topic(target), {**look, "id": key, "leds": list(leds)}) for key, leds in by_id.items()]


def _leds_of(light: LightInfo, data: dict[str, Any]) -> list[int]:
    leds = light.leds
    if places := data.get("leds"):
        fields.require_led(light, max(places))
        leds = [leds[place] for place in places]
    return leds[::-1] if data.get("reverse") else leds


def _topic(target: Target) -> str:
    return f"chain/{target.chain.id}/overlay/set"
