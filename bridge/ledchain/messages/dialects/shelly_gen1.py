"""Shelly's first generation: the bulbs, the dimmers and the RGBW2."""

from ledchain.messages import fields
from ledchain.messages.dialects.dialect import Dialect, Message, Spelling, without

# A whole state has the values of both modes.
UNUSED_IN_MODE = {"color": ("brightness", "temp"), "white": ("gain", "red", "green", "blue", "white")}


def _tidied(given: Message) -> Message:
    given = without(given, *UNUSED_IN_MODE.get(fields.word(given.get("mode")), ()))
    if "temp" in given and "red" not in given:
        return without(given, "white")  # a Duo has no white die to set: this is `temp` again, as 0 to 100
    return given


DIALECT = Dialect(
    keys={
        "turn": Spelling("state"),
        "ison": Spelling("state"),
        "gain": Spelling("brightness", "percent"),
        "temp": Spelling("color_temp", "kelvin"),
    },
    refused={"timer": "send OFF when the time is up"},
    idle={"timer": (0,)},
    marks=({"turn": object}, {"ison": object}, {"gain": object}, {"mode": "white"}, {"white": object, "temp": object}),
    also_uses=("brightness", "effect", "transition", "power"),
    units={"brightness": "percent", "transition": "ms"},
    tidied=_tidied,
)
