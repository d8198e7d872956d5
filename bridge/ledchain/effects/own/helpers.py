"""The threads that guests leave behind, in their process or in its children.

They are watched from outside, as one may hold the GIL.
"""

import contextlib
import os
import threading
from collections import Counter, deque
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from ledchain.effects.own.worker import Defined

MOST_THREADS = 32  # of one owner

# Counting looks, and not CPU time, finds a spinning thread on a machine that is too busy to give it a whole core.
_LOOK_EVERY_S = 0.1
_LOOKS_KEPT = 25
_BUSY_LOOKS = 15  # fewer than a hang lasts, so an effect that is kept waiting does not go dark
_BUSY_LOOKS_BEFORE_A_HANG = 5
_BUSY = "a thread or process that it started keeps a core busy"


class Owner(NamedTuple):
    file: Path
    effect: Defined | None = None  # none for what the file does as it is loaded

    def is_dark(self, reason: object) -> str:
        """The line for the log."""
        if self.effect:
            return f"{self.file}:{self.effect.line}: effect {self.effect.name} is dark: {reason}"
        return f"{self.file}:1: its effects are dark: {reason}"


class Helpers:
    """Those that sleep are left alone. `blame` is told of one that does harm, on any thread."""

    def __init__(self, pid: int, blame: Callable[[Owner, str], None]) -> None:
        self._pid, self._blame = pid, blame
        self._owners: dict[str, Owner | None] = {str(pid): None}  # by thread id. None for the worker's own
        self._caller: Owner | None = None
        self._last_owner: Owner | None = None
        self._looks: deque[set[Owner]] = deque(maxlen=_LOOKS_KEPT)  # whose threads were running
        self._lock = threading.Lock()
        self._stopped = threading.Event()

    def begin_call(self, caller: Owner | None) -> None:
        with self._lock:
            if self._last_owner:
                self._adopt(self._last_owner)  # between calls, only a helper can have started one
            self._caller = caller

    def end_call(self) -> None:
        with self._lock:
            self._adopt(self._caller)
            self._caller = None

    def explain_hang(self) -> None:
        """The caller may only have been waiting for the GIL."""
        with self._lock:
            looks = list(self._looks)[-_BUSY_LOOKS_BEFORE_A_HANG:]
            if len(looks) == _BUSY_LOOKS_BEFORE_A_HANG and (always := set.intersection(*looks)):
                self._blame(always.pop(), _BUSY)

    def stop(self) -> None:
        self._stopped.set()

    def _adopt(self, otherwise: Owner | None) -> None:
        """A new thread has the owner of its origin, if that has one."""
        known, self._owners = self._owners, {}
        for thread, origin in _threads_under(self._pid):
            self._owners[thread] = known.get(thread, self._owners.get(origin) or otherwise)
        for owner in {owner for thread, owner in self._owners.items() if owner and thread not in known}:
            if not self._last_owner:
                threading.Thread(target=self._watch, name="effects' threads", daemon=True).start()
            self._last_owner = owner
            if list(self._owners.values()).count(owner) > MOST_THREADS:
                self._blame(owner, f"it has left over {MOST_THREADS} threads or processes behind")

    def _watch(self) -> None:
        while not self._stopped.wait(_LOOK_EVERY_S):
            with self._lock:
                self._look()

    def _look(self) -> None:
        if not self._caller:
            self._adopt(self._last_owner)
        running = {owner for thread, owner in self._owners.items() if owner and _is_running(thread)}
        if running and self._caller and running <= {self._caller, Owner(self._caller.file)}:
            return  # they may be drawing its frame, which has a limit of its own
        self._looks.append(running)
        if sum(map(bool, self._looks)) >= _BUSY_LOOKS:  # of anybody, as several that spin take turns at the GIL
            [(owner, _)] = Counter(owner for look in self._looks for owner in look).most_common(1)
            self._blame(owner, _BUSY)


def _threads_under(pid: int) -> list[tuple[str, str]]:
    """The ids of its threads, and of its descendants' if the kernel lists children: the Pi's 32-bit ones may not.

    Each comes with its origin, and after it: its process's first thread, or for that one the thread that forked it.
    This runs in every frame, and Path is slower.
    """
    threads, processes = [], [(pid, "")]
    while processes:
        process, origin = processes.pop()
        folder = f"/proc/{process}/task"
        with contextlib.suppress(OSError):  # any may end meanwhile
            for thread in os.listdir(folder):  # noqa: PTH208
                is_first = thread == str(process)
                threads.append((thread, origin if is_first else str(process)))
                with contextlib.suppress(OSError), open(f"{folder}/{thread}/children", "rb", 0) as children:  # noqa: PTH123
                    processes += [(int(child), thread) for child in children.read().split()]
    return threads


def _is_running(thread: str) -> bool:
    try:
        status = Path(f"/proc/{thread}/task/{thread}/stat").read_bytes()
    except OSError:
        return False
    return status.rpartition(b") ")[2].startswith(b"R")
