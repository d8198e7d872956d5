"""Frames for parts with a clock line.

    00 00 00 00 | for each LED: 111ddddd and three colours | zeros

The tail is zeros because `FF FF FF FF` is also a white LED, and would light the first one past the count.

An LED that is off gets `A0 00 00 00` on parts that sleep, and still passes data on. Before it shows anything it gets
`E0 00 00 00`, then 1 ms to wake. A frame may span several transfers, so the SPI buffer is no limit.
"""

import math

import numpy as np

from ledchain.chips.frame import CHANNELS, Frame, Mask

START_FRAME_LENGTH = 4
FLAG = 0xE0
SLEEP_WORD = bytes((0xA0, 0, 0, 0))
WAKE_WORD = bytes((FLAG, 0, 0, 0))
WAKE_TIME_S = 0.001

_SLEEP, _WAKE = np.frombuffer(SLEEP_WORD + WAKE_WORD, np.uint32)


def end_frame_length(count: int) -> int:
    """Zero bytes after the last LED: half a clock for each LED, and 32 more that latch an SK9822."""
    return 4 + math.ceil(count / 16)


class ClockedEncoder:
    def __init__(self, count: int, order: str) -> None:
        self._buffer = np.zeros(START_FRAME_LENGTH + 4 * count + end_frame_length(count), np.uint8)
        body = self._buffer[START_FRAME_LENGTH : START_FRAME_LENGTH + 4 * count]
        self._words = body.view(np.uint32)
        self._headers = body[0::4]
        self._colors = [body[1 + order.index(channel) :: 4] for channel in CHANNELS[:3]]

    def encode(self, frame: Frame) -> bytes:
        np.bitwise_or(frame.level, FLAG, out=self._headers)
        red, green, blue = self._colors
        red[:], green[:], blue[:] = frame.pwm[0], frame.pwm[1], frame.pwm[2]
        self._words[frame.asleep] = _SLEEP
        return self._buffer.tobytes()

    def with_wake_words(self, waking: Mask) -> bytes:
        """The frame last encoded, with the wake word in place of what these LEDs are about to show."""
        self._words[waking] = _WAKE
        return self._buffer.tobytes()
