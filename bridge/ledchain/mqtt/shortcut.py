"""Reading the usual incoming message without paho, which takes longer over it than the bridge over its command."""

from collections.abc import Callable

from paho.mqtt.client import Client, MQTTv5
from paho.mqtt.enums import MQTTErrorCode

Handler = Callable[[str, bytes, bool], None]  # topic, payload, and whether it is a retained replay

_RETAIN_BIT = 0b001
_QOS_BITS = 0b110
_TOPIC_START = 2  # after the topic's length
_NO_PROPERTIES = b"\0"


def take_plain_messages(client: Client, handler: Handler) -> None:
    """Pass messages of QoS 0 with no properties straight to the handler. Others reach `on_message` as ever."""
    leave_to_paho = client._handle_publish
    after_topic = _NO_PROPERTIES if client.protocol == MQTTv5 else b""

    def handle_publish() -> MQTTErrorCode:
        flags, body = client._in_packet["command"], client._in_packet["packet"]
        topic_end = _TOPIC_START + int.from_bytes(body[:_TOPIC_START])
        topic = body[_TOPIC_START:topic_end]
        plain = not flags & _QOS_BITS and body.startswith(after_topic, topic_end)
        if not (plain and topic and topic.isascii()):
            return leave_to_paho()
        payload = body[topic_end + len(after_topic) :]
        handler(topic.decode(), bytes(payload), bool(flags & _RETAIN_BIT))
        return MQTTErrorCode.MQTT_ERR_SUCCESS

    client._handle_publish = handle_publish  # type: ignore[method-assign]
