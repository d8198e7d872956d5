"""Which device a message comes from, and what its whole state messages repeat or leave unused."""

import math
import re
from collections.abc import Set
from typing import Any

from ledchain.color.values import MIN_KELVIN, Color
from ledchain.errors import CommandError
from ledchain.messages import colors, fields, spellings
from ledchain.messages.numbers import as_float, number, whole
from ledchain.messages.spellings import Sender

Message = dict[str, Any]

SWITCH_KEYS = {"state", *(key for key, spelling in spellings.KEYS.items() if spelling.means == "state")}


def without_readings(given: Message) -> Message:
    """Leave out keys that can speak of light, but here give watts, degrees or some event."""
    switches = given.keys() & SWITCH_KEYS
    plain_switches = switches.difference(spellings.POWER_KEYS, spellings.EVENT_KEYS)
    metered = bool(plain_switches) or not given.keys().isdisjoint(spellings.METER_KEYS)
    kept = dict(given)
    for key, value in given.items():
        if key in spellings.POWER_KEYS and not math.isnan(as_float(value)):
            if metered or fields.word(value) not in spellings.POWER_NUMBERS:
                del kept[key]
            else:
                kept[key] = spellings.POWER_NUMBERS[fields.word(value)]
        elif key in spellings.POWER_KEYS:
            if plain_switches and fields.word(value) not in spellings.SWITCH_WORDS:
                del kept[key]
        elif key in spellings.EVENT_KEYS:
            if plain_switches or not isinstance(value, str) or fields.word(value) not in spellings.SWITCH_WORDS:
                del kept[key]
        elif key in spellings.THERMOMETER_KEYS and not as_float(value) >= MIN_KELVIN:
            del kept[key]
    return kept


def recognise(given: Message, light_keys: Set[str]) -> Sender | None:
    for sender in spellings.SENDERS:
        marked = any(
            all(key in given and isinstance(given[key], kind) for key, kind in mark.items()) for mark in sender.marks
        )
        if marked and light_keys.isdisjoint(given.keys() - sender.keys):
            return sender
    return None


def tidied(given: Message, sender: Sender | None) -> Message:
    """The message with each thing said once."""
    if sender is spellings.SHELLY:
        unused = spellings.SHELLY_UNUSED_IN_MODE.get(fields.word(given.get("mode")), ())
        return {key: value for key, value in given.items() if key not in unused}
    if sender is spellings.WLED and "tt" in given:  # the fade of this one command, before the standing one
        return {key: value for key, value in given.items() if key != "transition"}
    if sender is spellings.TASMOTA:
        return _tasmota(dict(given))
    return given


def _tasmota(given: Message) -> Message:
    if "speed" in given and "fade" not in given:
        raise CommandError("Speed is taken only with Fade: use transition, in seconds")
    speed = given.pop("speed", 1)  # of its fades, not of an effect
    if fields.boolean("Fade", given.pop("fade", False)):
        given["transition"] = number("Speed", speed, 1, 40) / spellings.TASMOTA_SPEEDS_PER_SECOND
    if "dimmer" in given and "color" in given:
        if "channel" in given or "hsbcolor" in given:
            _tasmota_report(given)
        elif max(color := colors.any_color(given["color"], channels=4)):
            given["color"] = colors.at_full(color)
    elif "channel" in given:
        raise CommandError("'channel' is not taken: use color")
    return given


def _tasmota_report(given: Message) -> None:
    """Color has each die's level, dimmed already. It tells which of HSBColor and CT, both always there, shows."""
    dies = _dies(given.pop("color"))
    rgb, whites = (dies[:3], dies[3:]) if len(dies) >= 3 else ([], dies)
    hsb, mireds = given.pop("hsbcolor", None), given.pop("ct", None)
    given.pop("white", None)
    if len(whites) == 2 and any(whites):
        if any(rgb):
            raise CommandError("Color has both a colour and a white lit: send HSBColor or CT")
        if mireds is not None:
            given["ct"] = mireds
    elif any(rgb) and not any(whites) and hsb is not None:
        given["color"], _ = colors.shade(colors.in_form("HSBColor", "hsv", hsb))
    elif rgb and any(dies):
        given["color"] = colors.at_full(Color(*dies[:4]))


def _dies(value: object) -> list[int]:
    if re.fullmatch(r"([0-9a-f]{2}){1,5}", text := fields.word(value)):
        return list(bytes.fromhex(text))
    return [whole("Color", die, 0, 255) for die in fields.items("Color", colors.split(text), 5)]
