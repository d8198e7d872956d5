"""MQTT packets as bytes."""


def framed(first, body):
    """The packet with this first byte: its body follows its length, which takes seven bits to a byte."""
    header, length = bytearray([first]), len(body)
    while length > 127:
        header.append(length & 127 | 128)
        length >>= 7
    return bytes(header) + bytes([length]) + body
