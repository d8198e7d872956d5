"""The colours inside a message. Each reader returns a checked value or raises CommandError."""

import colorsys
import re
from typing import Any

import webcolors

from ledchain.color import values
from ledchain.color.values import MAX_KELVIN, MIN_KELVIN, AnyColor, Color, Rgbww, color_of
from ledchain.errors import CommandError, quoted
from ledchain.messages import spellings
from ledchain.messages.numbers import as_float, level_of_percent, number, whole

# A colour, and the brightness that came inside it, as in {h, s, b}.
Shade = tuple[AnyColor, int | None]

_HEX = re.compile(r"(#|0x)?([0-9a-f]{3}|[0-9a-f]{6}|[0-9a-f]{8})")
_FUNCTION = re.compile(r"([a-z]+)\((.*)\)")
_PLAIN_PARTS = (set("rgb"), set("rgbw"))
_CHANNEL_NAMES = ("color.r", "color.g", "color.b", "color.w")
_COLD_MIREDS, _WARM_MIREDS = 153, 370  # the two white dies of a usual five-channel bulb


def color_temp(value: object) -> Color:
    given = as_float(value)
    if isinstance(value, str):
        word = value.strip().lower()
        if word.endswith("k") and as_float(word[:-1]) >= MIN_KELVIN:
            given = as_float(word[:-1])
        given = spellings.WHITE_MIREDS.get(word, given)
    kelvin = 1e6 / given if 0 < given < 1000 else given
    if not MIN_KELVIN <= kelvin <= MAX_KELVIN:
        raise CommandError(
            f"color_temp must be {MIN_KELVIN} to {MAX_KELVIN} kelvin, or {10**6 // MAX_KELVIN} to 999 mireds, "
            f"not {quoted(value)}"
        )
    return values.from_kelvin(round(kelvin))


def any_color(value: object, channels: int = 3) -> AnyColor:
    """The colour, darkened by any brightness that came inside it."""
    found, brightness = shade(value, channels)
    return found if brightness is None else _scaled(found, brightness / 255)


def shade(value: object, channels: int = 3) -> Shade:
    if isinstance(value, dict):
        return _object(value, channels)
    if isinstance(value, str):
        return _text(value, channels)
    if isinstance(value, list) and len(value) in (3, 4):
        return _channels(value), None
    if isinstance(value, list) and len(value) == channels == 5:
        return _object(dict(zip(spellings.COLOR_FORMS["rgbww"], value, strict=True)), channels)
    if isinstance(value, Color | Rgbww):
        return value, None
    raise CommandError(f"color must be {{r,g,b}}, {{h,s}}, {{x,y}}, [r,g,b], hex or a name, not {quoted(value)}")


def in_form(name: str, form: str, value: object) -> object:
    """A value such as "120,100" or [120, 100], whose key names its form, as `shade` takes it."""
    letters = spellings.COLOR_FORMS[form]
    if isinstance(value, dict) or (isinstance(value, str) and form in ("rgb", "rgbw") and "," not in value):
        return value
    listed = split(value) if isinstance(value, str) else value
    if not isinstance(listed, list) or len(listed) != len(letters):
        raise CommandError(f"{name} must be {len(letters)} numbers ({', '.join(letters)}), not {quoted(value)}")
    return dict(zip(letters, listed, strict=True))


def split(text: str) -> list[object]:
    return [part.strip() for part in text.strip().strip("()[]").split(",")]


def at_full(dimmed: AnyColor) -> AnyColor:
    return _scaled(dimmed, 255 / (max(dimmed.dies) or 1))


def _scaled(found: AnyColor, factor: float) -> AnyColor:
    return color_of([round(channel * factor) for channel in found.dies])


def _channels(values: list[Any]) -> Color:
    for value in values:
        if type(value) is not int or not 0 <= value <= 255:
            return _computed_channels(values)
    return Color(*values)


def _computed_channels(values: list[Any]) -> Color:
    found = Color(*[whole(name, value, 0, 255) for name, value in zip(_CHANNEL_NAMES, values, strict=False)])
    if max(found) <= 1 and any(0 < as_float(value) < 1 for value in values):
        raise CommandError("color channels run from 0 to 255, not from 0 to 1")
    return found


