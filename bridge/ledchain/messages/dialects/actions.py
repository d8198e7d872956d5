"""Keys that name an event or a call. One that is not understood may mean off, so it never switches anything on."""

from ledchain.errors import CommandError, quoted
from ledchain.messages import fields, spellings, sweeps
from ledchain.messages.dialects.dialect import Message
from ledchain.messages.dialects.known import ACTIONS
from ledchain.messages.numbers import as_float

KEYS = ("action", "service", "command")

_MANNERS = {"transition", *sweeps.KEYS, "fill", "only_changes"}
# Our keys that can light a dark LED whatever `state` says.
_RECALLS = ("snapshot", "preset", "preset_step")
_LIGHTING_ABOVE_ZERO = ("flash", "brightness_step_onoff", "brightness_move_onoff")


def meaning(value: object) -> str | None:
    """As a word of `state`; None for an action that is not understood."""
    word = fields.word(value) if isinstance(value, str) else ""
    return word if word in spellings.SWITCH_WORDS else ACTIONS.get(word)


def unknown(given: Message) -> Message:
    return {key: given[key] for key in KEYS if key in given and meaning(given[key]) is None}


def switching_nothing_on(command: Message, unknown_actions: Message) -> Message:
    """A command in our keys and without `state`, which would otherwise stand for ON."""
    if command.keys() <= _MANNERS or any(_lights(*said) for said in command.items()):
        key, value = next(iter(unknown_actions.items()))
        raise CommandError(f"{key} {quoted(value)} is not understood: use on, off or toggle, or give a state")
    return command if as_float(command.get("brightness")) == 0 else command | {"state": None}


def _lights(key: str, value: object) -> bool:
    if key in _LIGHTING_ABOVE_ZERO:
        return not as_float(value) <= 0 and fields.word(value) not in spellings.STOP_WORDS
    return key in _RECALLS
