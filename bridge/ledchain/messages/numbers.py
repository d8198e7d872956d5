"""The numbers inside a message. Each reader returns a checked value or raises CommandError."""

import math
from typing import Any

from ledchain.errors import CommandError, quoted
from ledchain.light.command import MAX_FLASH_S
from ledchain.messages.spellings import FLASH_S


def number(name: str, value: object, low: float, high: float) -> float:
    if not low <= (result := as_float(value)) <= high:
        raise CommandError(f"{name} must be a number from {low:g} to {high:g}, not {quoted(value)}")
    return result


def held(name: str, value: object, low: float, high: float) -> float:
    """A sensor's reading, which may overshoot: past an end, it is that end."""
    if not math.isfinite(result := as_float(value)):
        raise CommandError(f"{name} must be a number from {low:g} to {high:g}, not {quoted(value)}")
    return float(max(low, min(result, high)))


def whole(name: str, value: object, low: int, high: int) -> int:
    """Rounded, since templates compute their numbers."""
    if type(value) is int and low <= value <= high:
        return value
    if not low - 0.5 < (result := as_float(value)) < high + 0.5:
        raise CommandError(f"{name} must be a whole number from {low} to {high}, not {quoted(value)}")
    return round(result)


def level(name: str, value: object, low: int = 0) -> int:
    """A brightness or a step of one, up to 255. Only 0 becomes 0."""
    if result := whole(name, value, low, 255):
        return result
    exact = as_float(value)
    return max(low, (exact > 0) - (exact < 0))


def level_of_percent(name: str, value: object, low: int = 0) -> int:
    percent = number(name, value.strip().removesuffix("%") if isinstance(value, str) else value, low, 100)
    return level(name, percent * 255 / 100, -255)


def flash_s(value: object) -> float:
    seconds = as_float(FLASH_S.get(value.strip().lower(), value) if isinstance(value, str) else value)
    if not 0 <= seconds <= MAX_FLASH_S:
        raise CommandError(f'flash must be "short", "long" or a number from 0 to {MAX_FLASH_S}, not {quoted(value)}')
    return round(seconds, 3)


def same_level(one: int, other: int) -> bool:
    """Whether two brightnesses are one, as far as whole percents can tell."""
    return abs(one - other) <= 2 and (one == 0) == (other == 0)


def as_float(value: Any) -> float:
    """NaN, which is in no range, for what is not a number."""
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan
