"""Every dialect, and their tables as one."""

from collections.abc import Set

from ledchain.messages.dialects import common, home_assistant, shelly_gen1, shelly_gen2, tasmota, wled, zigbee2mqtt
from ledchain.messages.dialects.dialect import Dialect, Message

# Where a message could be from two, the first has it.
DIALECTS = (
    home_assistant.DIALECT,
    zigbee2mqtt.DIALECT,
    shelly_gen1.DIALECT,
    shelly_gen2.DIALECT,
    wled.DIALECT,
    tasmota.DIALECT,
    common.DIALECT,
)

KEYS = {key: spelling for dialect in DIALECTS for key, spelling in dialect.keys.items()}
ACTIONS = {action: word for dialect in DIALECTS for action, word in dialect.actions.items()}
REFUSED = {key: advice for dialect in DIALECTS for key, advice in dialect.refused.items()}
IDLE = {key: values for dialect in DIALECTS for key, values in dialect.idle.items()}
SWITCH_KEYS = {"state", *(key for key, spelling in KEYS.items() if spelling.means == "state")}


def unwrapped(given: Message) -> Message:
    for dialect in DIALECTS:
        given = dialect.unwrapped(given)
    return given


def dialect_of(given: Message, light_keys: Set[str]) -> Dialect:
    """The common one, which has no units of its own, where no sender is known."""
    return next((dialect for dialect in DIALECTS if dialect.sent(given, light_keys)), common.DIALECT)
