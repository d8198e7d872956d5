"""One DDP datagram.

flags | sequence | type | destination | offset in bytes (4) | length (2) | perhaps a timecode (4) | data
"""

import struct
from typing import NamedTuple

_HEADER = struct.Struct(">BBBBIH")
_VERSION_BITS, _VERSION_1 = 0xC0, 0x40
_TIMECODE, _STORAGE, _REPLY, _QUERY, _PUSH = 0x10, 0x08, 0x04, 0x02, 0x01
_KIND_BITS, _RGBW = 0x38, 0x18  # senders agree on nothing else in the type byte
_NOT_DISPLAYS = (0, 246, 250, 251, 252, 253, 254)  # reserved, or for control, config, status and DMX


class Packet(NamedTuple):
    sequence: int  # 1 to 15; 0 is none
    channels: int  # for each LED
    destination: int
    offset: int
    data: bytes
    push: bool

    @property
    def end(self) -> int:
        return self.offset + len(self.data)

    @property
    def for_display(self) -> bool:
        return self.destination not in _NOT_DISPLAYS


def parse(datagram: bytes) -> Packet | None:
    """None for one that is short, of another version, or not a write."""
    if len(datagram) < _HEADER.size:
        return None
    flags, sequence, kind, destination, offset, length = _HEADER.unpack_from(datagram)
    start = _HEADER.size + (4 if flags & _TIMECODE else 0)
    if flags & _VERSION_BITS != _VERSION_1 or flags & (_STORAGE | _REPLY | _QUERY) or len(datagram) < start + length:
        return None
    channels = 4 if kind & _KIND_BITS == _RGBW else 3
    return Packet(sequence & 0x0F, channels, destination, offset, datagram[start : start + length], bool(flags & _PUSH))
