"""What any lamp's whole state carries along, and does not ask for."""

from collections.abc import Set

from ledchain.errors import CommandError
from ledchain.light.command import Switch
from ledchain.messages import fields
from ledchain.messages.dialects import actions
from ledchain.messages.dialects.dialect import EMPTY, Message, without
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


def without_resting_effect(command: Message) -> Message:
    """A lamp that is off still names its effect. If we have no such effect, the light goes off all the same."""
    if command.get("state") == Switch.OFF.value and "effect" in command:
        try:
            fields.effect(command["effect"])
        except CommandError:
            return without(command, "effect")
    return command


def _is_blank(value: object) -> bool:
    return value in EMPTY or (isinstance(value, dict) and all(part is None for part in value.values()))
