"""Shelly's second generation and later: a light component's status, and the parameters of its `Set`."""

from ledchain.messages.dialects.dialect import Dialect, Spelling

DIALECT = Dialect(
    keys={
        "on": Spelling("state"),
        "output": Spelling("state"),
        "rgb": Spelling("color", "rgb"),
        "ct": Spelling("color_temp"),
        "transition_duration": Spelling("transition"),
    },
    refused={"toggle_after": "send OFF when the time is up"},
    marks=({"output": bool}, {"id": int}, {"transition_duration": object}),
    also_uses=("brightness", "temperature"),
    units={"brightness": "percent"},
)
