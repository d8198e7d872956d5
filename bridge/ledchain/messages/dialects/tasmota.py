"""Tasmota's light commands, and its reports on `RESULT` and `STATE`."""

import re

from ledchain.color.values import AnyColor, Color
from ledchain.errors import CommandError
from ledchain.messages import colors, fields
from ledchain.messages.dialects.dialect import EMPTY, Dialect, Message, Spelling, without
from ledchain.messages.numbers import number, whole

POWER_NUMBERS = {"0": "off", "1": "on", "2": "toggle"}
SPEEDS_PER_SECOND = 2


def _tidied(message: Message) -> Message:
    given = dict(message)
    if "speed" in given and "fade" not in given:
        raise CommandError("Speed is taken only with Fade: use transition, in seconds")
    speed = given.pop("speed", 1)  # of its fades, not of an effect
    if fields.boolean("Fade", given.pop("fade", False)):
        given["transition"] = number("Speed", speed, 1, 40) / SPEEDS_PER_SECOND
    if "dimmer" in given and "color" in given:
        if "channel" in given or "hsbcolor" in given:
            _choose_reported_color(given)
        elif max(color := colors.any_color(given["color"], channels=4)):
            given["color"] = colors.at_full(color)
    elif given.get("channel", "") not in EMPTY:
        raise CommandError("'channel' is not taken: use color")
    return given


def _choose_reported_color(given: Message) -> None:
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
        given["color"] = _hue_and_saturation(hsb)
    elif rgb and any(dies):
        given["color"] = colors.at_full(Color(*dies[:4]))


def _hue_and_saturation(hsb: object) -> AnyColor:
    """Dimmer has the brightness. With it, "30,1,1" could be taken for fractions."""
    parts = colors.in_form("HSBColor", "hsv", hsb)
    return colors.shade(without(parts, "v") if isinstance(parts, dict) else parts)[0]


def _dies(value: object) -> list[int]:
    if re.fullmatch(r"([0-9a-f]{2}){1,5}", text := fields.word(value)):
        return list(bytes.fromhex(text))
    return [whole("Color", die, 0, 255) for die in fields.items("Color", colors.split(text), 5)]


DIALECT = Dialect(
    keys={
        "power": Spelling("state"),
        "power1": Spelling("state"),
        "dimmer": Spelling("brightness", "percent"),
        "hsbcolor": Spelling("color", "hsv"),
        "ct": Spelling("color_temp"),
        "scheme": Spelling("effect"),
    },
    refused={"fade": "use transition, in seconds"},
    marks=({"power": str}, {"power1": str}, {"dimmer": object}, {"hsbcolor": object}),
    also_uses=("color", "speed"),
    tidied=_tidied,
)
