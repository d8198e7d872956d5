"""The actions sleep, wake, start_effect, dim and paint."""

from typing import Any

import voluptuous as vol
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv

from ..const import DOMAIN
from ..link.payloads import LightInfo, LightState
from . import fields
from .fields import Fields
from .targets import Message, Target


def _color_or_off(value: Any) -> list[int] | None:
    return None if value is None or value is False or value == "off" else fields.color(value)


EFFECT: Fields = {vol.Required("effect"): cv.string, **fields.LOOK}
_PICKERS = ("color", "middle_color", "end_color")  # a form's way to give a gradient
PAINT: Fields = {
    vol.Exclusive("colors", "paint"): fields.list_of(_color_or_off),
    vol.Exclusive("gradient", "paint"): fields.list_of(fields.color),
    **{vol.Optional(picker): fields.color for picker in _PICKERS},
    vol.Exclusive("start", "place"): cv.positive_int,
    vol.Exclusive("leds", "place"): fields.leds,
    vol.Optional("brightness"): cv.byte,
}
DIM: Fields = {
    vol.Required("direction"): vol.In(("up", "down", "auto", "alternate", "stop")),
    vol.Optional("rate", default=60): fields.number(1, 1000),
    vol.Optional("turn_on", default=True): cv.boolean,
    vol.Optional("turn_off", default=False): cv.boolean,
}
_HALF_BRIGHTNESS = 128


def sleep(state: str, data: dict[str, Any], target: Target) -> list[Message]:
    return [(f"chain/{target.chain.id}/sleep/set", {"state": state, **data})]


def start_effect(data: dict[str, Any], target: Target) -> list[Message]:
    effect = target.bridge.known_effect(data["effect"])
    if "palette" in data:
        target.bridge.require("palettes")
    return [("batch/set", [{"light": light.address, **data, "effect": effect} for light in target.lights])]


def dim(data: dict[str, Any], target: Target) -> list[Message]:
    target.bridge.require("dimming")
    lights = target.outermost_lights
    if data["direction"] == "stop":
        command: dict[str, Any] = {"brightness_move": 0}
    elif data["direction"] == "alternate" and "alternate" in target.bridge.info.features:
        is_dark = all(state.state == "OFF" for state in _states(target, lights))
        key = "brightness_move_onoff" if data["turn_on" if is_dark else "turn_off"] else "brightness_move"
        command = {key: "alternate", "move_rate": data["rate"]}
    else:  # for an older bridge, alternate is auto
        rises = data["direction"] == "up" or (data["direction"] != "down" and _is_dim(target, lights))
        key = "brightness_move_onoff" if data["turn_on" if rises else "turn_off"] else "brightness_move"
        command = {key: data["rate"] if rises else -data["rate"]}
    return [("batch/set", [{"light": light.address, **command} for light in lights])]


def _is_dim(target: Target, lights: list[LightInfo]) -> bool:
    return all(state.state == "OFF" or state.brightness < _HALF_BRIGHTNESS for state in _states(target, lights))


def _states(target: Target, lights: list[LightInfo]) -> list[LightState]:
    return [state for light in lights if (state := target.bridge.lights.get(light.address))]


def paint(data: dict[str, Any], target: Target) -> list[Message]:
    picked = [data[picker] for picker in _PICKERS if picker in data]
    if bool(picked) == ("colors" in data or "gradient" in data):
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="nothing_to_paint")
    if picked:
        data = {key: value for key, value in data.items() if key not in _PICKERS} | {"gradient": picked}
    if "leds" in data and "colors" in data:  # the colours repeat over the listed LEDs
        data = data | {"colors": [data["colors"][n % len(data["colors"])] for n in range(len(data["leds"]))]}
    last = max(data["leds"]) if "leds" in data else data.get("start", 0) + len(data.get("colors", [])[1:])
    for light in target.lights:
        fields.require_led(light, last)
    return [(f"chain/{target.chain.id}/pixels/set", {"light": light.address, **data}) for light in target.lights]
