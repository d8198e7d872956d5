"""A running bridge as its clients see it, for the command line."""

import asyncio
import contextlib
import dataclasses
import secrets
from collections.abc import AsyncIterator, Callable

from ledchain.errors import CommandError, LedchainError
from ledchain.mqtt.client import BrokerAwayError, Client, connect, new_client_id
from ledchain.mqtt.payloads import OFFLINE, Json, dumps, json_object
from ledchain.mqtt.settings import MqttSettings
from ledchain.mqtt.topics import Topics
from ledchain.tasks import first_of


class NoAnswerError(LedchainError):
    """The broker is there, but the bridge did not answer."""


class Remote:
    client: Client

    def __init__(self, settings: MqttSettings, timeout_s: float) -> None:
        self.settings = settings
        self._timeout_s = timeout_s
        self._messages: dict[str, bytes] = {}
        self._replies: dict[str, Json] = {}
        self._arrival = asyncio.Event()

    def topics(self, bridge_id: str) -> Topics:
        return Topics(self.settings.base_topic, bridge_id)

    async def retained(self, *patterns: str) -> dict[str, bytes]:
        """What the broker holds under these patterns."""
        self._messages = {}
        await first_of(self.client.lost(), self._replay(list(patterns)))
        return {topic: payload for topic, payload in self._messages.items() if payload}

    async def ask(self, bridge_id: str, topic: str, command: Json) -> Json:
        """Send a command and return the bridge's reply. Raises CommandError if the bridge refused it."""
        topics, reply_id = self.topics(bridge_id), secrets.token_hex(8)

        async def exchange() -> None:
            await self.client.listen([topics.reply, topics.status])
            await self.client.send(topic, dumps({**command, "reply_id": reply_id}))
            await self._until(lambda: reply_id in self._replies)

        try:
            async with asyncio.timeout(self._timeout_s):
                await first_of(self.client.lost(), exchange())
        except TimeoutError:
            offline = self._messages.get(topics.status) == OFFLINE.encode()
            why = "it is offline" if offline else "is it running, with this id and on this broker?"
            raise NoAnswerError(f"no answer from bridge {bridge_id!r} in {self._timeout_s:g} s: {why}") from None
        reply = self._replies.pop(reply_id)
        if "error" in reply:
            raise CommandError(f"the bridge refused: {reply['error']}")
        return reply

    def on_message(self, topic: str, payload: bytes, replayed: bool) -> None:
        if topic.endswith("/reply"):
            reply = json_object(payload)
            self._replies[str(reply.get("reply_id"))] = reply
        else:
            self._messages[topic] = payload
        self._arrival.set()

    async def _replay(self, patterns: list[str]) -> None:
        await self.client.listen(patterns)
        # MQTT marks no end of the replay: take a short silence for it.
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(self._timeout_s):
                while True:
                    self._arrival.clear()
                    async with asyncio.timeout(0.2):
                        await self._arrival.wait()
        await self.client.unsubscribe(patterns)

    async def _until(self, done: Callable[[], bool]) -> None:
        while not done():
            self._arrival.clear()
            await self._arrival.wait()


@contextlib.asynccontextmanager
async def open_remote(settings: MqttSettings, timeout_s: float) -> AsyncIterator[Remote]:
    settings = dataclasses.replace(settings, protocol="3.1.1")  # every broker has it, the demo's included
    remote = Remote(settings, timeout_s)
    async with contextlib.AsyncExitStack() as stack:
        try:
            async with asyncio.timeout(timeout_s):
                remote.client = await stack.enter_async_context(connect(settings, remote.on_message, new_client_id()))
        except TimeoutError:
            raise BrokerAwayError(
                f"the broker at {settings.address} did not answer in {timeout_s:g} s: check `host`, `port` and `tls`"
            ) from None
        yield remote
