"""The card's small pictures. They run effects, so they are drawn on a thread, beside whatever comes next."""

import asyncio
from collections.abc import Callable, Sequence
from typing import NoReturn

from ledchain.mqtt import payloads
from ledchain.storage.library_format import Preset


class Previews:
    def __init__(self, on_event: Callable[[str, payloads.Json], None]) -> None:
        self._on_event = on_event
        self._wanted: dict[str, Sequence[Preset]] = {}  # by topic, so that a flood of requests is one
        self._asked = asyncio.Event()

    def ask(self, topic: str, presets: Sequence[Preset]) -> None:
        self._wanted[topic] = presets
        self._asked.set()

    async def draw_forever(self) -> NoReturn:
        while True:
            await self._asked.wait()
            self._asked.clear()
            for topic in list(self._wanted):
                self._on_event(topic, await asyncio.to_thread(payloads.previews, self._wanted.pop(topic)))
