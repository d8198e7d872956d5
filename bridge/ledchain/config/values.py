"""How the text of a value is read. Each function raises ValueError with the fix, and never quotes the text."""

import ipaddress
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import TypeVar

from ledchain.chips import guess
from ledchain.chips.table import Chip, find_chip
from ledchain.errors import suggestion
from ledchain.layout.led_lists import leds_of_text
from ledchain.names import slug as slug

T = TypeVar("T")

BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}

# What each unit is worth in the key's own. Letter case does not count.
_SECONDS = {
    **dict.fromkeys(("ms", "msec", "millisecond", "milliseconds"), 0.001),
    **dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1),
    **dict.fromkeys(("m", "min", "mins", "minute", "minutes"), 60),
    **dict.fromkeys(("h", "hr", "hour", "hours"), 3600),
}
_MILLIAMPS = {"ma": 1, "a": 1000, "amp": 1000, "amps": 1000}
_HERTZ = {"hz": 1, "khz": 1000, "mhz": 1_000_000}
_VOLTS = dict.fromkeys(("v", "vdc", "volt", "volts"), 1)
_KELVIN = dict.fromkeys(("k", "kelvin"), 1)


def boolean(text: str) -> bool:
    if (value := BOOLEANS.get(text.strip().lower())) is None:
        raise ValueError("must be true or false")
    return value


def number(low: float, high: float, unit: str = "") -> Callable[[str], float]:
    def read(text: str) -> float:
        if not low <= (value := _float(text)) <= high:
            raise ValueError(f"must be a number from {low:g} to {high:.10g}{unit}")
        return value

    return read


def integer(low: int, high: int) -> Callable[[str], int]:
    def read(text: str) -> int:
        if re.fullmatch(r"\s*\d{1,3}[.,]\d{3}\s*", text):  # 1.000 is one to some and a thousand to others
            raise ValueError("must be written without a point or comma")
        if not (low <= (value := _float(text)) <= high and value.is_integer()):
            raise ValueError(f"must be a whole number from {low} to {high}")
        return int(value)

    return read


def seconds(low: float, high: float) -> Callable[[str], float]:
    return _with_unit(number(low, high, " seconds"), _SECONDS, "500ms, 2s or 5min")


def milliamps(low: int, high: int) -> Callable[[str], int]:
    return _with_unit(integer(low, high), _MILLIAMPS, "1500mA or 1.5A")


def hertz(low: int, high: int) -> Callable[[str], int]:
    return _with_unit(integer(low, high), _HERTZ, "500kHz or 4MHz")


def volts(low: float, high: float) -> Callable[[str], float]:
    return _with_unit(number(low, high), _VOLTS, "12V")


def kelvin(low: int, high: int) -> Callable[[str], int]:
    return _with_unit(integer(low, high), _KELVIN, "3000K")


def _with_unit(read: Callable[[str], T], units: Mapping[str, float], examples: str) -> Callable[[str], T]:
    def read_with_unit(text: str) -> T:
        typed = re.fullmatch(r"([0-9.,]+)\s*([a-z]+)", text.strip().lower())
        if typed and (factor := units.get(typed[2])):
            # Twelve digits drop the float error: 1.1 A is 1100 mA.
            text = typed[1] if factor == 1 else f"{_float(typed[1]) * factor:.12g}"
        try:
            return read(text)
        except ValueError as error:
            raise ValueError(f"{error} (a unit may follow, as in {examples})") from None

    return read_with_unit


def choice(*choices: str) -> Callable[[str], str]:
    def read(text: str) -> str:
        word = text.strip().lower()
        if word in BOOLEANS:  # what a program that rewrites YAML makes of on and off
            word = "on" if BOOLEANS[word] else "off"
        if word not in choices:
            raise ValueError(f"is not a choice: {suggestion(word, choices)}")
        return word

    return read


def line(text: str) -> str:
    if not text.strip() or any(unicodedata.category(char) in ("Cc", "Cs") for char in text.strip()):
        raise ValueError("must be one line of text")
    return text.strip()


def name(text: str) -> str:
    # JSON escapes an emoji as two halves, which YAML does not join.
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")
    if len(text) > 100:
        raise ValueError("must be at most 100 characters long")
    return line(text)


def secret(text: str) -> str:
    if any(unicodedata.category(char) == "Cs" for char in text) or len(text.encode()) > 65535:
        raise ValueError("must be valid text of at most 65535 bytes")
    return text


def identifier(text: str) -> str:
    if not re.fullmatch(r"[a-z0-9_-]{1,100}", word := text.strip().lower()):
        raise ValueError("may hold only a-z, 0-9, - and _, at most 100 of them")
    return word


def host(text: str) -> str:
    word = text.strip().removeprefix("[").removesuffix("]")
    try:
        _address(word)
    except ValueError:
        if len(word) > 254 or not re.fullmatch(r"([A-Za-z0-9_-]{1,63}\.)*[A-Za-z0-9_-]{1,63}\.?", word):
            raise ValueError("must be a host name or IP address alone, with no mqtt:// and no port") from None
    return word


def ip_address(text: str) -> str:
    try:
        return _address("127.0.0.1" if text.strip().lower() == "localhost" else text.strip())
    except ValueError:
        raise ValueError("must be an IP address of this machine, or 0.0.0.0 for all of them") from None


def topic(text: str) -> str:
    word = name(text).strip("/")
    if not word.isprintable() or re.search(r"[+#]|^\$|^$", word):
        raise ValueError("must be a topic with no + or #, and no $ at its start")
    return word


def chip(text: str) -> Chip:
    if (found := find_chip(text)) is None:
        raise ValueError(f"is not a known chip: {guess.advice(text)}")
    return found


def leds(count: int) -> Callable[[str], tuple[int, ...]]:
    return lambda text: leds_of_text(text, count)


def _address(text: str) -> str:
    """`ipaddress` takes any text as the interface after a %, and a socket raises no OSError for some of it."""
    zone = text.partition("%")[2]
    if zone and not (len(zone) <= 15 and re.fullmatch(r"[\w-]+(\.[\w-]+)*", zone, re.ASCII)):
        raise ValueError("must name an interface after the %")
    return str(ipaddress.ip_address(text))


def _float(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
