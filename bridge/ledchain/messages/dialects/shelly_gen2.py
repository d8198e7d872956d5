"""Shelly's second generation and later: a light component's status, and the parameters of its `Set`."""

from ledchain.messages import fields
from ledchain.messages.dialects.dialect import Dialect, Message, Spelling, present, without

UNUSED_IN_MODE = {"rgb": "ct", "cct": "rgb"}  # a bulb with both reports both


def _unwrapped(given: Message) -> Message:
    """During a fade, a status has the levels of the moment, and in `transition` those it is going to."""
    fade = given.get("transition")
    if not isinstance(fade, dict) or not isinstance(target := fade.get("target"), dict):
        return given
    return without(given, "transition") | present(target | {"transition_duration": fade.get("duration")})


def _tidied(given: Message) -> Message:
    if "rgb" in given and "ct" in given and (unused := UNUSED_IN_MODE.get(fields.word(given.get("mode")))):
        return without(given, unused)
    return given


DIALECT = Dialect(
    keys={
        "on": Spelling("state"),
        "output": Spelling("state"),
        "rgb": Spelling("color", "rgb"),
        "ct": Spelling("color_temp"),
        "transition_duration": Spelling("transition"),
    },
    refused={"toggle_after": "send OFF when the time is up"},
    idle={"toggle_after": (0,)},
    unwrapped=_unwrapped,
    marks=({"output": bool}, {"id": int}, {"transition_duration": object}),
    also_uses=("brightness", "temperature"),
    units={"brightness": "percent"},
    tidied=_tidied,
)
