"""The current that a frame draws, from the chip's figures."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Frame
from ledchain.chips.table import Chip


def estimate_ma(chip: Chip, frame: Frame) -> float:
    asleep = int(np.count_nonzero(frame.asleep))
    drive = int(frame.pwm.sum(axis=0, dtype=np.int64) @ frame.level) / (MAX_LEVEL * MAX_PWM)
    return drive * chip.channel_ma + (len(frame.level) - asleep) * chip.idle_ma + asleep * (chip.asleep_ma or 0)
