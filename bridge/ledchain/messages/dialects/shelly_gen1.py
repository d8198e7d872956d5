"""Shelly's first generation: the bulbs, the dimmers and the RGBW2."""

from ledchain.messages import fields
from ledchain.messages.dialects.dialect import Dialect, Message, Spelling, without

# A whole state has the values of both modes.
UNUSED_IN_MODE = {"color": ("brightness", "temp"), "white": ("gain", "red", "green", "blue", "white")}


def _tidied(given: Message) -> Message:
    return without(given, *UNUSED_IN_MODE.get(fields.word(given.get("mode")), ()))


DIALECT = Dialect(
    keys={
        "turn": Spelling("state"),
        "ison": Spelling("state"),
        "gain": Spelling("brightness", "percent"),
        "temp": Spelling("color_temp", "kelvin"),
    },
    refused={"timer": "send OFF when the time is up"},
    idle={"timer": 0},
    marks=({"turn": object}, {"ison": object}, {"gain": object}, {"mode": "white"}, {"white": object, "temp": object}),
    also_uses=("brightness", "effect", "transition", "power"),
    units={"brightness": "percent", "transition": "ms"},
    tidied=_tidied,
)
