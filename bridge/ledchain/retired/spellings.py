"""The names of `ledchain.mqtt.spellings`."""

from collections.abc import Mapping
from typing import NamedTuple

from ledchain.messages.dialects import actions, known, shelly_gen1, shelly_gen2, tasmota, wled
from ledchain.messages.dialects.common import LOOSE_COLORS as LOOSE_COLORS
from ledchain.messages.dialects.dialect import UNITS_PER_SECOND as UNITS_PER_SECOND
from ledchain.messages.dialects.dialect import Dialect
from ledchain.messages.dialects.dialect import Spelling as Spelling
from ledchain.messages.dialects.home_assistant import WRAPPERS as WRAPPERS
from ledchain.messages.dialects.known import KEYS as KEYS
from ledchain.messages.dialects.known import REFUSED as REFUSED
from ledchain.messages.dialects.leftovers import LIGHT_WORDS as LIGHT_WORDS
from ledchain.messages.dialects.leftovers import SETTING_WORDS as SETTING_WORDS
from ledchain.messages.dialects.readings import METER_KEYS as METER_KEYS
from ledchain.messages.dialects.readings import POWER_KEYS as POWER_KEYS
from ledchain.messages.dialects.readings import THERMOMETER_KEYS as THERMOMETER_KEYS
from ledchain.messages.dialects.tasmota import POWER_NUMBERS as POWER_NUMBERS
from ledchain.messages.spellings import COLOR_FORMS as COLOR_FORMS
from ledchain.messages.spellings import COLOR_MODES as COLOR_MODES
from ledchain.messages.spellings import COLOR_PARTS as COLOR_PARTS
from ledchain.messages.spellings import HUE_PARTS as HUE_PARTS
from ledchain.messages.spellings import NO_EFFECT_WORDS as NO_EFFECT_WORDS
from ledchain.messages.spellings import NO_PALETTE_WORDS as NO_PALETTE_WORDS
from ledchain.messages.spellings import PYTHON_WORDS as PYTHON_WORDS
from ledchain.messages.spellings import STOP_WORDS as STOP_WORDS
from ledchain.messages.spellings import SWITCH_WORDS as SWITCH_WORDS
from ledchain.messages.spellings import TEMPLATE_NULL as TEMPLATE_NULL
from ledchain.messages.spellings import WHITE_MIREDS as WHITE_MIREDS
from ledchain.messages.spellings import WHITE_MODES as WHITE_MODES


class Sender(NamedTuple):
    """A device that uses our keys in units of its own. It is known by a mark, and by using only its own keys."""

    marks: tuple[Mapping[str, type], ...]
    keys: tuple[str, ...]
    units: Mapping[str, str]


def _sender(dialect: Dialect) -> Sender:
    # A Sender's marks hold types alone.
    marks = [{key: kind for key, kind in mark.items() if isinstance(kind, type)} for mark in dialect.marks]
    return Sender(
        tuple(mark for mark in marks if mark in dialect.marks), (*dialect.keys, *dialect.also_uses), dialect.units
    )


DIALECTS = (shelly_gen1.DIALECT, shelly_gen2.DIALECT, wled.DIALECT, tasmota.DIALECT)
SENDERS = tuple(map(_sender, DIALECTS))
SHELLY, SHELLY_GEN2, WLED, TASMOTA = SENDERS
IDLE = {key: values[0] for key, values in known.IDLE.items()}
EVENT_KEYS = actions.KEYS
SHELLY_UNUSED_IN_MODE = shelly_gen1.UNUSED_IN_MODE
TASMOTA_SPEEDS_PER_SECOND = tasmota.SPEEDS_PER_SECOND
