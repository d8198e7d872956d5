"""A message in any spelling as one in our own keys. Nothing in it that asks something of the light is dropped."""

from typing import Any

from ledchain.color.values import MAX_KELVIN, MIN_KELVIN, with_two_whites
from ledchain.errors import CommandError
from ledchain.light.command import MAX_TRANSITION_S
from ledchain.messages import colors, fields, numbers, spellings
from ledchain.messages.dialects import actions, common, known, leftovers, readings, whole_states
from ledchain.messages.dialects.dialect import UNITS_PER_SECOND, Dialect, Message, Spelling
from ledchain.messages.dialects.dialect import present as present

_MAX_KEYS_TO_SPELL_CHECK = 100
_WHITES_AGREE_MIREDS = 1
_CHANNELS_AGREE = 3
_GATHERED = {"/".join(parts): parts for parts in common.LOOSE_COLORS}


def translated(message: Message, own_keys: frozenset[str], channels: int) -> Message:
    """Only own keys are left, and the only null is that of `state`."""
    light_keys = own_keys | known.KEYS.keys()
    given = known.unwrapped(present(message))
    unknown_actions = actions.unknown(given)
    given = readings.without_readings(given)
    if is_state := whole_states.is_one(given, own_keys):
        given = whole_states.without_blanks(given, light_keys)
    dialect = known.dialect_of(given, light_keys)
    given = _with_color_gathered(dialect.tidied(given))
    said = _by_own_key(given, dialect, own_keys, is_state)
    _choose_color(said)
    result = {key: _agreed(key, values, channels) for key, values in said.items()}
    if is_state:
        result = whole_states.without_resting_effect(result)
    if unknown_actions and "state" not in result:
        result = actions.switching_nothing_on(result, unknown_actions)
    if fields.folded(message).get("state", "") is None:
        result.setdefault("state", None)
    return result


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


def _by_own_key(given: Message, dialect: Dialect, own_keys: frozenset[str], is_state: bool) -> dict[str, Message]:
    """The values in our units: by our key, then by the sender's."""
    said: dict[str, Message] = {}
    spell_check = len(given) <= _MAX_KEYS_TO_SPELL_CHECK
    for key, value in given.items():
        if key in own_keys or key == "color_mode":
            spelling = Spelling(key, _unit(dialect, key, value))
        elif key in _GATHERED:
            spelling = Spelling("color")
        elif key in known.KEYS:
            spelling = known.KEYS[key]
        else:
            leftovers.refuse_if_request(key, value, own_keys, in_state=is_state, spell_check=spell_check)
            continue
        # Colours are read once one is chosen: the others may hold anything.
        is_color = spelling.means in ("color", "color_temp")
        said.setdefault(spelling.means, {})[key] = value if is_color else _converted(key, value, spelling)
    return said


def _unit(dialect: Dialect, key: str, value: object) -> str:
    unit = dialect.units.get(key, "")
    return "" if unit == "percent" and numbers.as_float(value) > 100 else unit  # no percentage, so it is as ours


def _converted(name: str, value: Any, spelling: Spelling) -> object:
    if spelling.means == "state":
        return fields.switch(value, name).value
    if spelling.unit == "percent":
        return numbers.level_of_percent(name, value, -100 if spelling.means == "brightness_step" else 0)
    if spelling.unit == "kelvin":
        return numbers.number(name, value, MIN_KELVIN, MAX_KELVIN)
    if per_second := UNITS_PER_SECOND.get(spelling.unit):
        return numbers.number(name, value, 0, MAX_TRANSITION_S * per_second) / per_second
    if spelling.unit:
        return colors.in_form(name, spelling.unit, value)
    return value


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
    if in_mode := [key for key in forms if known.KEYS.get(key) == Spelling("color", mode) and mode]:
        said["color"] = forms = {key: forms[key] for key in in_mode}
    if isinstance(parts := forms.get("color"), dict) and mode in ("hs", "xy"):
        stale = ("x", "y") if mode == "hs" else ("h", "s", "hue", "saturation")
        if len(current := {key: part for key, part in present(parts).items() if key not in stale}) >= 2:
            forms["color"] = current
    for key in ("color", "color_temp"):
        for name, value in said.get(key, {}).items():
            said[key][name] = _converted(name, value, known.KEYS.get(name, Spelling(key)))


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
        both = [colors.any_color(value, channels) for value in (one, other)]
        pairs = zip(*(map(with_two_whites, both) if channels == 5 else both), strict=True)
        return all(abs(first - second) <= _CHANNELS_AGREE for first, second in pairs)
    return one == other or numbers.as_float(one) == numbers.as_float(other)
