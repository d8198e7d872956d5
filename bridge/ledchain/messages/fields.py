"""The values inside a message. Each reader returns a checked value or raises CommandError."""

import contextlib
import json
import math
import re
from collections.abc import Iterable
from typing import Any, NoReturn

from ledchain.color.palettes import MAX_COLORS, MIN_COLORS, PALETTES
from ledchain.color.values import fitted
from ledchain.effects.registry import EFFECTS, NAMES
from ledchain.errors import CommandError, is_one_line, quoted, suggestion
from ledchain.light.command import Switch
from ledchain.messages import spellings
from ledchain.messages.colors import any_color as any_color
from ledchain.messages.colors import color_temp as color_temp
from ledchain.messages.numbers import as_float
from ledchain.messages.numbers import number as number
from ledchain.messages.numbers import whole as whole

MAX_MESSAGE_BYTES = 1 << 20
MAX_TEMPLATE_LENGTH = 1 << 17  # Python's notation is read far more slowly than JSON
MAX_NAME_LENGTH = 100
MIN_MOVE_PER_S, MAX_MOVE_PER_S = 0.01, 10_000

_PYTHON_TOKEN = re.compile(
    r"""
    "(?:[^"\\]|\\.)*+"?
    | '(?P<text>(?:[^'\\]|\\.)*+)(?P<closed>')?
    | <[\w.|]++:\ (?P<enum>'\w*+'|\d++)>
    | True | False | None | [()]
    """,
    re.VERBOSE | re.DOTALL,
)
_ESCAPE_OR_QUOTE = re.compile(r'\\.|"')
_ESCAPE = re.compile(r"\\(?:x([0-9a-f]{2})|U(00(?:0[0-9a-f]|10)[0-9a-f]{4})|.)")
_AS_IN_JSON = {"\\'": "'", '"': '\\"'}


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
        if len(text) <= MAX_TEMPLATE_LENGTH:
            with contextlib.suppress(ValueError, RecursionError):
                return _JSON.decode(_PYTHON_TOKEN.sub(_json_token, _ESCAPE.sub(_json_escape, text)))
        raise CommandError(f"the message is not valid JSON: {error}") from None
    except ValueError:
        raise CommandError("the message has a number with too many digits") from None
    except RecursionError:
        raise CommandError("the message is nested too deeply") from None


def _json_escape(escape: re.Match[str]) -> str:
    """Python prints a no-break space or a new emoji with escapes that JSON does not have."""
    code = escape[1] or escape[2]
    return json.dumps(chr(int(code, 16)))[1:-1] if code else escape[0]


def _json_token(token: re.Match[str]) -> str:
    """JSON for a piece of Python's notation, which is what Home Assistant's templates print."""
    if token["closed"]:
        return '"' + _ESCAPE_OR_QUOTE.sub(lambda found: _AS_IN_JSON.get(found[0], found[0]), token["text"]) + '"'
    if token["enum"]:
        return token["enum"].replace("'", '"')
    return spellings.PYTHON_WORDS.get(token[0], token[0])


def folded(value: dict[str, Any]) -> dict[str, Any]:
    """The object with its keys in lower case and trimmed."""
    return {key.strip().lower(): item for key, item in value.items()}


def word(value: object) -> str:
    """A plain value as a word to look up; empty for any other."""
    return str(value).strip().lower() if isinstance(value, str | int | float) else ""


def switch(value: object, name: str = "state") -> Switch:
    if found := spellings.SWITCH_WORDS.get(word(value)):
        return found
    raise CommandError(f"{name} must be ON, OFF or TOGGLE, not {quoted(value)}")


def boolean(name: str, value: object) -> bool:
    found = spellings.SWITCH_WORDS.get(word(value))
    if found not in (Switch.ON, Switch.OFF):
        raise CommandError(f"{name} must be true or false, not {quoted(value)}")
    return found is Switch.ON


def move(name: str, value: object) -> float:
    """Units of brightness a second; 0 halts."""
    if word(value) in spellings.STOP_WORDS:
        return 0
    if not abs(rate := as_float(value)) <= MAX_MOVE_PER_S:
        choices = f'"alternate", "stop" or a number from -{MAX_MOVE_PER_S} to {MAX_MOVE_PER_S}'
        raise CommandError(f"{name} must be {choices}, not {quoted(value)}")
    return math.copysign(max(abs(rate), MIN_MOVE_PER_S), rate) if rate else 0


def items(name: str, value: object, most: int) -> list[object]:
    if not isinstance(value, list) or not 1 <= len(value) <= most:
        found = f"{len(value)}" if isinstance(value, list) else quoted(value)
        raise CommandError(f"{name} must be a list of 1 to {most} entries, not {found}")
    return value


def name(key: str, value: object, longest: int) -> str:
    """Text that somebody chose. A whole number will do."""
    text = str(value).strip() if type(value) in (str, int) else ""
    if not 0 < len(text) <= longest or not is_one_line(text):
        raise CommandError(f"{key} must be one line of 1 to {longest} characters, not {quoted(value)}")
    return text


def effect(value: object) -> int:
    if isinstance(value, str) and value in EFFECTS:
        return NAMES.index(value)
    if found := _named(value, EFFECTS):
        return NAMES.index(found)
    if _named(value, ("off", *spellings.NO_EFFECT_WORDS)):
        return 0
    raise CommandError(f"there is no effect {quoted(value)}: {suggestion(word(value), ('off', *EFFECTS))}")


def palette(value: object) -> str:
    """As in palettes.py."""
    if found := _named(value, PALETTES):
        return found
    if _named(value, spellings.NO_PALETTE_WORDS):
        return ""
    listed = value.split(",") if isinstance(value, str) and "," in value else value
    if not isinstance(listed, list):
        raise CommandError(f"there is no palette {quoted(value)}: {suggestion(word(value), PALETTES)}")
    if not MIN_COLORS <= len(listed) <= MAX_COLORS:
        raise CommandError(f"a palette has {MIN_COLORS} to {MAX_COLORS} colors, not {len(listed)}")
    rgbs = (fitted(any_color(color), 3, 1)[:3] for color in listed)
    return ",".join(f"#{bytes(rgb).hex()}" for rgb in rgbs)


def _named(value: object, names: Iterable[str]) -> str | None:
    joined = re.sub(r"[ _-]", "", word(value)).replace("colour", "color")
    return next((known for known in names if joined == known.replace("_", "").replace("colour", "color")), None)
