"""Fields that several actions share. A bad one is refused here, before any chain has changed."""

import re
from collections.abc import Callable
from typing import Any

import voluptuous as vol
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.util.color import color_name_to_rgb

from ..const import DOMAIN
from ..link.payloads import MAX_LEDS, LightInfo, leds_in

type Fields = dict[Any, Any]


def color(value: Any) -> list[int]:
    if isinstance(value, list | tuple) and len(value) in (3, 4, 5):
        return [cv.byte(channel) for channel in value]
    if isinstance(value, str) and (digits := re.fullmatch(r"#?([0-9a-fA-F]{3}|[0-9a-fA-F]{6})", value.strip())):
        return list(bytes.fromhex(digits[1] if len(digits[1]) == 6 else re.sub("(.)", r"\1\1", digits[1])))
    try:
        return list(color_name_to_rgb(str(value)))
    except ValueError:
        raise vol.Invalid(f"{value!r} is not a colour name, hex in quotes, or [r, g, b]") from None


def list_of(item: Callable[[Any], Any]) -> Any:
    return vol.All(cv.ensure_list, vol.Length(min=1), [item])


def number(low: float, high: float) -> Any:
    return vol.All(vol.Coerce(float), vol.Range(min=low, max=high))


def palette(value: Any) -> str | list[list[int]]:
    """A name, which the bridge checks, or colours."""
    if isinstance(value, list | tuple):
        return [color(item) for item in vol.Length(min=2, max=16)(value)]
    return cv.string(value)


def leds(value: Any) -> list[int]:
    """A list, or ranges such as "0-9, 20"."""
    try:
        chosen = [
            led for part in cv.ensure_list(value) for led in leds_in(f"{part:g}" if type(part) is float else str(part))
        ]
    except ValueError:
        raise vol.Invalid(f'{value!r} is not LED numbers and ranges, such as "0-9, 20"') from None
    checked: list[int] = vol.All(vol.Length(min=1), vol.Unique())(chosen)
    return checked


def sweep_steps(value: Any) -> int | str:
    """A form gives the number as text."""
    if (text := str(value).strip().lower()) == "segments":
        return text
    if not (whole := re.fullmatch(r"([0-9]{1,5})(\.0)?", text)) or not 1 <= int(whole[1]) <= MAX_LEDS:
        raise vol.Invalid(f'{value!r} is not a number of steps from 1 to {MAX_LEDS}, or "segments"')
    return int(whole[1])


def require_led(light: LightInfo, led: int) -> None:
    if led >= len(light.leds):
        raise ServiceValidationError(
            translation_domain=DOMAIN,
            translation_key="past_the_end",
            translation_placeholders={"name": light.name, "last": str(len(light.leds) - 1), "led": str(led)},
        )


TRANSITION: Fields = {vol.Optional("transition"): number(0, 86_400)}
SWEEP: Fields = {
    vol.Optional("sweep"): number(0, 3600),
    vol.Optional("sweep_from"): vol.In(("start", "end", "middle", "ends")),
    vol.Optional("sweep_steps"): sweep_steps,
}
FADE = TRANSITION | SWEEP
LOOK: Fields = {
    vol.Optional("speed"): number(0.1, 10),
    vol.Optional("palette"): palette,
    vol.Optional("color"): color,
    vol.Optional("brightness"): cv.byte,
}
