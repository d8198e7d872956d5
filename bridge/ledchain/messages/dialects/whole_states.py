"""What any lamp's whole state carries along, and does not ask for."""

from collections.abc import Set

from ledchain.messages.dialects import actions
from ledchain.messages.dialects.dialect import EMPTY, Message
from ledchain.messages.dialects.known import SWITCH_KEYS

_ROUTING_KEYS = ("light", "reply_id")


def is_one(given: Message, own_keys: Set[str]) -> bool:
    """A whole state says on or off, and has keys that are not ours."""
    keys = set(given).difference(actions.KEYS, _ROUTING_KEYS)
    return not keys.isdisjoint(SWITCH_KEYS) and not keys <= own_keys


def without_blanks(given: Message, light_keys: Set[str]) -> Message:
    """A lamp reports what it has no value for as empty. An empty switch stays: without it the rest stands for ON."""
    return {
        key: value
        for key, value in given.items()
        if key in SWITCH_KEYS or key not in light_keys or not _is_blank(value)
    }


def _is_blank(value: object) -> bool:
    return value in EMPTY or (isinstance(value, dict) and all(part is None for part in value.values()))
