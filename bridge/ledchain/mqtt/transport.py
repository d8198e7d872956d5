"""Driving paho's socket from the event loop, where aiomqtt's way does not suit a process that runs for years."""

import asyncio
import itertools
import socket
from collections.abc import Callable
from typing import Any

import aiomqtt
from paho.mqtt.client import MQTT_ERR_SUCCESS

PACKETS_PER_TURN = 32

_NO_ROOM_S = 0.02


class Transport(aiomqtt.Client):
    _delivered = False  # whether the last read brought a message
    _closed = False
    _timer: asyncio.TimerHandle | None = None
    has_room: Callable[[], bool] | None = None  # for another message; without it, nothing is read

    def _close_socket(self) -> None:
        if self._timer:
            self._timer.cancel()
        # paho closes it once more when it is collected, by when the number may be another socket's.
        self._client.on_socket_close = self._client.on_socket_unregister_write = None
        if (sock := self._client.socket()) and sock.fileno() >= 0:
            self._loop.remove_reader(sock.fileno())
            self._loop.remove_writer(sock.fileno())
            sock.close()

    def _on_socket_open(self, client: Any, userdata: Any, sock: Any) -> None:
        if self._closed:  # the thread that connects has outlived our wait for it
            sock.close()
            raise ConnectionAbortedError
        if not isinstance(sock, socket.socket):
            _prepare_websocket(sock)
        self._loop.call_soon_threadsafe(self._watch, self._loop.add_reader, sock, self._read)
        self._loop.call_soon_threadsafe(self._keep_alive)

    def _on_socket_register_write(self, client: Any, userdata: Any, sock: Any) -> None:
        self._loop.call_soon_threadsafe(self._watch, self._loop.add_writer, sock, lambda _: client.loop_write())

    def _watch(self, add: Callable[..., None], sock: Any, on_ready: Callable[[Any], object]) -> None:
        def guarded() -> None:
            try:
                on_ready(sock)
            except Exception as error:
                if not self._disconnected.done():
                    self._disconnected.set_exception(error)

        if sock.fileno() >= 0:  # it may have closed since this was asked for
            add(sock.fileno(), guarded)

    def _read(self, sock: Any) -> None:
        """aiomqtt reads one packet for each turn of the event loop, which makes a burst slow."""
        if self._is_full():
            self._loop.remove_reader(sock.fileno())
            self._loop.call_later(_NO_ROOM_S, self._watch, self._loop.add_reader, sock, self._read)
            return
        for packet in itertools.count(1):
            self._delivered = False
            self._client.loop_read()
            decrypted = hasattr(sock, "pending") and sock.pending()  # the selector cannot see those bytes
            if not decrypted and (not self._delivered or packet >= PACKETS_PER_TURN or self._is_full()):
                return

    def _is_full(self) -> bool:
        return self.has_room is not None and not self.has_room()

    def _keep_alive(self) -> None:
        if not self._closed and self._client.loop_misc() == MQTT_ERR_SUCCESS:
            self._check_again_later()

    def _check_again_later(self) -> None:
        """Often enough for the broker, which waits one and a half keepalives for a ping."""
        if self._timer:
            self._timer.cancel()
        keepalive_s = self._client.keepalive or self._keepalive  # paho's is the broker's, if that has set one
        self._timer = self._loop.call_later(keepalive_s / 4, self._keep_alive)


def _prepare_websocket(websocket: Any) -> None:
    with socket.fromfd(websocket.fileno(), socket.AF_INET, socket.SOCK_STREAM) as duplicate:
        duplicate.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    send = websocket.send

    def send_or_block(data: bytes) -> int:
        # A frame that went out in part counts as 0 bytes, at which paho would drop the packet.
        if not (sent := send(data)):
            raise BlockingIOError
        return int(sent)

    websocket.send = send_or_block
