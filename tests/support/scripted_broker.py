"""A small MQTT 3.1.1 broker for one client, with habits that Mosquitto lacks."""

import socket
import threading

from paho.mqtt.client import topic_matches_sub

from tests.support.packets import framed

CONNECT, PUBLISH, SUBSCRIBE, UNSUBSCRIBE, PINGREQ = 1, 3, 8, 10, 12


class ScriptedBroker:
    """Like EMQX, it replays after answering the unsubscribe: at worst, as here, once the bridge is online."""

    def __init__(self, retained=(), keeps=True):
        self.retained = dict(retained)
        self.published = []
        self._keeps = keeps
        self._patterns, self._replays = set(), []
        self._online = False
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.settings = {"port": self._listener.getsockname()[1], "protocol": "3.1.1"}
        threading.Thread(target=self._serve, daemon=True).start()

    def _serve(self):
        with self._listener:
            self._client, _ = self._listener.accept()
        with self._client, self._client.makefile("rb") as stream:
            try:
                while first := stream.read(1):
                    self._handle(first[0], stream.read(_read_length(stream)))
            except ConnectionError:  # the test has ended the bridge
                return

    def _handle(self, first, body):
        kind = first >> 4
        if kind == CONNECT:
            self._send(0x20, b"\0\0")
        elif kind == PINGREQ:
            self._send(0xD0, b"")
        elif kind == PUBLISH:
            self._publish(first, body)
        elif kind == SUBSCRIBE:
            patterns = _strings(body[2:], gap=1)
            self._patterns |= set(patterns)
            self._send(0x90, body[:2] + bytes(len(patterns)))
            self._replays += [message for message in self.retained.items() if _matches(patterns, message[0])]
        elif kind == UNSUBSCRIBE:
            self._patterns -= set(_strings(body[2:], gap=0))
            self._send(0xB0, body[:2])
        while self._online and self._replays:
            self._deliver(*self._replays.pop(0), retain=True)

    def _publish(self, first, body):
        end = 2 + int.from_bytes(body[:2])
        topic, payload = body[2:end].decode(), body[end:]
        if first & 0b110:
            self._send(0x40, payload[:2])
            payload = payload[2:]
        self.published.append((topic, payload))
        self._online |= payload == b"online"
        if first & 1 and self._keeps:
            self.retained = {name: kept for name, kept in (self.retained | {topic: payload}).items() if kept}
        if _matches(self._patterns, topic):
            self._deliver(topic, payload, retain=False)

    def _deliver(self, topic, payload, retain):
        self._send(0x30 | retain, len(topic).to_bytes(2) + topic.encode() + payload)

    def _send(self, first, body):
        self._client.sendall(framed(first, body))


def _matches(patterns, topic):
    return any(topic_matches_sub(pattern, topic) for pattern in patterns)


def _read_length(stream):
    byte = stream.read(1)[0]
    return byte if byte < 128 else (byte & 127) + 128 * _read_length(stream)


def _strings(raw, gap):
    end = 2 + int.from_bytes(raw[:2])
    return [raw[2:end].decode(), *_strings(raw[end + gap :], gap)] if raw else []
