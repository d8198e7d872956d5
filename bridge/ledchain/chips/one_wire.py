"""Frames for parts with a data line only, whose pulses are drawn with SPI bits.

A pause latches these parts, so a frame must leave in one transfer.
"""

import math

import numpy as np

from ledchain.chips.frame import CHANNELS, Frame
from ledchain.chips.table import Chip, Pulses

# Longer than any part's reset. It goes in front too: MOSI can start high, which turns the first LED green,
# and a Pi 0-4 leaves gaps between the bytes of a transfer shorter than 96.
QUIET_US = 300
MAX_TRANSFER_BYTES = 65532


def quiet_length(speed_hz: int) -> int:
    return math.ceil(QUIET_US * speed_hz / 8_000_000)


def max_count(chip: Chip, speed_hz: int, bufsiz: int = MAX_TRANSFER_BYTES) -> int:
    """The longest chain whose frame fits one transfer."""
    assert chip.pulses
    room = min(bufsiz, MAX_TRANSFER_BYTES) - 2 * quiet_length(speed_hz)
    return max(0, room // (chip.bytes_per_led * len(chip.pulses.one)))


class OneWireEncoder:
    def __init__(self, pulses: Pulses, order: str, speed_hz: int, padding: int = 0) -> None:
        width = len(pulses.one)
        spelling = {ord("0"): pulses.zero, ord("1"): pulses.one}
        table = b"".join(int(f"{value:08b}".translate(spelling), 2).to_bytes(width) for value in range(256))
        self._table = np.frombuffer(table, f"V{width}")
        self._order = np.array(
            [CHANNELS.index(channel) for channel in order] + [len(order) + n for n in range(padding)]
        )
        self._quiet = bytes(quiet_length(speed_hz))

    def encode(self, frame: Frame) -> bytes:
        pwm = frame.pwm
        if (missing := len(self._order) - len(pwm)) > 0:
            pwm = np.vstack([pwm, np.zeros((missing, pwm.shape[1]), np.uint8)])
        pulses = self._table.take(pwm.take(self._order, axis=0).T)
        return b"".join((self._quiet, pulses.tobytes(), self._quiet))