def _object(given: dict[str, Any], channels: int) -> Shade:
    if given.keys() in _PLAIN_PARTS and None not in given.values():
        return _channels([given["r"], given["g"], given["b"], given.get("w", 0)]), None
    parts = {key.strip().lower(): part for key, part in given.items() if part is not None}
    if channels == 5 and "ww" in parts and "cw" not in parts:
        parts.setdefault("c", 0)  # unlike w, it names one die
    parts = {spellings.COLOR_PARTS.get(key, key): part for key, part in parts.items()}
    if as_float(parts.get("a", 1)) not in (1, 255):
        raise CommandError("a color cannot be see-through: leave out its alpha, and use brightness")
    if "r" in parts and "g" in parts and "b" in parts:
        brightness = whole("color.brightness", parts["brightness"], 0, 255) if "brightness" in parts else None
        return _rgb(parts, channels), brightness
    hue_parts = {spellings.HUE_PARTS.get(key, key): part for key, part in parts.items()}
    if "x" in parts and "y" in parts and not ("h" in parts and "s" in parts):
        return values.from_xy(number("color.x", parts["x"], 0, 1), number("color.y", parts["y"], 0, 1)), None
    if "h" in hue_parts and "s" in hue_parts:
        return _hue(hue_parts)
    if isinstance(parts.get("hex"), str):
        return _text(parts["hex"], channels)
    for form in spellings.COLOR_FORMS:
        if isinstance(parts.get(form), str | list):
            return shade(in_form(f"color.{form}", form, parts[form]), channels)
    raise CommandError("color must have all of r, g and b; or h and s; or x and y")


def _rgb(parts: dict[str, Any], channels: int) -> AnyColor:
    found = _channels([parts["r"], parts["g"], parts["b"], parts.get("w", 0)])
    if "c" not in parts:
        return found
    cold, warm = whole("color.c", parts["c"], 0, 255), found.white
    if channels == 5:
        return Rgbww(found.red, found.green, found.blue, warm, cold)
    if not cold + warm:
        return found
    white = color_temp((cold * _COLD_MIREDS + warm * _WARM_MIREDS) / (cold + warm))
    mixed = Color(*(own + tint * max(cold, warm) // 255 for own, tint in zip(found[:3], white, strict=False)))
    return _scaled(mixed, max(*found, cold) / max(mixed))


def _hue(parts: dict[str, Any]) -> Shade:
    hue = number("color.h", parts["h"], 0, 360)
    third = "v" if "v" in parts else "l"
    if third not in parts:
        return values.from_hs(hue, _percent("s", parts)), None
    saturation, amount = _percent("s", parts), _percent(third, parts)
    if saturation <= 1 and 0 < amount <= 1 and "%" not in str(parts[third]):
        if "a" in parts:  # Node-RED's colour picker, which counts from 0 to 1
            saturation, amount = saturation * 100, amount * 100
        elif saturation:
            raise CommandError(f"color is ambiguous: s and {third} may be percents or fractions. Use r, g and b")
    if third == "v":
        return values.from_hs(hue, saturation), level_of_percent("color.v", amount)
    return Color(*(round(255 * part) for part in colorsys.hls_to_rgb(hue / 360, amount / 100, saturation / 100))), None


def _percent(key: str, parts: dict[str, Any]) -> float:
    value = parts[key]
    return number(f"color.{key}", value.removesuffix("%") if isinstance(value, str) else value, 0, 100)


def _text(text: str, channels: int) -> Shade:
    word = text.strip().lower()
    if match := _HEX.fullmatch(word):
        return _hex(word, match[2], channels), None
    if (match := _FUNCTION.fullmatch(word)) and match[1] in spellings.COLOR_FORMS:
        return shade(in_form("color", match[1], split(match[2])), channels)
    if len(listed := split(word)) in (3, 4) or len(listed) == channels:
        return shade(listed, channels)
    try:
        name = word.replace(" ", "").replace("_", "")
        return Color(102, 51, 153) if name == "rebeccapurple" else Color(*webcolors.name_to_rgb(name)), None  # CSS 4
    except ValueError:
        raise CommandError(f"color {quoted(text)} is neither hex, such as #ff8000, nor a CSS name") from None


def _hex(word: str, digits: str, channels: int) -> Color:
    if len(digits) == 3:
        digits = "".join(digit * 2 for digit in digits)
        if word.isdigit() and 100 <= int(word) <= 255:
            raise CommandError(
                f"color {quoted(word)} is ambiguous: it may be the hex colour #{digits}, or the number {word}, "
                f'a grey or a brightness. Write "#{word}" or "{word},{word},{word}", or use brightness'
            )
    found = Color(*bytes.fromhex(digits))
    if found.white and channels == 3:
        raise CommandError(
            f"color {quoted(word)} is ambiguous on an RGB part: its last two digits may be alpha (RGBA) or "
            f'white (RGBW). Write "#{digits[:6]}" or {list(found[:4])}'
        )
    return found
