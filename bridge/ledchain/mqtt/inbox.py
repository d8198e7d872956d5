"""Messages are carried out one at a time, in order, and a slow one holds up neither the connection nor a ping.

The usual message is carried out as it is read. One that may be slow runs on a thread, and those behind it wait here.
"""

import asyncio
import contextlib
import threading
from collections import deque
from collections.abc import AsyncIterator, Callable, Coroutine, Iterator
from functools import partial
from typing import Any, NamedTuple, NoReturn, ParamSpec

from ledchain.tasks import uninterrupted

P = ParamSpec("P")

MAX_WAITING_BYTES = 4 << 20  # past this, the rest wait at the broker
PING_PATIENCE_S = 0.25

_BYTES_FOR_EACH = 500  # beside its payload
_QUICK_BYTES = 4 << 10
_LONG_BYTES = 64 << 10  # no ping waits for a message that is larger
_SLOW_TOPICS = ("/batch/set", "/preset/set", "/segment/set")  # many commands, or a write to the disk
_QUICK_ONES_PER_TURN = 32


class Message(NamedTuple):
    handle: Callable[[str, bytes], None]
    topic: str
    payload: bytes
    is_ping: bool = False

    @property
    def may_be_slow(self) -> bool:
        return len(self.payload) > _QUICK_BYTES or self.topic.endswith(_SLOW_TOPICS)

    def carry_out(self) -> None:
        self.handle(self.topic, self.payload)


class Errand(NamedTuple):
    """A message whose work awaits. No other is carried out meanwhile."""

    handle: Callable[[str, bytes], Coroutine[Any, Any, None]]
    topic: str
    payload: bytes


class Inbox:
    """Create it on the event loop's thread."""

    def __init__(self) -> None:
        self.is_overdue = False  # whether the work in hand is too long for a ping to wait for
        self._waiting: deque[Message | Errand] = deque()
        self._waiting_bytes = 0
        self._turn = asyncio.Lock()
        self._news = asyncio.Event()
        self._home = threading.get_ident()
        self._loop: asyncio.AbstractEventLoop | None = None

    def has_room(self) -> bool:
        return self._waiting_bytes < MAX_WAITING_BYTES

    def take(self, message: Message | Errand) -> None:
        if isinstance(message, Errand) or self._is_behind(message) or message.may_be_slow:
            self._waiting.append(message)
            self._waiting_bytes += _BYTES_FOR_EACH + len(message.payload)
            self._news.set()
        else:
            message.carry_out()

    def at_home(self, callback: Callable[P, None]) -> Callable[P, None]:
        """The callback, for a message to call from whichever thread it runs on."""

        def call(*arguments: P.args, **keywords: P.kwargs) -> None:
            if self._loop is None or threading.get_ident() == self._home:
                callback(*arguments, **keywords)
            else:
                self._loop.call_soon_threadsafe(partial(callback, *arguments, **keywords))

        return call

    @contextlib.asynccontextmanager
    async def alone(self) -> AsyncIterator[None]:
        """No message is carried out meanwhile."""
        async with self._turn:
            with self._overdue_after(PING_PATIENCE_S):
                yield

    async def quiet(self) -> None:
        """From its return until the caller next awaits, nothing is half done."""
        if self._turn.locked():
            async with self._turn:
                pass

    async def serve_forever(self) -> NoReturn:
        self._loop = asyncio.get_running_loop()
        while True:
            while self._waiting:
                async with self._turn:
                    await self._take_a_turn()
                await asyncio.sleep(0)
            self._news.clear()
            await self._news.wait()

    def _is_behind(self, message: Message) -> bool:
        return bool(self._waiting or self._turn.locked()) and not (self.is_overdue and message.is_ping)

    async def _take_a_turn(self) -> None:
        for _ in range(_QUICK_ONES_PER_TURN):
            if not self._waiting:
                return
            message = self._waiting.popleft()
            self._waiting_bytes -= _BYTES_FOR_EACH + len(message.payload)
            if isinstance(message, Errand):
                with self._overdue_after(PING_PATIENCE_S):
                    await uninterrupted(message.handle(message.topic, message.payload))
                return
            if message.may_be_slow:
                with self._overdue_after(0 if len(message.payload) > _LONG_BYTES else PING_PATIENCE_S):
                    await uninterrupted(asyncio.to_thread(message.carry_out))
                return
            message.carry_out()

    @contextlib.contextmanager
    def _overdue_after(self, seconds: float) -> Iterator[None]:
        timer = asyncio.get_running_loop().call_later(seconds, self._let_pings_overtake)
        try:
            yield
        finally:
            timer.cancel()
            self.is_overdue = False

    def _let_pings_overtake(self) -> None:
        self.is_overdue = True
        waiting, self._waiting, self._waiting_bytes = self._waiting, deque(), 0
        for message in waiting:
            self.take(message)
