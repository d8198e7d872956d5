"""Keys that no dialect takes. One that asks something of the light is refused; the others are ignored."""

import difflib
import functools
import re

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.messages.dialects.dialect import EMPTY
from ledchain.messages.dialects.known import IDLE, REFUSED

# A key speaks of light if it has one of these words, unless it names a setting or an ability.
LIGHT_WORDS = re.compile(
    r"bright|colou?r|rgb|saturation|kelvin|mired|dimmer|transition|(?<![a-z])(hue|hs[bvl]?|effect|fade|ct)(?![a-z])"
    r"|^(power|channel)\d$|^state_(l\d|left|right|center)$"
)
SETTING_WORDS = re.compile(
    r"^(min|max|default|supported|action_|led|last_|previous_)|indicator|backlight|power_?on|startup|ballast"
    r"|_(list|options|config|sync|modes?|range|min|max|type|capabilities|group|scenes|curve|start|end|state)$"
    r"|_(min|max)_|^effect_(speed|color)$"
)

# Makers coin new settings all the time, so in a whole state the test is the other way round: a key is a request
# only if it is made of nothing but these words and numbers.
_REQUEST_WORDS = re.compile(
    "|".join(
        (
            r"brightness|bright|dimmer|colou?r|rgb[cw]*|hex|xy|hue|saturation|hs[bvl]?|white|effect|transition|fade",
            r"temperature|temp|kelvin|mireds?|ct|power|channel|state|light|set|target|new|name|value|level",
            r"percentage|percent|pct|time|duration|seconds|secs?|ms|onoff|in(?![a-z])|out|loop|cycle",
            r"step|move|up|down|increase|increment|inc|decrease|decrement|dec|delta|change",
            r"left|right|center|l?\d+|[_ .-]",
        )
    )
)


def refuse_if_request(key: str, value: object, own_keys: frozenset[str], *, in_state: bool, spell_check: bool) -> None:
    if value in EMPTY or value in IDLE.get(key, ()):
        return
    if key in REFUSED:
        raise CommandError(f"{quoted(key)} is not taken: {REFUSED[key]}")
    if SETTING_WORDS.search(key):
        return
    is_request = LIGHT_WORDS.search(key) and not (in_state and _REQUEST_WORDS.sub("", key))
    if is_request or (spell_check and _is_slip(key[:60], own_keys)):
        raise CommandError(f"{quoted(key)} is not taken: {suggestion(key, sorted(own_keys))}")


@functools.lru_cache(maxsize=256)
def _is_slip(key: str, own_keys: frozenset[str]) -> bool:
    # Short keys are too near to everyday words: state to "stats", speed to "seed".
    return bool(difflib.get_close_matches(key, [own for own in own_keys if len(own) > 5], cutoff=0.85))
