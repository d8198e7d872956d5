"""What is waiting to be published. It stays bounded however long the broker is away."""

import asyncio
import itertools
import time
from collections import deque
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import NoReturn

import numpy as np

from ledchain.chain import Chain
from ledchain.layout.spec import Light
from ledchain.mqtt import discovery, payloads
from ledchain.mqtt.inbox import Inbox
from ledchain.mqtt.payloads import Json, dumps
from ledchain.mqtt.retained import Retained
from ledchain.mqtt.retirement import UNLOAD_S as UNLOAD_S
from ledchain.mqtt.retirement import Publish as Publish
from ledchain.mqtt.retirement import retire
from ledchain.mqtt.topics import Topics

# State goes out when commands pause, so that publishing never competes with the frame or with a burst.
PAUSE_S = 0.005
LONGEST_WAIT_S = 0.5
MAX_EVENTS = 200
LEDS_INTERVAL_S = 0.25
MANY_SNAPSHOTS = 50  # no ping waits for more

Describe = Callable[[], tuple[Json, int | None]]  # gives the info, and the size to split messages to


class Outbox:
    def __init__(
        self,
        topics: Topics,
        chains: Mapping[str, Chain],
        inbox: Inbox | None = None,
        setup: Callable[[], Json | None] | None = None,
    ) -> None:
        self._setup = setup
        self._topics = topics
        self._chains = chains
        self._inbox = inbox or Inbox()
        self._retained = Retained()
        self._offered: set[Light] = set()
        self._events: deque[tuple[str, str]] = deque(maxlen=MAX_EVENTS)
        self._pings: dict[int, str] = {}  # their answers, oldest first
        self._ping_numbers = itertools.count()
        self._is_overdue = False  # whether what is being sent is too much for a ping to wait for
        self._changed: set[str] = set()
        self._describe: Describe | None = None  # while the offer has changed
        self._leds_resting: dict[str, bool] = {}  # chains whose `leds` has just gone out: whether more is waiting
        self._news = asyncio.Event()
        self._pinged = asyncio.Event()
        self._info: Json = {}  # as last announced
        self._info_was_known = False  # whether that announcement knew the one before it
        self._late_info: Json = {}
        self._late_topics: set[str] = set()

    async def announce(
        self, publish: Publish, info: Json, held: Iterable[str], held_info: Json, limit_bytes: int | None = None
    ) -> None:
        """Publish every retained topic, and clear what else the broker holds of an earlier config."""
        before = self._info or held_info  # ours is the newer, where `info` is too large for the broker
        self._retained, self._offered = Retained(held), set()
        await self._offer(publish, info, before, limit_bytes)
        self._info_was_known = bool(before)
        await self.flush(publish)

    def offer_changed(self, describe: Describe) -> None:
        """Chains, segments, presets or effects have come, gone or changed. Only what differs is published."""
        self._describe = describe
        self._news.set()

    def replayed_late(self, topic: str, payload: bytes) -> None:
        """The broker holds this, but said so only after the announcement had begun."""
        if topic == self._topics.info:
            self._late_info = payloads.json_object(payload)
        else:
            self._late_topics.add(topic)
        self._news.set()

    def chain_changed(self, chain: Chain) -> None:
        self._changed.add(chain.spec.id)
        self._news.set()

    def event(self, topic: str, payload: Json) -> None:
        """Publish once, not retained. In a flood, the oldest give way."""
        self._events.append((topic, dumps(payload)))
        self._news.set()

    def answer_ping(self, reply: Json) -> None:
        self._pings[next(self._ping_numbers)] = dumps(reply)
        if len(self._pings) > MAX_EVENTS:
            del self._pings[next(iter(self._pings))]
        self._news.set()
        self._pinged.set()

    async def send_forever(self, publish: Publish) -> NoReturn:
        while True:
            await self.flush(publish)
            await self._news.wait()
            deadline_s = time.monotonic() + LONGEST_WAIT_S
            while self._news.is_set():
                self._news.clear()
                if not self._pings and time.monotonic() < deadline_s:
                    await asyncio.sleep(PAUSE_S)

    async def hurry_pings_forever(self, publish: Publish) -> NoReturn:
        """A ping is answered after what came before it, unless that is long work."""
        while True:
            await self._pinged.wait()
            self._pinged.clear()
            while self._pings:
                if self._is_overdue or self._inbox.is_overdue:
                    await self._answer(publish, list(self._pings))
                else:
                    await asyncio.sleep(PAUSE_S)

    async def flush(self, publish: Publish) -> None:
        if self._late_info or self._late_topics:
            await self._clear_late(publish)
        await self._inbox.quiet()
        events, pings = len(self._events), list(self._pings)  # later ones wait for the states that belong before them
        if describe := self._describe:
            self._describe, (info, limit_bytes) = None, describe()
            await self._offer(publish, info, self._info, limit_bytes)
            await self._inbox.quiet()
        while self._changed:
            if chain := self._chains.get(self._changed.pop()):
                self._queue_changes(chain)
        await self._publish_due(publish)
        for _ in range(events):
            await publish(*self._events.popleft(), False)
        await self._answer(publish, pings)

    async def _publish_due(self, publish: Publish) -> None:
        due = list(self._retained.due)
        self._is_overdue = sum(topic.endswith("/snapshot") for topic in due) > MANY_SNAPSHOTS
        for topic in due:
            await self._inbox.quiet()
            if (payload := self._retained.take_change(topic)) is not None:
                await publish(topic, payload, True)
            elif self._is_overdue:
                await asyncio.sleep(0)
        self._is_overdue = False

    async def _answer(self, publish: Publish, pings: list[int]) -> None:
        for number in pings:
            if reply := self._pings.pop(number, None):
                await publish(self._topics.reply, reply, False)

    async def _offer(self, publish: Publish, info: Json, before: Json, limit_bytes: int | None) -> None:
        topics, retained = self._topics, self._retained
        info, old, devices = await asyncio.to_thread(_with_devices, topics, info, before, limit_bytes)
        for topic in await retire(publish, old, devices):
            retained.forget(topic)
        self._info = info
        await self._inbox.quiet()
        wanted = {topics.info, topics.status}
        for chain in self._chains.values():
            self._queue_lights(chain, [light for light in chain.lights if light not in self._offered])
            self._queue_chain(chain, at_once=chain.whole not in self._offered)
            wanted.update(topics.of_chain(chain.spec.id, chain.lights))
        self._offered = {light for chain in self._chains.values() for light in chain.lights}
        for listed in info["chains"]:
            retained.put(topics.chain(listed["id"], "presets"), dumps(listed.get("presets", [])))
        if setup := self._setup and self._setup():
            retained.put(topics.setup, dumps(setup))
            wanted.add(topics.setup)
        for topic, payload in {topics.info: info, **devices}.items():
            retained.due[topic] = partial(dumps, payload)
        retained.put(topics.status, payloads.ONLINE)  # last, so that nobody acts on half a picture
        for topic in retained.topics() - wanted - devices.keys():
            retained.clear(topic)

    async def _clear_late(self, publish: Publish) -> None:
        for topic in self._late_topics - self._retained.topics():
            self._retained.clear(topic)
        self._late_topics.clear()
        before, self._late_info = self._late_info, {}
        if before and not self._info_was_known:
            self._info_was_known = True
            old, devices = (discovery.configs(self._topics, info) for info in (before, self._info))
            if await retire(publish, old, devices):
                for topic, config in devices.items():
                    self._retained.forget(topic)
                    self._retained.put(topic, dumps(config))

    def _queue_changes(self, chain: Chain) -> None:
        touched = chain.take_touched()
        if leds := np.flatnonzero(touched).tolist():
            marks = touched.tobytes()
            segments = [light for light in chain.segments if light.leds.meets(marks)]
            self._queue_lights(chain, [chain.whole, *segments, *filter(None, map(chain.led_lights.get, leds))])
        self._queue_chain(chain)

    def _queue_lights(self, chain: Chain, lights: list[Light]) -> None:
        due, topic_of = self._retained.due, self._topics.light
        for light in lights:
            if light.kind != "led":
                due[topic_of(light.address, "snapshot")] = partial(payloads.snapshot, chain, light)
        for light in lights:
            due[topic_of(light.address, "state")] = partial(_as_json, payloads.light_state, chain, light)

    def _queue_chain(self, chain: Chain, *, at_once: bool = False) -> None:
        due, chain_id = self._retained.due, chain.spec.id
        due[self._topics.chain(chain_id, "state")] = partial(_as_json, payloads.chain_state, chain)
        due[self._topics.chain(chain_id, "overlays")] = partial(_as_json, payloads.overlays, chain)
        resting = chain_id in self._leds_resting
        if at_once or not resting:
            due[self._topics.chain(chain_id, "leds")] = partial(_as_json, payloads.leds, chain)
        self._leds_resting[chain_id] = resting
        if not resting:
            asyncio.get_running_loop().call_later(LEDS_INTERVAL_S, self._end_rest, chain)

    def _end_rest(self, chain: Chain) -> None:
        if self._leds_resting.pop(chain.spec.id):
            self.chain_changed(chain)


def _as_json(make: Callable[..., object], *arguments: object) -> str:
    return dumps(make(*arguments))


def _with_devices(
    topics: Topics, info: Json, before: Json, limit_bytes: int | None
) -> tuple[Json, dict[str, Json], dict[str, Json]]:
    """The info to publish, and the discovery configs before and after it."""
    info = discovery.within(topics, info, before, limit_bytes)
    return info, discovery.configs(topics, before), discovery.configs(topics, info)
