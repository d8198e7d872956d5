"""The pixels of one board, and the DDP packets that carry them."""

import struct

MAX_DATA_BYTES = 1440  # whole pixels, of three channels or four

_HEADER = struct.Struct(">BBBBIH")
_VERSION_1, _PUSH = 0x40, 0x01
_TYPES = {3: 0x0B, 4: 0x1B}
_DISPLAY = 1


class Stream:
    """Covers a run of a board's LEDs. Those that no output writes stay black."""

    def __init__(self, leds: range, channels: int) -> None:
        self.leds = leds
        self.channels = channels
        self._bytes = bytearray(len(leds) * channels)

    def put(self, first: int, data: bytes, channels: int) -> bool:
        """Pixels from this LED on. Says whether any has changed."""
        if channels != self.channels:
            data = _with_channels(data, channels, self.channels)
        begin = (first - self.leds.start) * self.channels
        if self._bytes.startswith(data, begin):
            return False
        self._bytes[begin : begin + len(data)] = data
        return True

    def take_from(self, earlier: "Stream", leds: range) -> None:
        first = max(leds.start, earlier.leds.start, self.leds.start)
        end = min(leds.stop, earlier.leds.stop, self.leds.stop)
        if first < end:
            begin = (first - earlier.leds.start) * earlier.channels
            data = earlier._bytes[begin : begin + (end - first) * earlier.channels]
            self.put(first, bytes(data), earlier.channels)

    def packets(self, sequence: int) -> list[bytes]:
        """The last one shows the frame."""
        kind, offset, length = _TYPES[self.channels], self.leds.start * self.channels, len(self._bytes)
        packets = []
        for begin in range(0, length, MAX_DATA_BYTES):
            data = self._bytes[begin : begin + MAX_DATA_BYTES]
            flags = _VERSION_1 | _PUSH if begin + MAX_DATA_BYTES >= length else _VERSION_1
            packets.append(_HEADER.pack(flags, sequence, kind, _DISPLAY, offset + begin, len(data)) + data)
        return packets


def _with_channels(data: bytes, has: int, wanted: int) -> bytes:
    pixels = bytearray(len(data) // has * wanted)
    for channel in range(3):
        pixels[channel::wanted] = data[channel::has]
    return bytes(pixels)
