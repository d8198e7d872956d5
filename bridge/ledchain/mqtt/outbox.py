"""What is waiting to be published. It stays bounded however long the broker is away."""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable, Iterable, Mapping
from typing import NoReturn

import numpy as np

from ledchain.light.chain import Chain
from ledchain.mqtt import discovery, payloads
from ledchain.mqtt.payloads import Json, dumps
from ledchain.mqtt.topics import Topics

# State goes out when commands pause, so that publishing never competes with the frame or with a burst.
PAUSE_S = 0.005
LONGEST_WAIT_S = 0.5
MAX_EVENTS = 200
LEDS_INTERVAL_S = 0.25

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

    async def announce(self, publish: Publish, info: Json, held: Iterable[str], held_info: Json) -> None:
        """Publish every retained topic, and clear what else the broker holds of an earlier config."""
        devices = discovery.configs(self._topics, info)
        for topic, step in discovery.removals(discovery.configs(self._topics, held_info), devices).items():
            await publish(topic, dumps(step) if step else "", True)
        self._retained.clear()
        self._pending.clear()
        for chain in self._chains.values():
            self._queue_states(chain, every=True)
        for topic, payload in {self._topics.info: info, **devices}.items():
            self._retain(topic, dumps(payload))
        self._retain(self._topics.status, payloads.ONLINE)  # last, so that nobody acts on half a picture
        self._pending |= {topic: "" for topic in held if topic not in self._retained}
        await self.flush(publish)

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
        while self._changed:
            if chain := self._chains.get(self._changed.pop()):
                self._queue_states(chain)
        events = len(self._events)  # one that comes later must wait for the states that belong before it
        for topic in list(self._pending):
            await publish(topic, self._pending.pop(topic), True)
        for _ in range(events):
            await publish(*self._events.popleft(), False)

    def _queue_states(self, chain: Chain, *, every: bool = False) -> None:
        touched = chain.take_touched() | every
        lights = [light for light in (chain.whole, *chain.segments) if touched[light.selection].any()]
        for light in lights:
            self._retain(self._topics.light(light.address, "snapshot"), payloads.snapshot(chain, light))
        lights += filter(None, map(chain.led_lights.get, np.flatnonzero(touched).tolist()))
        for light in lights:
            self._retain(self._topics.light(light.address, "state"), dumps(payloads.light_state(chain, light)))
        self._retain(self._topics.chain(chain.spec.id, "state"), dumps(payloads.chain_state(chain)))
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
