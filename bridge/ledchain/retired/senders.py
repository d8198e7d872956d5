"""The names of `ledchain.mqtt.senders`."""

from collections.abc import Set

from ledchain.messages.dialects.dialect import Message as Message
from ledchain.messages.dialects.known import SWITCH_KEYS as SWITCH_KEYS
from ledchain.messages.dialects.known import dialect_of
from ledchain.messages.dialects.readings import without_readings as without_readings
from ledchain.retired.spellings import DIALECTS, SENDERS, Sender


def recognise(given: Message, light_keys: Set[str]) -> Sender | None:
    dialect = dialect_of(given, light_keys)
    return SENDERS[DIALECTS.index(dialect)] if dialect in DIALECTS else None


def tidied(given: Message, sender: Sender | None) -> Message:
    """The message with each thing said once."""
    return DIALECTS[SENDERS.index(sender)].tidied(given) if sender in SENDERS else given
