"""From DDP packets to whole frames. No I/O and no clock.

flags | sequence | type | destination | offset in bytes (4) | length (2) | perhaps a timecode (4) | data
"""

import struct

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.light.render import LIVE_TIMEOUT_S

_HEADER = struct.Struct(">BBBBIH")
_VERSION_BITS, _VERSION_1 = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_DISPLAYS = (1, 255)
_KIND_BITS, _RGBW = 0x38, 0x18  # senders agree on nothing else in the type byte
_SEQUENCES = 15  # 1 to 15; 0 is none
_LATE = range(1, 5)  # steps behind the last packet


class OutOfRangeError(Exception):
    """The sender has more LEDs than the chain."""


class Stream:
    def __init__(self, count: int) -> None:
        self._count = count
        self._buffer = bytearray()
        self._heard_s = -np.inf
        self._sequence = 0
        self._unshown: int | None = None  # the offset at which data that awaits its push began

    def feed(self, packet: bytes, now_s: float) -> Bytes | None:
        """The frame that this packet completes, a row for each channel. Short and foreign packets are dropped."""
        if len(packet) < _HEADER.size:
            return None
        flags, sequence, kind, destination, offset, length = _HEADER.unpack_from(packet)
        start = _HEADER.size + (4 if flags & _TIMECODE else 0)
        foreign = flags & _VERSION_BITS != _VERSION_1 or flags & (_STORAGE | _REPLY | _QUERY)
        if foreign or destination not in _DISPLAYS or len(packet) < start + length:
            return None
        if now_s - self._heard_s > LIVE_TIMEOUT_S:
            self._buffer, self._sequence, self._unshown = bytearray(), 0, None
        frame = None
        if length:
            sequence &= 0x0F
            if sequence and self._sequence and (self._sequence - sequence) % _SEQUENCES in _LATE:
                return None
            size = self._count * (4 if kind & _KIND_BITS == _RGBW else 3)
            if offset + length > size:
                raise OutOfRangeError
            if offset == self._unshown:  # the next frame has begun, so this sender does not push
                frame = self._take()
            if len(self._buffer) != size:
                self._buffer = bytearray(size)
            self._buffer[offset : offset + length] = packet[start : start + length]
            self._heard_s, self._sequence = now_s, sequence
            self._unshown = offset if self._unshown is None else self._unshown
        return self._take() if flags & _PUSH and self._unshown is not None else frame

    def _take(self) -> Bytes:
        self._unshown = None
        return np.frombuffer(bytes(self._buffer), np.uint8).reshape(self._count, -1).T
