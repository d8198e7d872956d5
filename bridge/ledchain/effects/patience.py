"""How long a frame waits for effects that are drawn elsewhere. A late one shows what it drew last."""

import concurrent.futures
import contextlib
import logging
import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, TypeVar

T = TypeVar("T")

MOST_LEDS = 100_000  # in one frame, over all layers. Each holds about 64 bytes

_FIRST_WAIT_S = 0.05  # for one that has nothing to show yet

_log = logging.getLogger(__name__)

# With none, an effect is waited for until it has finished, or is found to hang.
current: ContextVar["Patience | None"] = ContextVar("patience", default=None)


class WithdrawnError(Exception):
    """From an errand whose effect is being replaced. Its last picture stands until the new one has drawn."""


@dataclass
class _Errand:
    last: Any = None
    running: Future[Any] | None = None
    asked_s: float = 0

    def collect(self, until_s: float = 0) -> None:
        if self.running:
            try:
                self.last = self.running.result(max(until_s - time.monotonic(), 0))
            except concurrent.futures.TimeoutError:
                return
            except WithdrawnError:
                pass
            self.running = None


class Patience:
    """One thread's."""

    def __init__(self, wait_s: float) -> None:
        self._wait_s = wait_s
        self._began_s = time.monotonic()
        self._errands: dict[tuple[Hashable, int], _Errand] = {}
        self._asked: Counter[Hashable] = Counter()  # in this frame
        self._room = MOST_LEDS  # in this frame
        self._has_warned = False

    @property
    def is_needed(self) -> bool:
        """Whether this frame has such an effect."""
        return bool(self._asked)

    @contextlib.contextmanager
    def applied(self) -> Iterator[None]:
        token = current.set(self)
        try:
            yield
        finally:
            current.reset(token)

    def begin_frame(self) -> None:
        for key, turn in [(key, turn) for key, turn in self._errands if turn >= self._asked[key]]:
            if running := self._errands.pop((key, turn)).running:
                running.cancel()
        self._asked.clear()
        self._room = MOST_LEDS
        self._began_s = time.monotonic()

    def admits(self, count: int) -> bool:
        """Whether this frame has room for an errand with so many LEDs, which it then takes."""
        if count <= self._room:
            self._room -= count
            return True
        if not self._has_warned:
            self._has_warned = True
            _log.warning("A chain's lights and overlays have own effects on over %d LEDs: the rest are dark", MOST_LEDS)
        return False

    def newest(self, key: Hashable, ask: Callable[[], Future[T]], stale_after_s: float) -> T | None:
        """The answer in time or else the one before it, if any. `key` is the same in every frame."""
        turn = self._asked[key]  # two overlays may be alike in all but their time
        self._asked[key] += 1
        errand = self._errands.setdefault((key, turn), _Errand(self._errands[key, 0].last if turn else None))
        errand.collect()
        if errand.running is None:
            errand.running, errand.asked_s = ask(), time.monotonic()
            errand.collect(self._began_s + (self._wait_s if errand.last else max(self._wait_s, _FIRST_WAIT_S)))
        is_stale = errand.running and time.monotonic() - errand.asked_s > stale_after_s
        return None if is_stale else errand.last
