"""Proof that a broker passes a message on, and keeps it. Mosquitto grants even a subscription that its ACL forbids."""

import asyncio

from ledchain.mqtt.client import Client
from ledchain.tasks import comes_within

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
        return await comes_within(self._heard, ECHO_S)

    async def was_kept(self, client: Client) -> bool:
        if not self._replayed.is_set():
            await client.listen([self.topic])  # subscribing again makes the broker replay it
        return await comes_within(self._replayed, ECHO_S)
