"""The state file on disk: replaced atomically, written sparingly, and never destroyed when it cannot be read."""

import asyncio
import contextlib
import logging
import threading
from collections.abc import Awaitable, Callable, Iterable
from pathlib import Path
from typing import NoReturn

from ledchain.errors import ConflictError
from ledchain.layout.spec import ChainSpec
from ledchain.light.state import LedState
from ledchain.locks import lock
from ledchain.storage import durable, state_format
from ledchain.storage.state_format import FormatError, Record

WRITE_DELAY_S = 1.0  # SD cards wear
RETRY_S = 30.0

_log = logging.getLogger(__name__)


class Store:
    def __init__(self, file: Path) -> None:
        self._file = file
        self._records: dict[str, Record] = {}  # chains that have left the config stay, in case they come back
        self._on_disk = b""
        self._unreadable = ""  # why the file must be moved aside before it is written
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
        try:
            raw = self._file.read_bytes()
            self._records, self._on_disk = state_format.parse(raw), raw
        except (FileNotFoundError, NotADirectoryError):
            pass
        except (OSError, FormatError) as error:
            self._unreadable = getattr(error, "strerror", None) or str(error)
            self.save([])

    def state_for(self, spec: ChainSpec) -> LedState:
        record = self._records.get(spec.id)
        return state_format.state_from(record, spec) if record else LedState(spec)

    def keep(self, states: Iterable[LedState]) -> None:
        """Take these states into the next write."""
        self._records.update({state.spec.id: state_format.record_of(state) for state in states})

    def mark_changed(self) -> None:
        self._changed.set()

    async def save_forever(
        self,
        states: Callable[[], Iterable[LedState]],
        sleep: Callable[[float], Awaitable[None]] = asyncio.sleep,
    ) -> NoReturn:
        while True:
            await self._changed.wait()
            await sleep(WRITE_DELAY_S)
            self._changed.clear()
            await asyncio.to_thread(self.save, [state.copy() for state in states()])
            if self._failing:
                await sleep(RETRY_S)
                self._changed.set()

    def save(self, states: Iterable[LedState], *, last: bool = False) -> None:
        """Write, unless the file already says the same. A failure is logged once, and never raised."""
        with self._writing:
            if self._finished:  # an earlier save, whose thread has only now got this far
                return
            self._finished = last
            self.keep(states)
            raw = state_format.dump(self._records.copy())  # `keep` may run on another thread
            try:
                if self._unreadable:
                    self._set_aside()
                if raw != self._on_disk and self._records:
                    durable.replace(self._file, raw)
                    self._on_disk = raw
            except OSError as error:
                if not self._failing:
                    kept = f" It is left as it is, and unused: {self._unreadable}." if self._unreadable else ""
                    _log.warning(
                        "Cannot save %s: %s.%s The lights work, but a restart will forget their changes",
                        *(self._file, error.strerror, kept),
                    )
                self._failing = True
            else:
                if self._failing:
                    _log.info("Saved %s again", self._file)
                self._failing = False

    def _set_aside(self) -> None:
        aside = durable.set_aside(self._file)
        _log.warning("Cannot use %s: %s. It is kept as %s", self._file, self._unreadable, aside.name)
        self._unreadable = ""
