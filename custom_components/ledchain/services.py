"""The integration's actions."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import voluptuous as vol
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.util.color import color_name_to_rgb

from .const import DOMAIN
from .messages import LightInfo
from .targets import Message, Target, async_send_to_targets


def _color(value: Any) -> list[int]:
    """Checked here, so that a bad colour is refused before any chain has changed."""
    if isinstance(value, list | tuple) and len(value) in (3, 4):
        return [cv.byte(channel) for channel in value]
    if isinstance(value, str) and (digits := re.fullmatch(r"#?([0-9a-fA-F]{3}|[0-9a-fA-F]{6})", value.strip())):
        return list(bytes.fromhex(digits[1] if len(digits[1]) == 6 else re.sub("(.)", r"\1\1", digits[1])))
    try:
        return list(color_name_to_rgb(str(value)))
    except ValueError:
        raise vol.Invalid(f"{value!r} is not a colour name, hex in quotes, or [r, g, b]") from None


def _color_or_off(value: Any) -> list[int] | None:
    return None if value is None or value is False or value == "off" else _color(value)


def _list_of(item: Callable[[Any], Any]) -> Any:
    return vol.All(cv.ensure_list, vol.Length(min=1), [item])


_TRANSITION: dict[Any, Any] = {vol.Optional("transition"): vol.All(vol.Coerce(float), vol.Range(min=0, max=86_400))}
_EFFECT: dict[Any, Any] = {
    vol.Required("effect"): cv.string,
    vol.Optional("speed"): vol.All(vol.Coerce(float), vol.Range(min=0.1, max=10)),
    vol.Optional("color"): _color,
    vol.Optional("brightness"): cv.byte,
}
_PAINT: dict[Any, Any] = {
    vol.Exclusive("colors", "paint"): _list_of(_color_or_off),
    vol.Exclusive("gradient", "paint"): _list_of(_color),
    vol.Exclusive("start", "place"): cv.positive_int,
    vol.Exclusive("leds", "place"): vol.All(_list_of(cv.positive_int), vol.Unique()),
    vol.Optional("brightness"): cv.byte,
}
_DIM: dict[Any, Any] = {
    vol.Required("direction"): vol.In(("up", "down", "auto", "stop")),
    vol.Optional("rate", default=60): vol.All(vol.Coerce(float), vol.Range(min=1, max=1000)),
    vol.Optional("turn_on", default=True): cv.boolean,
    vol.Optional("turn_off", default=False): cv.boolean,
}
_HALF_BRIGHTNESS = 128


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    for name, fields, messages_for in (
        ("sleep", _TRANSITION, partial(_sleep, "ON")),
        ("wake", _TRANSITION, partial(_sleep, "OFF")),
        ("start_effect", _EFFECT | _TRANSITION, _start_effect),
        ("paint", _PAINT | _TRANSITION, _paint),
        ("dim", _DIM, _dim),
    ):
        schema = cv.make_entity_service_schema(fields)
        hass.services.async_register(DOMAIN, name, partial(_async_handle, messages_for), schema)


async def _async_handle(messages_for: Callable[[dict[str, Any], Target], list[Message]], call: ServiceCall) -> None:
    data = {key: value for key, value in call.data.items() if key not in cv.ENTITY_SERVICE_FIELDS}
    await async_send_to_targets(call, partial(messages_for, data))


def _sleep(state: str, data: dict[str, Any], target: Target) -> list[Message]:
    return [(f"chain/{target.chain.id}/sleep/set", {"state": state, **data})]


def _start_effect(data: dict[str, Any], target: Target) -> list[Message]:
    effect = target.bridge.known_effect(data["effect"])
    return [("batch/set", [{"light": light.address, **data, "effect": effect} for light in target.lights])]


def _dim(data: dict[str, Any], target: Target) -> list[Message]:
    target.bridge.require("dimming")
    lights = target.outermost_lights
    if data["direction"] == "stop":
        command = {"brightness_move": 0}
    else:
        rises = data["direction"] == "up" or (data["direction"] == "auto" and _is_dim(target, lights))
        key = "brightness_move_onoff" if data["turn_on" if rises else "turn_off"] else "brightness_move"
        command = {key: data["rate"] if rises else -data["rate"]}
    return [("batch/set", [{"light": light.address, **command} for light in lights])]


def _is_dim(target: Target, lights: list[LightInfo]) -> bool:
    states = filter(None, (target.bridge.lights.get(light.address) for light in lights))
    return all(state.state == "OFF" or state.brightness < _HALF_BRIGHTNESS for state in states)


def _paint(data: dict[str, Any], target: Target) -> list[Message]:
    if "colors" not in data and "gradient" not in data:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="nothing_to_paint")
    if "leds" in data and "colors" in data:  # the colours repeat over the listed LEDs
        data = data | {"colors": [data["colors"][n % len(data["colors"])] for n in range(len(data["leds"]))]}
    last = max(data["leds"]) if "leds" in data else data.get("start", 0) + len(data.get("colors", [])[1:])
    for light in target.lights:
        if last >= len(light.leds):
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="past_the_end",
                translation_placeholders={"name": light.name, "last": str(len(light.leds) - 1), "led": str(last)},
            )
    return [(f"chain/{target.chain.id}/pixels/set", {"light": light.address, **data}) for light in target.lights]
