"""What is waiting to be published. It stays bounded however long the broker is away."""

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable, Mapping
from typing import NoReturn

import numpy as np

from ledchain.light.chain import Chain
from ledchain.mqtt import payloads
from ledchain.mqtt.topics import Topics

# State goes out when commands pause, so that publishing never competes with the frame or with a burst.
PAUSE_S = 0.005
LONGEST_WAIT_S = 0.5
MAX_EVENTS = 200

Publish = Callable[[str, str, bool], Awaitable[None]]


class Outbox:
    def __init__(self, topics: Topics, name: str, chains: Mapping[str, Chain]) -> None:
        self._topics = topics
        self._name = name
        self._chains = chains
        self._retained: dict[str, str] = {}  # what the broker holds, or soon will
        self._pending: dict[str, str] = {}
        self._events: deque[tuple[str, str]] = deque(maxlen=MAX_EVENTS)
        self._changed: set[Chain] = set()
        self._news = asyncio.Event()

    def announce(self) -> None:
        """Queue every retained topic, with `online` last so that nobody acts on half a picture."""
        self._retained.clear()
        self._pending = {topic: payload for topic, payload in self._pending.items() if not payload}
        for chain in self._chains.values():
            self._queue_states(chain, every=True)
        self._retain(self._topics.info, payloads.dumps(payloads.info(self._name, self._chains.values())))
        self._retain(self._topics.status, payloads.ONLINE)
        self._news.set()

    def clear_if_stale(self, topic: str) -> None:
        """The broker holds this topic: empty it unless it is still one of ours."""
        if topic not in self._retained:
            self._pending[topic] = ""
            self._news.set()

    def chain_changed(self, chain: Chain) -> None:
        self._changed.add(chain)
        self._news.set()

    def event(self, topic: str, payload: payloads.Json) -> None:
        """Publish once, not retained. In a flood, the oldest give way."""
        self._events.append((topic, payloads.dumps(payload)))
        self._news.set()

    async def send_forever(self, publish: Publish) -> NoReturn:
        while True:
            await self._news.wait()
            deadline_s = time.monotonic() + LONGEST_WAIT_S
            while self._news.is_set() and time.monotonic() < deadline_s:
                self._news.clear()
                await asyncio.sleep(PAUSE_S)
            await self.flush(publish)

    async def flush(self, publish: Publish) -> None:
        while self._changed:
            self._queue_states(self._changed.pop())
        events = len(self._events)  # one that comes later must wait for the states that belong before it
        for topic in list(self._pending):
            if (payload := self._pending.pop(topic, None)) is not None:
                await publish(topic, payload, True)
        for _ in range(events):
            await publish(*self._events.popleft(), False)

    def _queue_states(self, chain: Chain, *, every: bool = False) -> None:
        touched = chain.take_touched() | every
        lights = [light for light in (chain.whole, *chain.segments) if touched[light.selection].any()]
        lights += filter(None, map(chain.led_lights.get, np.flatnonzero(touched).tolist()))
        for light in lights:
            state = payloads.light_state(chain, light)
            self._retain(self._topics.light(light.address, "state"), payloads.dumps(state))
        self._retain(self._topics.chain(chain.spec.id, "state"), payloads.dumps(payloads.chain_state(chain)))

    def _retain(self, topic: str, payload: str) -> None:
        if self._retained.get(topic) != payload:
            self._retained[topic] = self._pending[topic] = payload
