"""The state file on disk, written sparingly."""

import asyncio
import contextlib
import json
import logging
import math
import threading
import time
from collections.abc import Awaitable, Callable, Collection, Iterable
from pathlib import Path
from typing import NamedTuple, NoReturn

from ledchain.errors import ConflictError, printable
from ledchain.layout.spec import MAX_BRIDGE_LEDS, ChainSpec
from ledchain.light.state import LedState
from ledchain.locks import lock
from ledchain.storage import overlay_format, state_format
from ledchain.storage.state_format import Record
from ledchain.storage.stored_file import StoredFile
from ledchain.tasks import first_of

WRITE_DELAY_S = 1.0  # SD cards wear
GAUGE_DELAY_S = 60.0  # a gauge that follows a sensor moves for ever, and the next reading puts it right anyway
RETRY_S = 30.0
MOST_REMOVED = 100  # chains whose state is kept

States = Callable[[], Iterable[LedState]]

_log = logging.getLogger(__name__)


class _Digests(NamedTuple):
    whole: int
    but_for_gauges: int


class Store:
    def __init__(self, file: Path, clock: Callable[[], float] = time.monotonic) -> None:
        self._file = file
        self._stored = StoredFile(file)
        self._clock = clock
        self._records: dict[str, Record] = {}  # chains that have left the config stay, in case they come back
        self._driven: dict[str, int] = {}  # by bus
        self._on_disk = _digests({}, {})
        self._written_s = -math.inf
        self._failing = False
        self._finished = False
        self._changed = asyncio.Event()
        self._writing = threading.Lock()

    def lock(self) -> contextlib.ExitStack:
        with contextlib.suppress(OSError):  # saving will say so
            self._file.parent.mkdir(parents=True, exist_ok=True)
        try:
            return lock([self._file.with_suffix(".lock")], create=True)
        except BlockingIOError:
            raise ConflictError(
                f"a bridge with the id {self._file.stem!r} is already running on this machine: "
                "stop it, or give this one another `id`"
            ) from None

    def load(self) -> None:
        loaded = self._stored.load(lambda raw: (state_format.parse(raw), state_format.driven_in(raw)))
        self._records, self._driven = loaded or ({}, {})
        self._on_disk = _digests(self._records, self._driven)

    @property
    def has_file(self) -> bool:
        return self._on_disk != _digests({}, {})

    def driven_on(self, bus: str, chain_id: str) -> int:
        """How many LEDs may hold light. For a bus that the file does not name, the chain's stored length."""
        return self._driven.get(bus) or len(self._records.get(chain_id, {}).get("on", ()))

    def note_driven(self, bus: str, count: int) -> None:
        """Take it into the next write. For any thread."""
        self._driven[bus] = count

    def state_for(self, spec: ChainSpec) -> LedState:
        record = self._records.get(spec.id)
        return state_format.state_from(record, spec) if record else LedState(spec)

    def keep(self, states: Iterable[LedState]) -> None:
        """Take these states into the next write."""
        self._records.update({state.spec.id: state_format.record_of(state) for state in states})

    def put_by(self, chain_id: str, in_use: Collection[str]) -> None:
        """This chain was removed. Messages can do that without end, so those removed longest ago are forgotten."""
        if record := self._records.pop(chain_id, None):
            self._records[chain_id] = record
        removed = [item for item in self._records.copy().items() if item[0] not in in_use]
        leds = 0
        for number, (removed_id, record) in enumerate(reversed(removed), 1):
            leds += len(record["on"])
            if number > MOST_REMOVED or leds > MAX_BRIDGE_LEDS:
                _log.info("The state of the removed chain %s is forgotten, to make room", printable(removed_id))
                del self._records[removed_id]

    def mark_changed(self) -> None:
        self._changed.set()

    async def save_forever(
        self,
        states: States,
        sleep: Callable[[float], Awaitable[None]] = asyncio.sleep,
        quiet: Callable[[], Awaitable[None]] | None = None,
    ) -> NoReturn:
        """`quiet` returns when no other thread is changing the states."""
        while True:
            await self._changed.wait()
            await sleep(WRITE_DELAY_S)
            if quiet:
                await quiet()
            self._changed.clear()
            put_off_s = await asyncio.to_thread(self._save_if_due, [state.copy() for state in states()])
            if self._failing:
                await sleep(RETRY_S)
                self._changed.set()
            elif put_off_s:
                await first_of(self._changed.wait(), sleep(put_off_s))
                self._changed.set()

    def save(self, states: Iterable[LedState], *, last: bool = False) -> None:
        """Write, unless the file already says the same. A failure is logged once, and never raised."""
        with self._writing:
            if self._finished:  # an earlier save, whose thread has only now got this far
                return
            self._finished = last
            self.keep(states)
            records, driven = self._records.copy(), self._driven.copy()  # other threads may change them
            try:
                if (digests := _digests(records, driven)) != self._on_disk:
                    self._stored.save(state_format.dump(records, driven))
                    self._on_disk, self._written_s = digests, self._clock()
            except OSError as error:
                if not self._failing:
                    _log.warning(
                        "Cannot save %s: %s. The lights work, but a restart will forget their changes",
                        *(self._file, error.strerror),
                    )
                self._failing = True
            else:
                if self._failing:
                    _log.info("Saved %s again", self._file)
                self._failing = False

    def _save_if_due(self, states: list[LedState]) -> float:
        """Gives the time for which it has been put off, if it has."""
        wait_s = self._written_s + GAUGE_DELAY_S - self._clock()
        if wait_s > 0 and any(overlay.value is not None for state in states for overlay in state.overlays.values()):
            records = self._records | {state.spec.id: state_format.record_of(state) for state in states}
            now = _digests(records, self._driven.copy())
            if now.whole != self._on_disk.whole and now.but_for_gauges == self._on_disk.but_for_gauges:
                return wait_s
        self.save(states)
        return 0


def _digests(records: dict[str, Record], driven: dict[str, int]) -> _Digests:
    leds, overlays, but_for_gauges = {}, {}, {}
    for chain_id, record in records.items():
        leds[chain_id] = hash(state_format.dump({chain_id: record | {"overlays": None}}))
        overlays[chain_id] = listed = record.get("overlays", [])
        but_for_gauges[chain_id] = overlay_format.but_for_gauges(listed)
    return _Digests(*(hash(json.dumps([leds, driven, part], sort_keys=True)) for part in (overlays, but_for_gauges)))
