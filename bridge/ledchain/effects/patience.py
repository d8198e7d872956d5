"""How long a frame waits for effects that are drawn elsewhere. A late one shows what it drew last."""

import concurrent.futures
import contextlib
import hashlib
import logging
import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterator
from concurrent.futures import Future
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ledchain.color.lightness import Floats

MOST_LEDS = 100_000  # in one frame, over all layers. Each holds about 64 bytes

_FIRST_WAIT_S = 0.05  # for one that has nothing to show yet

_log = logging.getLogger(__name__)

# With none, an effect is waited for until it has finished, or is found to hang.
current: ContextVar["Patience | None"] = ContextVar("patience", default=None)


class Picture(NamedTuple):
    light: Floats
    asked_for_colors: bool = False


class Question(NamedTuple):
    effect: str
    palette: Hashable
    labels: Floats  # a number for each LED, by which it is known from frame to frame


class WithdrawnError(Exception):
    """From an errand whose effect is being replaced. Its last picture stands until the new one has drawn."""


@dataclass
class _Errand:
    question: Question
    last: Picture | None = None
    running: Future[Picture | None] | None = None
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


class _Leftovers:
    """What the errands of one effect drew last, LED by LED."""

    def __init__(self, drawn: list[tuple[Floats, Picture]]) -> None:
        _, self._model = max(drawn, key=lambda pair: len(pair[0]))
        alike = [(labels, picture.light) for labels, picture in drawn if picture.light.ndim == self._model.light.ndim]
        self._labels, firsts = np.unique(np.concatenate([labels for labels, _ in alike]), return_index=True)
        self._light = np.concatenate([light for _, light in alike], axis=-1)[..., firsts]

    def picture_of(self, labels: Floats) -> Picture | None:
        places = np.searchsorted(self._labels, labels).clip(max=len(self._labels) - 1)
        known = self._labels[places] == labels
        return self._model._replace(light=self._light[..., places] * known) if known.any() else None


class Patience:
    """One thread's."""

    def __init__(self, wait_s: float) -> None:
        self._wait_s = wait_s
        self._began_s = time.monotonic()
        self._errands: dict[tuple[Hashable, int], _Errand] = {}
        self._asked: Counter[Hashable] = Counter()  # in this frame
        self._room = MOST_LEDS  # in this frame
        self._leftovers: dict[str, _Leftovers | None] = {}  # in this frame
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
        self._leftovers.clear()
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

    def newest(
        self, question: Question, ask: Callable[[], Future[Picture | None]], stale_after_s: float
    ) -> Picture | None:
        """The answer in time or else what these LEDs showed before, if anything."""
        key = question.effect, question.palette, hashlib.blake2b(question.labels.tobytes()).digest()
        turn = self._asked[key]  # two overlays may be alike in all but their time
        self._asked[key] += 1
        is_new = (key, turn) not in self._errands
        errand = self._errands.setdefault((key, turn), _Errand(question, self._errands[key, 0].last if turn else None))
        errand.collect()
        if errand.running is None:
            errand.running, errand.asked_s = ask(), time.monotonic()
            errand.collect(self._began_s + (self._wait_s if errand.last else max(self._wait_s, _FIRST_WAIT_S)))
        if is_new and errand.last is None:
            errand.last = self._left_over(question)
        is_stale = errand.running and time.monotonic() - errand.asked_s > stale_after_s
        return None if is_stale else errand.last

    def _left_over(self, question: Question) -> Picture | None:
        """When an LED leaves or joins an effect, the others get a new errand. They go on from the old one's picture."""
        if question.effect not in self._leftovers:
            kin = (errand for errand in self._errands.values() if errand.question.effect == question.effect)
            drawn = [(errand.question.labels, errand.last) for errand in kin if errand.last]
            self._leftovers[question.effect] = _Leftovers(drawn) if drawn else None
        leftovers = self._leftovers[question.effect]
        return leftovers.picture_of(question.labels) if leftovers else None
