"""The state object of WLED's JSON API."""

from ledchain.messages.dialects.dialect import Dialect, Message, Spelling, without


def _tidied(given: Message) -> Message:
    # `tt` is the fade of this one command, and goes before the standing one.
    return without(given, "transition") if "tt" in given else given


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
    idle={"ps": (-1, 0), "pl": (-1,)},
    marks=({"bri": object}, {"tt": object}, {"fx": object}),  # not `on`, which many send with seconds
    also_uses=("transition",),
    units={"transition": "tenths"},
    tidied=_tidied,
)
