"""Keys that can speak of light, but may as well give watts, degrees or some event."""

import math

from ledchain.color.values import MIN_KELVIN
from ledchain.messages import fields, spellings
from ledchain.messages.dialects import actions
from ledchain.messages.dialects.dialect import Message
from ledchain.messages.dialects.known import SWITCH_KEYS
from ledchain.messages.dialects.tasmota import POWER_NUMBERS
from ledchain.messages.numbers import as_float

POWER_KEYS = ("power", "power1", "output", "switch")  # may be a reading instead, such as watts
METER_KEYS = ("voltage", "current", "energy", "overpower")
THERMOMETER_KEYS = ("temp", "temperature")  # count only where they are high enough to be kelvin


def without_readings(given: Message) -> Message:
    plain_switches = (given.keys() & SWITCH_KEYS).difference(POWER_KEYS, actions.KEYS)
    metered = bool(plain_switches) or not given.keys().isdisjoint(METER_KEYS)
    kept = dict(given)
    for key, value in given.items():
        if key in POWER_KEYS and not math.isnan(as_float(value)):
            if metered or fields.word(value) not in POWER_NUMBERS:
                del kept[key]
            else:
                kept[key] = POWER_NUMBERS[fields.word(value)]
        elif key in POWER_KEYS:
            if plain_switches and fields.word(value) not in spellings.SWITCH_WORDS:
                del kept[key]
        elif key in actions.KEYS:
            if not plain_switches and (word := actions.meaning(value)):
                kept[key] = word
            else:
                del kept[key]
        elif key in THERMOMETER_KEYS and not as_float(value) >= MIN_KELVIN:
            del kept[key]
    return kept
