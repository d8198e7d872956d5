"""Whatever arrives, the shortcut gives what paho alone would have given."""

import random
import socket

import pytest
from paho.mqtt.client import Client, MQTTv5, MQTTv311
from paho.mqtt.enums import CallbackAPIVersion

from ledchain.mqtt.shortcut import take_plain_messages
from tests.support.packets import framed

PROTOCOLS = pytest.mark.parametrize("protocol", [MQTTv5, MQTTv311])
PUBLISH, RETAIN, QOS_1 = 0x30, 0b001, 0b010
CONTENT_TYPE = b"\x03\x00\x04json"


def body_of(protocol, topic, payload, properties=b"", packet_id=b""):
    after_topic = bytes([len(properties)]) + properties if protocol == MQTTv5 else b""
    return len(topic).to_bytes(2) + topic + packet_id + after_topic + payload


def receive(protocol, flags, body, *, shortcut):
    """What the handler heard, what `on_message` heard, and how the read ended."""
    direct, through_paho = [], []
    client = Client(CallbackAPIVersion.VERSION2, protocol=protocol)
    client.on_message = lambda _, __, message: through_paho.append((message.topic, message.payload, message.retain))
    if shortcut:
        take_plain_messages(client, lambda *message: direct.append(message))
    client._sock, broker = socket.socketpair()
    with client._sock, broker:
        broker.sendall(framed(PUBLISH | flags, body))
        try:
            outcome = client.loop_read()
        except UnicodeDecodeError as error:
            outcome = type(error)
    return direct, through_paho, outcome


@PROTOCOLS
@pytest.mark.parametrize("retained", [False, True])
@pytest.mark.parametrize(("topic", "payload"), [("a/set", b"ON"), ("a", b""), ("long/" * 60, b"\0\xff" * 500)])
def test_a_plain_message_goes_straight_to_the_handler(protocol, topic, payload, retained):
    body = body_of(protocol, topic.encode(), payload)
    direct, through_paho, outcome = receive(protocol, RETAIN * retained, body, shortcut=True)
    assert (direct, through_paho, outcome) == ([(topic, payload, retained)], [], 0)
    assert type(direct[0][1]) is bytes


@pytest.mark.parametrize(
    ("protocol", "flags", "topic", "more"),
    [
        (MQTTv5, 0, "a/set", {"properties": CONTENT_TYPE}),
        (MQTTv5, QOS_1, "a/set", {"packet_id": b"\0\7"}),
        (MQTTv311, QOS_1, "a/set", {"packet_id": b"\0\7"}),
        (MQTTv5, 0, "küche/set", {}),
    ],
)
def test_any_other_message_is_left_to_paho(protocol, flags, topic, more):
    body = body_of(protocol, topic.encode(), b"ON", **more)
    assert receive(protocol, flags, body, shortcut=True) == ([], [(topic, b"ON", False)], 0)


@PROTOCOLS
def test_a_damaged_packet_ends_as_it_does_without_the_shortcut(protocol):
    chance = random.Random(1)
    for _ in range(500):
        body = bytearray(body_of(protocol, b"a/set", b"ON"))
        body[chance.randrange(len(body))] = chance.choice([0, 1, 5, 7, 8, 0x7F, 0xFF])
        body, flags = bytes(body[: chance.randint(0, len(body))]), chance.choice([0, 0, RETAIN, chance.randrange(16)])
        direct, through_paho, outcome = receive(protocol, flags, body, shortcut=True)
        assert ([], direct + through_paho, outcome) == receive(protocol, flags, body, shortcut=False), (flags, body)
