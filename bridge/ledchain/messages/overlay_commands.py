"""Messages on `overlay/set`. One is taken whole, or raises CommandError."""

import difflib
import itertools
from typing import Any, NamedTuple

from ledchain.chain import Chain
from ledchain.effects.registry import NAMES
from ledchain.errors import CommandError, quoted
from ledchain.light.command import Switch
from ledchain.light.overlay import DEFAULT_PRIORITY, MAX_DURATION_S, MAX_ID_LENGTH, Overlay
from ledchain.messages import colors, commands, fields, numbers
from ledchain.messages.translate import present

DEFAULT_ID = "default"

_OWN_KEYS = (
    *("id", "clear", "light", "leds", "start", "duration", "priority", "in_sleep", "value", "from", "background"),
    "reply_id",
)
_MAX_KEYS_TO_SPELL_CHECK = 100
_LOOK_KEYS = ("color", "color_temp", "brightness", "effect", "speed", "palette", "transition")


class Clear(NamedTuple):
    id: str | None  # None clears all
    transition_s: float | None


def overlay_command(message: object, chain: Chain) -> Overlay | Clear:
    given, channels = present(message) if isinstance(message, dict) else {}, chain.spec.chip.channels
    if not isinstance(message, dict) or given.keys().isdisjoint({*_OWN_KEYS, *_LOOK_KEYS} - {"reply_id"}):
        raise CommandError('an overlay is an object, such as {"id": "door", "color": "red", "duration": 10}')
    others = {key: value for key, value in given.items() if key not in _OWN_KEYS}
    look = commands.look_command(others, _LOOK_KEYS, channels)
    for key in itertools.islice(others, _MAX_KEYS_TO_SPELL_CHECK):
        if close := difflib.get_close_matches(key[:60], _OWN_KEYS, n=1, cutoff=0.82):
            raise CommandError(f"{quoted(key)} is not taken: did you mean {close[0]!r}?")
    if fields.boolean("clear", given.get("clear", False)):
        if "id" not in given and fields.folded(message).keys() & {"id", "light", "leds"}:
            raise CommandError("clear takes an id, or nothing at all to clear every overlay")
        return Clear(_id(given["id"]) if "id" in given else None, look.transition_s)
    if "value" not in given and (stray := given.keys() & {"from", "background"}):
        raise CommandError(f"{min(stray)} belongs to a gauge: give a value too")
    return Overlay(
        id=_id(given.get("id", DEFAULT_ID)),
        leds=commands.chosen_leds(given, chain),
        color=look.color,
        brightness=0 if look.switch is Switch.OFF else look.brightness or 255,
        effect=NAMES[look.effect or 0],
        speed=look.speed or 1,
        palette=look.palette or "",
        duration_s=_number(given, "duration", 0.01, MAX_DURATION_S),
        priority=fields.whole("priority", given.get("priority", DEFAULT_PRIORITY), 0, 100),
        value=_percent(given, "value"),
        from_value=_percent(given, "from"),
        background=colors.any_color(given["background"], channels) if "background" in given else None,
        transition_s=look.transition_s or 0,
        in_sleep=fields.boolean("in_sleep", given.get("in_sleep", False)),
    )


def _id(value: object) -> str:
    return fields.name("id", value, MAX_ID_LENGTH)


def _number(given: dict[str, Any], key: str, low: float, high: float) -> float | None:
    return fields.number(key, given[key], low, high) if key in given else None


def _percent(given: dict[str, Any], key: str) -> float | None:
    return numbers.held(key, given[key], 0, 100) if key in given else None
