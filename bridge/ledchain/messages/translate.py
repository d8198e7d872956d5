"""A message in any spelling as one in our own keys. Nothing in it that speaks of light is dropped."""

import difflib
import functools
from typing import Any

from ledchain.color.values import MAX_KELVIN, MIN_KELVIN
from ledchain.errors import CommandError, quoted, suggestion
from ledchain.light.command import MAX_TRANSITION_S
from ledchain.messages import colors, fields, numbers, senders, spellings
from ledchain.messages.senders import Message
from ledchain.messages.spellings import Spelling

_MAX_KEYS_TO_SPELL_CHECK = 100
_WHITES_AGREE_MIREDS = 1
_CHANNELS_AGREE = 3
_GATHERED = {"/".join(parts): parts for parts in spellings.LOOSE_COLORS}


def present(message: Message) -> Message:
    """The message with its keys folded, and without its nulls."""
    return {
        key: value
        for key, value in fields.folded(message).items()
        if value is not None and (value != spellings.TEMPLATE_NULL or key in ("state", "effect"))
    }


def translated(message: Message, own_keys: frozenset[str], channels: int) -> Message:
    """Only own keys are left, and the only null is that of `state`."""
    given = present(message)
    for wrapper in spellings.WRAPPERS:
        if isinstance(given.get(wrapper), dict):
            given = present(given.pop(wrapper)) | given
    given = senders.without_readings(given)
    sender = senders.recognise(given, own_keys | spellings.KEYS.keys())
    given = _with_color_gathered(senders.tidied(given, sender))

    said: dict[str, Message] = {}  # by our key, then by the sender's
    for key, value in given.items():
        if key in own_keys or key == "color_mode":
            spelling = Spelling(key, _senders_unit(sender, key, value))
        elif key in _GATHERED:
            spelling = Spelling("color")
        elif key in spellings.KEYS:
            spelling = spellings.KEYS[key]
        else:
            _refuse_if_of_light(key, value, own_keys, spell_check=len(given) <= _MAX_KEYS_TO_SPELL_CHECK)
            continue
        # Colours are read once one is chosen: the others may hold anything.
        is_color = spelling.means in ("color", "color_temp")
        said.setdefault(spelling.means, {})[key] = value if is_color else _converted(key, value, spelling)
    _choose_color(said)
    result = {key: _agreed(key, values, channels) for key, values in said.items()}
    if fields.folded(message).get("state", "") is None:
        result.setdefault("state", None)
    return result


def _senders_unit(sender: spellings.Sender | None, key: str, value: object) -> str:
    unit = sender.units.get(key, "") if sender else ""
    return "" if unit == "percent" and numbers.as_float(value) > 100 else unit  # no percentage, so it is as ours


def _converted(name: str, value: Any, spelling: Spelling) -> object:
    if spelling.means == "state":
        return fields.switch(value, name).value
    if spelling.unit == "percent":
        return numbers.level_of_percent(name, value, -100 if spelling.means == "brightness_step" else 0)
    if spelling.unit == "kelvin":
        return numbers.number(name, value, MIN_KELVIN, MAX_KELVIN)
    if per_second := spellings.UNITS_PER_SECOND.get(spelling.unit):
        return numbers.number(name, value, 0, MAX_TRANSITION_S * per_second) / per_second
    if spelling.unit:
        return colors.in_form(name, spelling.unit, value)
    return value


def _with_color_gathered(given: Message) -> Message:
    """Keys such as red, green and blue, as one colour."""
    given = dict(given)
    if "white" in given and isinstance(given.get("rgb"), list):
        given["rgbw"] = [*given.pop("rgb"), given.pop("white")]
    for name, parts in _GATHERED.items():
        if all(part in given for part in parts):
            whites = [key for key in ("white", "w") if key in given and len(parts) == 3]
            given[name] = {part: given.pop(part) for part in (*parts, *whites[:1])}
    return given


def _choose_color(said: dict[str, Message]) -> None:
    """A state message has its colour in several forms, some stale. `color_mode` names the one that counts."""
    mode = fields.word(next(iter(said.pop("color_mode", {}).values()), ""))
    if "color" in said and "color_temp" in said:
        if mode in spellings.WHITE_MODES:
            del said["color"]
        elif mode in spellings.COLOR_MODES:
            del said["color_temp"]
        else:
            both = f"{next(iter(said['color']))} or {next(iter(said['color_temp']))}"
            raise CommandError(f"a command takes {both}, not both, unless color_mode chooses")
    forms = said.get("color", {})
    if in_mode := [key for key in forms if spellings.KEYS.get(key) == Spelling("color", mode) and mode]:
        said["color"] = forms = {key: forms[key] for key in in_mode}
    if isinstance(parts := forms.get("color"), dict) and mode in ("hs", "xy"):
        stale = ("x", "y") if mode == "hs" else ("h", "s", "hue", "saturation")
        if len(current := {key: part for key, part in present(parts).items() if key not in stale}) >= 2:
            forms["color"] = current
    for key in ("color", "color_temp"):
        for name, value in said.get(key, {}).items():
            said[key][name] = _converted(name, value, spellings.KEYS.get(name, Spelling(key)))


def _agreed(key: str, values: Message, channels: int) -> object:
    """The value of something that a message may say more than once."""
    first = key if key in values else next(iter(values))
    for other in values:
        if other != first and not _same(key, values[first], values[other], channels):
            raise CommandError(f"{first} and {other} disagree: send one of them")
    return values[first]


def _same(key: str, one: object, other: object, channels: int) -> bool:
    if key in ("brightness", "brightness_step"):
        return numbers.same_level(numbers.level(key, one, -255), numbers.level(key, other, -255))
    if key == "color_temp":
        mireds = [1e6 / colors.color_temp(value).kelvin for value in (one, other)]
        return abs(mireds[0] - mireds[1]) <= _WHITES_AGREE_MIREDS
    if key == "color":
        pairs = zip(colors.any_color(one, channels), colors.any_color(other, channels), strict=True)
        return all(abs(first - second) <= _CHANNELS_AGREE for first, second in pairs)
    return one == other or numbers.as_float(one) == numbers.as_float(other)


def _refuse_if_of_light(key: str, value: object, own_keys: frozenset[str], spell_check: bool) -> None:
    if key in spellings.IDLE and value == spellings.IDLE[key]:
        return
    if key in spellings.REFUSED:
        raise CommandError(f"{quoted(key)} is not taken: {spellings.REFUSED[key]}")
    if spellings.SETTING_WORDS.search(key):
        return
    if spellings.LIGHT_WORDS.search(key) or (spell_check and _is_slip(key[:60], own_keys)):
        raise CommandError(f"{quoted(key)} is not taken: {suggestion(key, sorted(own_keys))}")


@functools.lru_cache(maxsize=256)
def _is_slip(key: str, own_keys: frozenset[str]) -> bool:
    # Short keys are too near to everyday words: state to "stats", speed to "seed".
    return bool(difflib.get_close_matches(key, [own for own in own_keys if len(own) > 5], cutoff=0.85))
