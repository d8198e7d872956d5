import struct


def ddp_packet(data=b"", offset=0, flags=0x41, sequence=0, kind=0x0B, destination=1):
    timecode = bytes(4 if flags & 0x10 else 0)
    return struct.pack(">BBBBIH", flags, sequence, kind, destination, offset, len(data)) + timecode + bytes(data)
