"""What is waiting to be published. It stays bounded however long the broker is away."""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable, Iterable, Mapping
from typing import NoReturn

import numpy as np

from ledchain.chain import Chain
from ledchain.mqtt import discovery, payloads
from ledchain.mqtt.payloads import Json, dumps
from ledchain.mqtt.topics import Topics

# State goes out when commands pause, so that publishing never competes with the frame or with a burst.
PAUSE_S = 0.005
LONGEST_WAIT_S = 0.5
MAX_EVENTS = 200
LEDS_INTERVAL_S = 0.25
UNLOAD_S = 1.0  # for Home Assistant to let go of entities that are about to come on another topic

Publish = Callable[[str, str, bool], Awaitable[None]]


class Outbox:
    def __init__(self, topics: Topics, chains: Mapping[str, Chain]) -> None:
        self._topics = topics
        self._chains = chains
        self._retained: dict[str, str] = {}  # what the broker holds, or soon will
        self._pending: dict[str, str] = {}
        self._events: deque[tuple[str, str]] = deque(maxlen=MAX_EVENTS)
        self._changed: set[str] = set()
        self._leds_resting: dict[str, bool] = {}  # chains whose `leds` has just gone out: whether more is waiting
        self._news = asyncio.Event()
        self._info: Json = {}  # as last announced
        self._info_was_known = False  # whether that announcement knew the one before it
        self._late_info: Json = {}
        self._late_topics: set[str] = set()

    async def announce(
        self, publish: Publish, info: Json, held: Iterable[str], held_info: Json, limit_bytes: int | None = None
    ) -> None:
        """Publish every retained topic, and clear what else the broker holds of an earlier config."""
        before = self._info or held_info  # ours is the newer, where `info` is too large for the broker
        info = discovery.within(self._topics, info, before, limit_bytes)
        devices = discovery.configs(self._topics, info)
        await self._retire(publish, before, devices)
        self._info, self._info_was_known = info, bool(before)
        self._retained.clear()
        self._pending.clear()
        for chain in self._chains.values():
            self._queue_states(chain, every=True)
        for listed in info["chains"]:
            self._retain(self._topics.chain(listed["id"], "presets"), dumps(listed.get("presets", [])))
        for topic, payload in {self._topics.info: info, **devices}.items():
            self._retain(topic, dumps(payload))
        self._retain(self._topics.status, payloads.ONLINE)  # last, so that nobody acts on half a picture
        self._pending |= {topic: "" for topic in held if topic not in self._retained}
        await self.flush(publish)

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

    async def send_forever(self, publish: Publish) -> NoReturn:
        while True:
            await self.flush(publish)
            await self._news.wait()
            deadline_s = time.monotonic() + LONGEST_WAIT_S
            while self._news.is_set() and time.monotonic() < deadline_s:
                self._news.clear()
                await asyncio.sleep(PAUSE_S)

    async def flush(self, publish: Publish) -> None:
        if self._late_info or self._late_topics:
            await self._clear_late(publish)
        while self._changed:
            if chain := self._chains.get(self._changed.pop()):
                self._queue_states(chain)
        events = len(self._events)  # one that comes later must wait for the states that belong before it
        for topic in list(self._pending):
            await publish(topic, self._pending.pop(topic), True)
        for _ in range(events):
            await publish(*self._events.popleft(), False)

    async def _clear_late(self, publish: Publish) -> None:
        self._pending |= dict.fromkeys(self._late_topics - self._retained.keys(), "")
        self._late_topics.clear()
        before, self._late_info = self._late_info, {}
        if before and not self._info_was_known:
            self._info_was_known = True
            devices = discovery.configs(self._topics, self._info)
            if await self._retire(publish, before, devices):
                self._pending |= {topic: dumps(config) for topic, config in devices.items()}

    async def _retire(self, publish: Publish, before: Json, devices: dict[str, Json]) -> bool:
        """Take back the discovery of an earlier `info` where it differs. Returns whether any did."""
        old = discovery.configs(self._topics, before)
        steps, released = discovery.removals(old, devices), discovery.released(old, devices)
        for topic, step in steps.items():
            await publish(topic, dumps(step) if step else "", True)
        for topic in released:
            await publish(topic, dumps(discovery.RELEASE), False)
        if released:
            await asyncio.sleep(UNLOAD_S)
        for topic in released - devices.keys():
            await publish(topic, "", True)
        return bool(steps or released)

    def _queue_states(self, chain: Chain, *, every: bool = False) -> None:
        touched = chain.take_touched() | every
        lights = [light for light in (chain.whole, *chain.segments) if touched[light.selection].any()]
        for light in lights:
            self._retain(self._topics.light(light.address, "snapshot"), payloads.snapshot(chain, light))
        lights += filter(None, map(chain.led_lights.get, np.flatnonzero(touched).tolist()))
        for light in lights:
            self._retain(self._topics.light(light.address, "state"), dumps(payloads.light_state(chain, light)))
        self._retain(self._topics.chain(chain.spec.id, "state"), dumps(payloads.chain_state(chain)))
        self._retain(self._topics.chain(chain.spec.id, "overlays"), dumps(payloads.overlays(chain)))
        self._queue_leds(chain, at_once=every)

    def _queue_leds(self, chain: Chain, *, at_once: bool) -> None:
        chain_id = chain.spec.id
        resting = chain_id in self._leds_resting
        if at_once or not resting:
            self._retain(self._topics.chain(chain_id, "leds"), dumps(payloads.leds(chain)))
        self._leds_resting[chain_id] = resting
        if not resting:
            asyncio.get_running_loop().call_later(LEDS_INTERVAL_S, self._end_rest, chain)

    def _end_rest(self, chain: Chain) -> None:
        if self._leds_resting.pop(chain.spec.id):
            self.chain_changed(chain)

    def _retain(self, topic: str, payload: str) -> None:
        if self._retained.get(topic) != payload:
            self._retained[topic] = self._pending[topic] = payload
