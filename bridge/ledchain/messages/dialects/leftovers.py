"""Keys that no dialect takes. One that asks something of the light is refused; the others are ignored."""

import difflib
import functools
import re

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.messages.dialects.known import IDLE, REFUSED

# A key speaks of light if it has one of these words, unless it names a setting or an ability.
LIGHT_WORDS = re.compile(
    r"bright|colou?r|rgb|saturation|kelvin|mired|dimmer|transition|(?<![a-z])(hue|hs[bvl]?|effect|fade|ct)(?![a-z])"
    r"|^(power|channel)\d$|^state_(l\d|left|right|center)$"
)
SETTING_WORDS = re.compile(
    r"^(min|max|default|supported|action_|led|last_|previous_)|indicator|backlight|power_?on|startup|ballast"
    r"|_(list|options|config|sync|modes|range|min|max|type|capabilities|group|scenes)$"
)


def refuse_if_request(key: str, value: object, own_keys: frozenset[str], *, spell_check: bool) -> None:
    if key in IDLE and value == IDLE[key]:
        return
    if key in REFUSED:
        raise CommandError(f"{quoted(key)} is not taken: {REFUSED[key]}")
    if SETTING_WORDS.search(key):
        return
    if LIGHT_WORDS.search(key) or (spell_check and _is_slip(key[:60], own_keys)):
        raise CommandError(f"{quoted(key)} is not taken: {suggestion(key, sorted(own_keys))}")


@functools.lru_cache(maxsize=256)
def _is_slip(key: str, own_keys: frozenset[str]) -> bool:
    # Short keys are too near to everyday words: state to "stats", speed to "seed".
    return bool(difflib.get_close_matches(key, [own for own in own_keys if len(own) > 5], cutoff=0.85))
