"""From DDP packets to one chain's frames. No I/O and no clock."""

import math

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.ddp.packet import Packet, parse
from ledchain.draw.live_layer import LIVE_TIMEOUT_S

_SEQUENCES = 15
_LATE = range(1, 5)  # steps behind the last packet
_OVERTAKEN_WITHIN_S = 0.008  # a packet that was overtaken comes close behind; a new frame does not


class OutOfRangeError(Exception):
    """The packet has nothing for this chain."""


class Stream:
    def __init__(self, count: int, channel: int = 1, timeout_s: float = LIVE_TIMEOUT_S) -> None:
        self._count = count
        self._first = channel - 1
        self._timeout_s = timeout_s
        self._heard_s = -math.inf
        self._unshown: int | None = None  # the offset at which data that awaits its push began
        self._start_afresh()

    def span(self, packet: Packet) -> range:
        """The chain's bytes in the stream."""
        return range(self._first, self._first + self._count * packet.channels)

    def feed(self, packet: bytes, now_s: float) -> Bytes | None:
        """`take`, for a datagram. Short and foreign ones are dropped. Raises OutOfRangeError."""
        if (parsed := parse(packet)) is None or not parsed.for_display:
            return None
        frame = self.take(parsed, now_s)
        if frame is None and parsed.data and not self.is_reached_by(parsed):
            raise OutOfRangeError
        return frame

    def is_reached_by(self, packet: Packet) -> bool:
        span = self.span(packet)
        return max(packet.offset, span.start) < min(packet.end, span.stop)

    def take(self, packet: Packet, now_s: float) -> Bytes | None:
        """The frame that this packet completes, a row for each channel. Its push may come with another chain's data."""
        if now_s - self._heard_s > self._timeout_s:
            self._start_afresh()
        frame = None
        if self.is_reached_by(packet):
            if self._is_late(packet.sequence, now_s):
                return None
            if packet.offset == self._unshown:  # the next frame has begun, so this sender does not push
                frame = self._finish()
            self._write(packet)
            self._heard_s = now_s
            self._unshown = packet.offset if self._unshown is None else self._unshown
        return self._finish() if packet.push and self._unshown is not None else frame

    def _start_afresh(self) -> None:
        self.reached = np.zeros(self._count, bool)  # the LEDs that the stream has had data for
        self._buffer = bytearray()
        self._sequence = 0
        self._steps_back = 0  # in a row
        self._unshown = None

    def _is_late(self, sequence: int, now_s: float) -> bool:
        """A sender with one counter for many outputs seems to step back with every frame. None of those is late."""
        behind = bool(sequence and self._sequence) and (self._sequence - sequence) % _SEQUENCES in _LATE
        self._sequence, self._steps_back = sequence, self._steps_back + 1 if behind else 0
        return self._steps_back == 1 and now_s - self._heard_s < _OVERTAKEN_WITHIN_S

    def _write(self, packet: Packet) -> None:
        span = self.span(packet)
        if len(self._buffer) != len(span):
            self._buffer = bytearray(len(span))
        start, stop = max(packet.offset, span.start) - span.start, min(packet.end, span.stop) - span.start
        skipped = span.start + start - packet.offset
        self._buffer[start:stop] = packet.data[skipped : skipped + stop - start]
        self.reached[start // packet.channels : math.ceil(stop / packet.channels)] = True

    def _finish(self) -> Bytes:
        self._unshown = None
        return np.frombuffer(bytes(self._buffer), np.uint8).reshape(self._count, -1).T
