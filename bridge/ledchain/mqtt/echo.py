"""Proof that a broker passes a message on, and keeps it. Mosquitto grants even a subscription that its ACL forbids."""

import asyncio
import contextlib

from ledchain.mqtt.client import Client

ECHO_S = 3.0  # counted from an acknowledgement, so that a slow or silent broker is not taken for an ACL


class Echo:
    def __init__(self, topic: str, payload: str) -> None:
        self.topic, self.payload = topic, payload
        self._heard = asyncio.Event()
        self._replayed = asyncio.Event()

    def hear(self, topic: str, payload: bytes, replayed: bool) -> None:
        if topic != self.topic:
            return
        if replayed:
            self._replayed.set()
        elif payload == self.payload.encode():
            self._heard.set()

    async def came_back(self) -> bool:
        return await _happens(self._heard)

    async def was_kept(self, client: Client) -> bool:
        if not self._replayed.is_set():
            await client.listen([self.topic])  # subscribing again makes the broker replay it
        return await _happens(self._replayed)


async def _happens(event: asyncio.Event) -> bool:
    with contextlib.suppress(TimeoutError):
        async with asyncio.timeout(ECHO_S):
            await event.wait()
    return event.is_set()
