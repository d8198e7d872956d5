"""The LEDs past a chain's `count`. They keep what they were last sent, until a longer frame darkens them."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Frame
from ledchain.chips.table import Chip


class Tail(NamedTuple):
    end: int  # the count that takes it in
    on_dark: Callable[[], None]  # called from the chain's thread


def with_dark_tail(frame: Frame, chip: Chip, end: int) -> Frame:
    more = (0, end - len(frame.level))
    asleep = np.pad(frame.asleep, more, constant_values=chip.sleeps)
    return Frame(np.pad(frame.level, more), np.pad(frame.pwm, ((0, 0), more)), asleep)
