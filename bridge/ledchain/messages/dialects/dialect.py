"""What a sender's file says of it."""

from collections.abc import Callable, Mapping, Set
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ledchain.messages import fields, spellings

Message = dict[str, Any]

EMPTY: tuple[object, ...] = ("", [], {})
UNITS_PER_SECOND = {"tenths": 10, "ms": 1000}


class Spelling(NamedTuple):
    means: str  # our key
    unit: str = ""  # or, of a colour, its form; empty where the value is as in our key


def _unchanged(given: Message) -> Message:
    return given


@dataclass(frozen=True, kw_only=True)
class Dialect:
    """Keys and words are in lower case. The two functions leave their argument as it is."""

    # These hold in any message, since people mix spellings.
    keys: Mapping[str, Spelling]
    actions: Mapping[str, str] = field(default_factory=dict)  # its events and calls that mean on, off or toggle
    refused: Mapping[str, str] = field(default_factory=dict)  # keys that speak of light, with what to use
    idle: Mapping[str, tuple[object, ...]] = field(default_factory=dict)  # values with which they ask for nothing
    unwrapped: Callable[[Message], Message] = _unchanged  # brings nested keys to the top

    # How its messages are known: by all the keys of one mark, and by no light keys but its own and these.
    marks: tuple[Mapping[str, type | str], ...] = ()  # each key with its value's type, or its very word
    also_uses: tuple[str, ...] = ()

    # These hold only in a message that is known as its own.
    units: Mapping[str, str] = field(default_factory=dict)  # of our keys
    tidied: Callable[[Message], Message] = _unchanged  # leaves each thing said once

    def sent(self, given: Message, light_keys: Set[str]) -> bool:
        marked = any(all(_fits(given.get(key), wanted) for key, wanted in mark.items()) for mark in self.marks)
        return marked and light_keys.isdisjoint(given.keys() - self.keys.keys() - set(self.also_uses))


def _fits(value: object, wanted: type | str) -> bool:
    return fields.word(value) == wanted if isinstance(wanted, str) else value is not None and isinstance(value, wanted)


def present(message: Message) -> Message:
    """The message with its keys folded, and without its nulls."""
    return {
        key: value
        for key, value in fields.folded(message).items()
        if value is not None and (value != spellings.TEMPLATE_NULL or key in ("state", "effect"))
    }


def without(given: Message, *keys: str) -> Message:
    return {key: value for key, value in given.items() if key not in keys}
