"""The bridge's life on the broker: connect, announce, serve, and start again whenever that ends."""

import asyncio
import contextlib
import logging
import time
from collections.abc import Callable, Mapping
from functools import partial
from typing import NoReturn, Protocol

import aiomqtt

from ledchain.chain import Chain
from ledchain.mqtt import refusals
from ledchain.mqtt.claim import Claim
from ledchain.mqtt.client import BrokerAwayError, BrokerError, Client, briefly, connect, new_client_id
from ledchain.mqtt.echo import Echo
from ledchain.mqtt.feed import Feed
from ledchain.mqtt.inbox import Errand, Inbox, Message
from ledchain.mqtt.outbox import Outbox
from ledchain.mqtt.payloads import OFFLINE, ONLINE, Json, json_object
from ledchain.mqtt.previews import Previews
from ledchain.mqtt.publisher import Publisher
from ledchain.mqtt.router import Extras, Router
from ledchain.mqtt.settings import MqttSettings
from ledchain.mqtt.topics import Topics
from ledchain.storage.library import Library
from ledchain.tasks import first_of

FIRST_RETRY_S = 0.25
LONGEST_RETRY_S = 3.0
RIVAL_ANSWERS_S = 1.0

_log = logging.getLogger(__name__)


class SetupService(Protocol):
    def report(self) -> Json | None:
        """For the topic `setup`, if there is to be one."""

    async def carry_out(self, message: object) -> Json: ...


