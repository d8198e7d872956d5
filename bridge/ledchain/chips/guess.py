"""What to say about a chip that is not in the table.

Names that look alike are no guide: an APA106 has one wire and an APA102 two, and so have a WS2811 and a WS2801.
"""

import difflib
import re

from ledchain.chips.table import CHIPS, Chip, Protocol


def advice(name: str) -> str:
    if chip := _meant(name[:60].lower()):
        return f"did you mean {chip.id!r}?"
    groups = (f"{', '.join(chip.id for chip in CHIPS if chip.protocol is kind)} ({kind})" for kind in Protocol)
    return "use one whose datasheet has the same protocol, from " + "; ".join(groups)


def _meant(name: str) -> Chip | None:
    letters, number = _letters_and_number(name)
    family = {chip: _letters_and_number(chip.id)[1] for chip in CHIPS if _letters_and_number(chip.id)[0] == letters}
    chips = [chip for chip, known in family.items() if known == number]
    if not chips and len({chip.protocol for chip in family}) == 1:  # only then are swapped digits harmless
        chips = [chip for chip, known in family.items() if sorted(known) == sorted(number)]
    return max(chips, key=lambda chip: difflib.SequenceMatcher(None, name, chip.id).ratio(), default=None)


def _letters_and_number(name: str) -> tuple[list[str], str]:
    """The letters before the first number, in any order, and that number."""
    before, number, *_ = *re.split("([0-9]+)", name), ""
    return sorted(re.findall("[a-z]", before)), number
