"""The bridge's life on the broker: connect, announce, serve, and start again whenever that ends."""

import asyncio
import logging
import time
from collections.abc import Callable, Mapping
from typing import NoReturn

import aiomqtt

from ledchain.light.chain import Chain
from ledchain.mqtt.claim import Claim
from ledchain.mqtt.client import BrokerAwayError, BrokerError, Client, briefly, connect, new_client_id
from ledchain.mqtt.outbox import Outbox
from ledchain.mqtt.payloads import OFFLINE, ONLINE, Json, json_object
from ledchain.mqtt.router import Router
from ledchain.mqtt.settings import MqttSettings
from ledchain.mqtt.topics import Topics
from ledchain.tasks import first_of

FIRST_RETRY_S = 0.25
LONGEST_RETRY_S = 3.0
RIVAL_ANSWERS_S = 1.0

_log = logging.getLogger(__name__)


class Session:
    def __init__(
        self,
        settings: MqttSettings,
        bridge_id: str,
        info: Callable[[], Json],
        chains: Mapping[str, Chain],
        on_change: Callable[[Chain], None],
    ) -> None:
        self._settings = settings
        self._info = info
        self._topics = Topics(settings.base_topic, bridge_id)
        self.outbox = Outbox(self._topics, chains)
        self._router = Router(self._topics, chains, on_change, self.outbox.event)
        self._client_id = new_client_id()
        self._claim = Claim(self._topics)
        self._held: dict[str, bytes] = {}  # retained topics that the broker has replayed
        self._announced = False
        self._outdated = asyncio.Event()
        self._said: set[str] = set()

    def announce_again(self) -> None:
        self._outdated.set()

    async def run(self) -> NoReturn:
        """Raises ConflictError if another bridge has our id."""
        will = aiomqtt.Will(self._topics.status, OFFLINE, qos=1, retain=True)
        retry_s = FIRST_RETRY_S
        while True:
            began_s, self._claim, self._announced = time.monotonic(), Claim(self._topics), False
            try:
                async with connect(self._settings, self._on_message, self._client_id, will) as client:
                    try:
                        await first_of(client.lost(), self._claim.lost(), self._serve(client))
                    finally:
                        await self._say_goodbye(client)
            except BrokerError as error:
                self._say_once(error)
            lasted = time.monotonic() - began_s > LONGEST_RETRY_S
            retry_s = FIRST_RETRY_S if lasted else min(2 * retry_s, LONGEST_RETRY_S)
            await asyncio.sleep(retry_s)

    async def _serve(self, client: Client) -> NoReturn:
        topics = self._topics
        self._held.clear()
        await client.listen([*topics.commands, topics.status, topics.reply])
        await client.send(topics.ping, self._claim.ping)
        await self._announce(client)
        self._said.clear()
        _log.info("Connected to %s; topics are under %s", self._settings.address, topics.prefix)
        while True:
            await first_of(self._outdated.wait(), self.outbox.send_forever(client.send))
            await self._announce(client)

    async def _announce(self, client: Client) -> None:
        topics = self._topics
        self._outdated.clear()
        # Subscribing makes the broker replay what it holds of ours.
        await client.listen([topics.info, *topics.states])
        await client.unsubscribe([topics.info, *topics.states])
        held, self._held = self._held, {}
        if held.get(topics.status) == ONLINE.encode():  # perhaps a rival's: leave its topics alone while it answers
            await asyncio.sleep(RIVAL_ANSWERS_S)
        self._announced = True
        await self.outbox.announce(client.send, self._info(), held, json_object(held.get(topics.info, b"")))

    async def _say_goodbye(self, client: Client) -> None:
        """A clean disconnect drops the will. A rival takes this `offline` as its cue to announce itself again."""
        if self._announced and client.connected:
            async with briefly():
                await self.outbox.flush(client.send)
            async with briefly():
                await client.publish(self._topics.status, OFFLINE, qos=1, retain=True)

    def _say_once(self, error: BrokerError) -> None:
        kind = "away" if isinstance(error, BrokerAwayError) else str(error)
        if kind not in self._said:
            self._said.add(kind)
            _log.warning("MQTT: %s. The LEDs carry on, and the bridge keeps trying", error)

    def _on_message(self, topic: str, payload: bytes, replayed: bool) -> None:
        if replayed:
            if not topic.endswith("/set"):
                self._held[topic] = payload
        elif self._claim.consumes(topic, payload):
            pass
        elif topic.endswith("/set"):
            self._router.handle(topic, payload)
        elif topic == self._topics.status and payload == OFFLINE.encode():
            self.announce_again()  # the will of an earlier connection can come after this one's `online`
