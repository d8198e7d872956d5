"""The fast feed of what a chain shows, for a card on somebody's screen. It flows only while it is asked for."""

import asyncio
import time
from collections.abc import Awaitable, Callable, Mapping
from typing import NoReturn

from ledchain.chain import Chain
from ledchain.chips.frame import Frame
from ledchain.mqtt import payloads
from ledchain.mqtt.topics import Topics

INTERVAL_S = 0.05
LASTS_S = 10.0


class Feed:
    def __init__(
        self, topics: Topics, chains: Mapping[str, Chain], clock: Callable[[], float] = time.monotonic
    ) -> None:
        self._topics = topics
        self._chains = chains
        self._clock = clock
        self._until_s: dict[str, float] = {}  # by chain, as are the next two
        self._seen: dict[str, Frame | None] = {}
        self._sent: dict[str, str] = {}
        self._asked = asyncio.Event()

    def watch(self, chain: Chain) -> None:
        self._until_s[chain.spec.id] = self._clock() + LASTS_S
        self._asked.set()

    def news(self) -> dict[str, str]:
        """By topic: the picture of each watched chain that has changed."""
        now_s, news = self._clock(), {}
        self._until_s = {key: end_s for key, end_s in self._until_s.items() if now_s < end_s and key in self._chains}
        for chain_id in self._until_s:
            chain = self._chains[chain_id]
            if chain.frame is not self._seen.get(chain_id):
                self._seen[chain_id] = chain.frame
                if (payload := payloads.dumps(payloads.leds(chain))) != self._sent.get(chain_id):
                    self._sent[chain_id] = news[self._topics.chain(chain_id, "feed")] = payload
        return news

    async def send_forever(self, publish: Callable[[str, str, bool], Awaitable[None]]) -> NoReturn:
        while True:
            await self._asked.wait()
            next_s = self._clock() + INTERVAL_S
            for topic, payload in self.news().items():
                await publish(topic, payload, False)
            if not self._until_s:
                self._asked.clear()
            await asyncio.sleep(max(next_s - self._clock(), INTERVAL_S / 2))
