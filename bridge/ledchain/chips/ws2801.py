"""Frames for the WS2801: three bare bytes for each LED, with no level and nothing before or after.

A clock that rests latches it, so a frame must leave in one transfer, with a pause after it.
"""

import numpy as np

from ledchain.chips.frame import CHANNELS, Frame

LATCH_TIME_S = 0.0005
PAUSE_S = 1.2 * LATCH_TIME_S  # each chip times the rest with an oscillator of its own


class Ws2801Encoder:
    def __init__(self, order: str) -> None:
        self._order = np.array([CHANNELS.index(channel) for channel in order])

    def encode(self, frame: Frame) -> bytes:
        return frame.pwm.take(self._order, axis=0).T.tobytes()
