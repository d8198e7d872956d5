"""The bridge's life on the broker: connect, announce, serve, and start again whenever that ends."""

import asyncio
import logging
import secrets
import time
from collections.abc import Callable, Mapping
from typing import NoReturn

import aiomqtt

from ledchain.light.chain import Chain
from ledchain.mqtt.client import BrokerError, Client, briefly, connect
from ledchain.mqtt.outbox import Outbox
from ledchain.mqtt.payloads import OFFLINE
from ledchain.mqtt.router import Router
from ledchain.mqtt.settings import MqttSettings
from ledchain.mqtt.topics import Topics
from ledchain.tasks import first_of

FIRST_RETRY_S = 0.25
LONGEST_RETRY_S = 3.0

_log = logging.getLogger(__name__)


class Session:
    def __init__(
        self,
        settings: MqttSettings,
        bridge_id: str,
        name: str,
        chains: Mapping[str, Chain],
        on_change: Callable[[Chain], None],
    ) -> None:
        self._settings = settings
        self._topics = Topics(settings.base_topic, bridge_id)
        self.outbox = Outbox(self._topics, name, chains)
        self._router = Router(self._topics, chains, on_change, self.outbox.event)
        self._client_id = f"ledchain-{secrets.token_hex(7)}"
        self._said: set[str] = set()

    async def run(self) -> NoReturn:
        will = aiomqtt.Will(self._topics.status, OFFLINE, qos=1, retain=True)
        retry_s = FIRST_RETRY_S
        while True:
            began_s = time.monotonic()
            try:
                async with connect(self._settings, self._on_message, self._client_id, will) as client:
                    try:
                        await first_of(client.lost(), self._serve(client))
                    except asyncio.CancelledError:
                        await self._say_goodbye(client)
                        raise
            except BrokerError as error:
                if str(error) not in self._said:
                    self._said.add(str(error))
                    _log.warning("MQTT: %s. The LEDs carry on, and the bridge keeps trying", error)
            lasted = time.monotonic() - began_s > LONGEST_RETRY_S
            retry_s = FIRST_RETRY_S if lasted else min(2 * retry_s, LONGEST_RETRY_S)
            await asyncio.sleep(retry_s)

    async def _serve(self, client: Client) -> NoReturn:
        await client.listen([*self._topics.commands, self._topics.status])
        self.outbox.announce()
        # Subscribing makes the broker replay the states that it holds, stale ones among them.
        await client.listen(self._topics.states)
        await client.unsubscribe(self._topics.states)
        await self.outbox.flush(client.send)
        self._said.clear()
        _log.info("Connected to %s; topics are under %s", self._settings.address, self._topics.prefix)
        await self.outbox.send_forever(client.send)

    async def _say_goodbye(self, client: Client) -> None:
        async with briefly():
            await self.outbox.flush(client.send)
        async with briefly():
            await client.publish(self._topics.status, OFFLINE, qos=1, retain=True)

    def _on_message(self, topic: str, payload: bytes, replayed: bool) -> None:
        if topic.endswith("/set"):
            if not replayed:
                self._router.handle(topic, payload)
        elif topic == self._topics.status:
            # The will of an earlier connection can come after this one's `online`.
            if not replayed and payload == OFFLINE.encode():
                self.outbox.announce()
        elif replayed:
            self.outbox.clear_if_stale(topic)