class Session:
    def __init__(
        self,
        settings: MqttSettings,
        bridge_id: str,
        info: Callable[[], Json],
        chains: Mapping[str, Chain],
        on_change: Callable[[Chain], None],
        library: Library | None = None,
        inbox: Inbox | None = None,
        setup: SetupService | None = None,
    ) -> None:
        self._settings = settings
        self._info = info
        self._setup = setup
        self._topics = Topics(settings.base_topic, bridge_id)
        self._inbox = inbox = inbox or Inbox()
        self.outbox = Outbox(self._topics, chains, inbox, setup.report if setup else None)
        self._feed = Feed(self._topics, chains)
        self._previews = Previews(self.outbox.event)
        at_home, extras = inbox.at_home, None
        if library:
            extras = Extras(
                library, at_home(self.offer_changed), at_home(self._feed.watch), at_home(self._previews.ask)
            )
        on_event, on_ping = at_home(self.outbox.event), at_home(self.outbox.answer_ping)
        self._router = Router(self._topics, chains, at_home(on_change), on_event, extras=extras, on_ping=on_ping)
        self._client_id = new_client_id()
        self._publisher = Publisher(self._topics)
        self._held: dict[str, bytes] = {}  # retained topics that the broker has replayed
        self._outdated = asyncio.Event()
        self._published = asyncio.Event()
        self._said: set[str] = set()
        self._start_afresh()

    def _start_afresh(self) -> None:
        """Set what holds for one connection."""
        self._claim = Claim(self._topics)
        self._ping = Echo(self._topics.ping, self._claim.ping)
        self._status = Echo(self._topics.status, ONLINE)
        self._collecting = True  # whether replays are in time for the next announcement
        self._announced = False
        self._too_large = False

    def announce_again(self) -> None:
        self._outdated.set()

    def offer_changed(self) -> None:
        self.outbox.offer_changed(lambda: (self._info(), self._publisher.safe_bytes))

    async def run(self) -> None:
        """For ever. Raises ConflictError if another bridge has our id."""
        await first_of(self._stay_connected(), self._inbox.serve_forever(), self._previews.draw_forever())

    async def _stay_connected(self) -> NoReturn:
        will = aiomqtt.Will(self._topics.status, OFFLINE, qos=1, retain=True)
        retry_s = FIRST_RETRY_S
        while True:
            began_s = time.monotonic()
            self._start_afresh()
            try:
                async with connect(self._settings, self._on_message, self._client_id, will) as client:
                    await self._attend(client)
            except BrokerError as error:
                self._say_once(error)
            lasted = time.monotonic() - began_s > LONGEST_RETRY_S
            retry_s = FIRST_RETRY_S if lasted or self._too_large else min(2 * retry_s, LONGEST_RETRY_S)
            await asyncio.sleep(retry_s)

    async def _attend(self, client: Client) -> None:
        self._publisher.connected(client)
        client.has_room = self._inbox.has_room
        try:
            await first_of(client.lost(), self._claim.lost(), self._serve(client))
        except (aiomqtt.MqttError, BrokerError):
            self._too_large = self._publisher.disconnected()
            raise
        finally:
            await self._say_goodbye(client)

    async def _serve(self, client: Client) -> None:
        topics = self._topics
        self._held.clear()
        self._published.clear()
        await client.listen([*topics.commands, topics.status, topics.reply])
        if not (admitted := await self._round_trip(client)):
            self._say_once(refusals.shut_out(self._settings, topics.prefix))
        # Even so it serves: an ACL may forbid the ping and allow the rest.
        feeding = self._feed.send_forever(self._publisher.publish)
        hurrying = self.outbox.hurry_pings_forever(self._publisher.publish)
        await first_of(self._publish_forever(client), feeding, hurrying, self._report(client, admitted))

    async def _round_trip(self, client: Client) -> bool:
        answer = await client.send_confirmed(self._ping.topic, self._ping.payload)
        return not answer.is_failure and await self._ping.came_back()

    async def _report(self, client: Client, admitted: bool) -> None:
        """Say that we are connected only once that is proved."""
        while not admitted:
            await asyncio.sleep(LONGEST_RETRY_S)
            if admitted := await self._round_trip(client):  # Mosquitto reloads its ACL without a disconnect
                self._published.clear()
                self.announce_again()
        await self._published.wait()
        await client.listen([self._topics.reply])  # answered once the broker has read all that we announced
        if not await self._status.came_back():
            self._say_once(refusals.shut_out(self._settings, self._topics.prefix))
        elif not await self._status.was_kept(client):
            self._say_once(refusals.keeps_nothing(self._settings))
        else:
            self._said.clear()
            _log.info("Connected to %s; topics are under %s", self._settings.address, self._topics.prefix)
        await client.lost()

    async def _publish_forever(self, client: Client) -> NoReturn:
        while True:
            await self._announce(client)
            self._published.set()
            await first_of(self._outdated.wait(), self.outbox.send_forever(self._publisher.publish))

    async def _announce(self, client: Client) -> None:
        topics = self._topics
        self._outdated.clear()
        # Subscribing makes the broker replay what it holds of ours.
        self._collecting = True
        await client.listen([topics.info, *topics.states])
        await client.unsubscribe([topics.info, *topics.states])
        if self._held.get(topics.status) == ONLINE.encode():  # perhaps a rival's: leave its topics while it answers
            await asyncio.sleep(RIVAL_ANSWERS_S)
        await self._inbox.quiet()
        held, self._held, self._collecting = self._held, {}, False
        self._announced = True
        held_info = json_object(held.get(topics.info, b""))
        await self.outbox.announce(self._publisher.publish, self._info(), held, held_info, self._publisher.safe_bytes)

    async def _say_goodbye(self, client: Client) -> None:
        """A clean disconnect drops the will. A rival takes this `offline` as its cue to announce itself again."""
        if self._announced and client.connected:
            async with briefly():
                with contextlib.suppress(BrokerError):
                    await self.outbox.flush(self._publisher.publish)
            async with briefly():
                await client.publish(self._topics.status, OFFLINE, qos=1, retain=True)

    def _say_once(self, error: BrokerError) -> None:
        kind = "away" if isinstance(error, BrokerAwayError) else str(error)
        if kind not in self._said:
            self._said.add(kind)
            _log.warning("MQTT: %s. The LEDs carry on, and the bridge keeps trying", error)

    def _on_message(self, topic: str, payload: bytes, replayed: bool) -> None:
        self._ping.hear(topic, payload, replayed)
        self._status.hear(topic, payload, replayed)
        if replayed:
            self._on_replay(topic, payload)
        elif self._claim.consumes(topic, payload):
            pass
        elif self._setup and topic == self._topics.setup_set:
            self._inbox.take(Errand(partial(self._router.hand_to, self._setup.carry_out), topic, payload))
        elif topic.endswith("/set"):
            self._inbox.take(Message(self._router.handle, topic, payload, topic == self._topics.ping))
        elif topic == self._topics.status and payload == OFFLINE.encode():
            self.announce_again()  # the will of an earlier connection can come after this one's `online`

    def _on_replay(self, topic: str, payload: bytes) -> None:
        if topic.endswith("/set"):
            return
        if self._collecting:
            self._held[topic] = payload if topic in (self._topics.info, self._topics.status) else b""
        else:  # EMQX replays after it has answered the unsubscribe
            self.outbox.replayed_late(topic, payload)
