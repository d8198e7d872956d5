"""The values inside a message. Each reader returns a checked value or raises CommandError."""

import json
import math
import re
from typing import Any, NoReturn

import webcolors

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.light import color
from ledchain.light.color import MAX_KELVIN, MIN_KELVIN, Color
from ledchain.light.command import Switch
from ledchain.light.effects import NAMES

MAX_MESSAGE_BYTES = 1 << 20

_SWITCHES = {
    **dict.fromkeys(("on", "true", "1", "1.0"), Switch.ON),
    **dict.fromkeys(("off", "false", "0", "0.0"), Switch.OFF),
    "toggle": Switch.TOGGLE,
}


def _refuse_constant(name: str) -> NoReturn:
    raise CommandError(f"{name} is not a number")


_JSON = json.JSONDecoder(parse_constant=_refuse_constant)


def decode(payload: bytes) -> object:
    """The JSON in a message, or the bare word that it is."""
    if len(payload) > MAX_MESSAGE_BYTES:
        raise CommandError("the message is over the limit of 1 MiB")
    try:
        text = payload.decode().removeprefix("\ufeff").strip()
    except UnicodeDecodeError:
        raise CommandError("the message is not UTF-8") from None
    if not text:
        raise CommandError("the message is empty")
    if text[0] not in '{["':
        return text
    try:
        return _JSON.decode(text)
    except json.JSONDecodeError as error:
        raise CommandError(f"the message is not valid JSON: {error}") from None
    except ValueError:
        raise CommandError("the message has a number with too many digits") from None
    except RecursionError:
        raise CommandError("the message is nested too deeply") from None


def folded(value: dict[str, Any]) -> dict[str, Any]:
    """The object with its keys in lower case and trimmed."""
    return {key.strip().lower(): item for key, item in value.items()}


def switch(value: object) -> Switch:
    if isinstance(value, str | int | float) and (found := _SWITCHES.get(str(value).strip().lower())):
        return found
    raise CommandError(f"state must be ON, OFF or TOGGLE, not {quoted(value)}")


def number(name: str, value: object, low: float, high: float) -> float:
    if not low <= (result := _float(value)) <= high:
        raise CommandError(f"{name} must be a number from {low:g} to {high:g}, not {quoted(value)}")
    return result


def whole(name: str, value: object, low: int, high: int) -> int:
    if type(value) is int and low <= value <= high:
        return value
    if not (low <= (result := _float(value)) <= high and result.is_integer()):
        raise CommandError(f"{name} must be a whole number from {low} to {high}, not {quoted(value)}")
    return int(result)


def items(name: str, value: object, most: int) -> list[object]:
    if not isinstance(value, list) or not 1 <= len(value) <= most:
        found = f"{len(value)}" if isinstance(value, list) else quoted(value)
        raise CommandError(f"{name} must be a list of 1 to {most} entries, not {found}")
    return value


def effect(value: object) -> int:
    name = re.sub(r"[ -]", "_", value.strip().lower()).replace("colour", "color") if isinstance(value, str) else ""
    if name not in NAMES:
        raise CommandError(f"there is no effect {quoted(value)}: {suggestion(name, NAMES)}")
    return NAMES.index(name)


def color_temp(value: object) -> Color:
    given = _float(value)
    kelvin = 1e6 / given if 0 < given < 1000 else given
    if not MIN_KELVIN <= kelvin <= MAX_KELVIN:
        raise CommandError(
            f"color_temp must be {MIN_KELVIN} to {MAX_KELVIN} kelvin, or {10**6 // MAX_KELVIN} to 999 mireds, "
            f"not {quoted(value)}"
        )
    return color.from_kelvin(round(kelvin))


def any_color(value: object) -> Color:
    if isinstance(value, dict):
        return _color_object(folded(value))
    if isinstance(value, str):
        return _color_text(value)
    if isinstance(value, list) and len(value) in (3, 4):
        return Color(*(whole("a color channel", channel, 0, 255) for channel in value))
    raise CommandError(f"color must be {{r,g,b}}, {{h,s}}, {{x,y}}, [r,g,b], hex or a name, not {quoted(value)}")


def _color_object(parts: dict[str, Any]) -> Color:
    if "r" in parts and "g" in parts and "b" in parts:
        return Color(
            whole("color.r", parts["r"], 0, 255),
            whole("color.g", parts["g"], 0, 255),
            whole("color.b", parts["b"], 0, 255),
            whole("color.w", parts.get("w", 0), 0, 255),
        )
    if "h" in parts and "s" in parts:
        return color.from_hs(number("color.h", parts["h"], 0, 360), number("color.s", parts["s"], 0, 100))
    if "x" in parts and "y" in parts:
        return color.from_xy(number("color.x", parts["x"], 0, 1), number("color.y", parts["y"], 0, 1))
    raise CommandError("color must have all of r, g and b; or h and s; or x and y")


def _color_text(text: str) -> Color:
    word = text.strip().lower()
    if digits := re.fullmatch(r"#?([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})", word):
        full = digits[1] if len(digits[1]) > 3 else "".join(digit * 2 for digit in digits[1])
        return Color(*bytes.fromhex(full))
    try:
        name = word.replace(" ", "")
        return Color(102, 51, 153) if name == "rebeccapurple" else Color(*webcolors.name_to_rgb(name))  # CSS 4
    except ValueError:
        raise CommandError(f"color {quoted(text)} is neither hex, such as #ff8000, nor a CSS name") from None


def _float(value: Any) -> float:
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
