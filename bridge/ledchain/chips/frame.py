"""One picture of a chain, in the units that the chips take."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

MAX_LEVEL = 31
MAX_PWM = 255
CHANNELS = "rgbwc"  # of two whites, w is the warm one and c the cold

Bytes = NDArray[np.uint8]
Mask = NDArray[np.bool_]


@dataclass(frozen=True, slots=True)
class Frame:
    level: Bytes  # for each LED; always 31 on parts that have no such field
    pwm: Bytes  # a row for each channel, in the order of CHANNELS; on a spliced wire, then one for each padding byte
    asleep: Mask  # all false on parts that cannot sleep
