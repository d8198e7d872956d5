"""Checks of the machine, the boards and the broker, each with its fix."""

from typing import NamedTuple


class Finding(NamedTuple):
    fact: str
    mend: str = ""  # none where all is well
