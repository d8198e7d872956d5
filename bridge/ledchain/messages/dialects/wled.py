"""The state object of WLED's JSON API."""

from ledchain.errors import CommandError, quoted
from ledchain.light.command import Switch
from ledchain.messages import fields, numbers
from ledchain.messages.dialects.dialect import EMPTY, Dialect, Message, Spelling, present, without

_MAX_SEGMENTS = 256  # an id is one byte
_EFFECT_SETTINGS = ("sx", "ix", "pal")


def _tidied(given: Message) -> Message:
    if "tt" in given:  # the fade of this one command, before the standing one
        given = without(given, "transition")
    if isinstance(nightlight := given.get("nl"), dict) and not nightlight.get("on"):
        given = without(given, "nl")
    if given.get("seg", "") in EMPTY:
        return given
    if "mainseg" in given:  # a whole state, in which these only name what the segments show
        given = without(given, "ps", "pl")
    look = _common_look(given)
    message = without(given, "seg") | look | _in_series(given, look)
    if numbers.as_float(look.get("fx", 0)) == 0:
        return message
    if _is_off(message):
        return without(message, "fx")
    raise _refusal(f"use color and effect, as WLED's effect {quoted(look['fx'])} has no match here")


def _common_look(given: Message) -> Message:
    """A command is for one light, so all the segments must show the same."""
    listed = [given["seg"]] if isinstance(given["seg"], dict) else fields.items("seg", given["seg"], _MAX_SEGMENTS)
    segments = [present(segment) for segment in listed if isinstance(segment, dict)]
    if len(segments) < len(listed):
        raise CommandError("each entry of seg must be an object")
    segments = [segment for segment in segments if segment.get("stop") != 0]  # a preset lists the unused ones too
    if not segments:
        return {}
    look, *others = map(_look, segments)
    if any(other != look for other in others):
        if _is_off(given):
            return {}
        raise _refusal("its segments differ. Send each to the topic of its segment")
    if "mainseg" not in given and all(segment.get("id", 0) != 0 for segment in segments):
        raise _refusal("it leaves out the first segment. Use color and effect, on the topic of the segment")
    return look


def _look(segment: Message) -> Message:
    """What a segment shows, in keys of the message. Its other keys are its layout and its effect's settings."""
    if segment.get("i", "") not in EMPTY:
        raise _refusal("for single LEDs, paint on chain/<chain>/pixels/set")
    if "cct" in segment and "col" not in segment:
        raise _refusal("use color_temp for its cct")
    look = {key: segment[key] for key in ("on", "bri", "fx") if key in segment} | _first_color(segment.get("col", []))
    if "fx" not in segment:  # then they are meant for the effect that runs
        look |= {key: segment[key] for key in _EFFECT_SETTINGS if key in segment}
    return look


def _first_color(slots: object) -> Message:
    """The other two are for effects."""
    if not isinstance(slots, list):
        raise CommandError(f"col must be a list of colors, not {quoted(slots)}")
    if not slots or slots[0] is None or slots[0] in EMPTY:
        return {}
    if isinstance(slots[0], int | float):
        return {"kelvin": slots[0]} if slots[0] else {"color": [0, 0, 0]}
    return {"color": slots[0]}


def _in_series(given: Message, look: Message) -> Message:
    """A segment's `on` and `bri` act after those of the whole."""
    both: Message = {}
    if "on" in given and "on" in look:
        both["on"] = given["on"] if fields.boolean("a segment's on", look["on"]) else False
    if "bri" in given and "bri" in look:
        both["bri"] = numbers.level("bri", given["bri"]) * numbers.level("a segment's bri", look["bri"]) / 255
    return both


def _is_off(given: Message) -> bool:
    return fields.switch(given.get("on", True), "on") is Switch.OFF


def _refusal(advice: str) -> CommandError:
    return CommandError(f"'seg' is not taken: {advice}")


DIALECT = Dialect(
    keys={
        "on": Spelling("state"),
        "bri": Spelling("brightness"),
        "fx": Spelling("effect"),
        "tt": Spelling("transition", "tenths"),
    },
    refused={
        **dict.fromkeys(("seg", "col"), "use color and effect, on the topic of the segment"),
        **dict.fromkeys(("ps", "pl"), "use preset"),
        **dict.fromkeys(("pal", "sx", "ix"), "use effect, speed and palette"),
        "nl": "send OFF when the time is up",
    },
    idle={"ps": (-1, 0), "pl": (-1,), "pal": (0,)},
    # Not `on`, which many send with seconds.
    marks=({"bri": object}, {"tt": object}, {"fx": object}, {"seg": object}, {"nl": object}),
    also_uses=("transition",),
    units={"transition": "tenths"},
    tidied=_tidied,
)
