"""The guests' processes. One serves them all, and another is started only while the rest are busy."""

import contextlib
import logging
import os
import pickle
import signal
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeVar

from ledchain.color.lightness import Floats
from ledchain.effects.own import worker
from ledchain.effects.own.helpers import Helpers, Owner
from ledchain.effects.registry import Leds
from ledchain.errors import printable

T = TypeVar("T")

MOST_PROCESSES = 4  # each takes about 18 MiB
LOAD_LIMIT_S = 4.0

_START_LIMIT_S = 30.0  # a Pi Zero takes seconds to import NumPy
_SPARE_FOR_S = 60.0
_OUT_OF_TURN = "its process gave an answer that does not fit the question"
_PROGRAM = f"import sys, {worker.__name__} as worker; worker.serve(int(sys.argv[1]))"

_log = logging.getLogger(__name__)


class LostError(Exception):
    """A process gave no answer, and is gone. The message says why."""


class HungError(LostError):
    """It was still at work."""


class OustedError(LostError):
    """It was ended for the threads of a guest, who has been named. Any other may ask again."""


class Process:
    def __init__(self, ban: Callable[[Owner, str], None]) -> None:
        self.ousted = False
        self._ban = ban
        self.idle_since_s = time.monotonic()
        self._files: set[Path] = set()
        self._line, theirs = socket.socketpair()
        self._answers = self._line.makefile("rb")
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, str(theirs.fileno())],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,
            )
        self._helpers = Helpers(self._process.pid, self._oust)

    def ask(
        self, caller: Owner | None, limit_s: float, expected: type[T], function: Callable[..., T], *arguments: Any
    ) -> T:
        """Raises LostError."""
        self._helpers.begin_call(caller)
        try:
            answer = self._exchange(limit_s, function, arguments)
        except LostError as error:
            if isinstance(error, HungError):
                self._helpers.explain_hang()
            if self.ousted:
                raise OustedError from None
            raise
        self._helpers.end_call()
        if not isinstance(answer, expected):
            raise LostError(_OUT_OF_TURN)
        return answer

    def _exchange(self, limit_s: float, function: Callable[..., object], arguments: tuple[Any, ...]) -> object:
        try:
            self._line.settimeout(limit_s)
            self._line.sendall(pickle.dumps((function, arguments, limit_s)))
            return pickle.load(self._answers)
        except TimeoutError:
            raise HungError(f"it did not finish in {limit_s:g} s") from None
        except Exception:  # bytes that are no pickle can raise anything
            raise LostError("it crashed, or ran out of memory") from None

    def _oust(self, owner: Owner, reason: str) -> None:
        self._ban(owner, reason)
        self.ousted = True
        self.kill()

    def load(self, file: Path, source: bytes) -> worker.Loaded:
        self._files.add(file)
        return self.ask(Owner(file), LOAD_LIMIT_S, worker.Loaded, worker.load, file, source)

    def draw(self, file: Path, effect: worker.Defined, leds: Leds, t: Floats, limit_s: float) -> worker.Drawn:
        drawn = self.ask(Owner(file, effect), limit_s, worker.Drawn, worker.draw, file, effect, leds, t)
        if getattr(drawn.light, "shape", None) not in ((len(leds.led),), (3, len(leds.led))):
            raise LostError(_OUT_OF_TURN)
        return drawn

    def has_loaded(self, file: Path) -> bool:
        return file in self._files

    def kill(self) -> None:
        """For any thread."""
        self._helpers.stop()
        if self._process.returncode is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGKILL)

    def close(self) -> None:
        self.kill()
        self._answers.close()
        self._line.close()
        self._process.wait()


class Pool:
    """For any thread."""

    def __init__(self) -> None:
        self.closed = False
        self.banned: set[Owner] = set()  # for their threads
        self._idle: list[Process] = []  # the one used last is at the end
        self._busy: set[Process] = set()
        self._room = threading.Semaphore(MOST_PROCESSES)
        self._lock = threading.Lock()

    @contextlib.contextmanager
    def borrow(self) -> Iterator[Process]:
        """Raises LostError."""
        with self._room:
            process, is_new = self._take()
            try:
                if is_new:
                    process.ask(None, _START_LIMIT_S, int, os.getpid)
                yield process
            except BaseException:
                self._give_back(process, sound=False)
                raise
            self._give_back(process, sound=True)

    def trim(self, idle_for_s: float = 0) -> None:
        """End the spare processes."""
        with self._lock:
            while len(self._idle) > 1 and time.monotonic() - self._idle[0].idle_since_s >= idle_for_s:
                self._idle.pop(0).close()

    def close(self) -> None:
        with self._lock:
            self.closed = True
            for process in self._busy:
                process.kill()
            while self._idle:
                self._idle.pop().close()

    def _ban(self, owner: Owner, reason: str) -> None:
        with self._lock:
            if owner not in self.banned:
                self.banned.add(owner)
                _log.warning("%s", printable(owner.is_dark(reason)))

    def _take(self) -> tuple[Process, bool]:
        with self._lock:
            if self.closed:
                raise LostError("it is no longer loaded")
            while self._idle and self._idle[-1].ousted:
                self._idle.pop().close()
            is_new = not self._idle
            try:
                process = Process(self._ban) if is_new else self._idle.pop()
            except OSError as error:
                raise LostError(f"no process can be started for it: {error.strerror}") from None
            self._busy.add(process)
            return process, is_new

    def _give_back(self, process: Process, *, sound: bool) -> None:
        with self._lock:
            self._busy.remove(process)
            if sound and not (self.closed or process.ousted):
                process.idle_since_s = time.monotonic()
                self._idle.append(process)
            else:
                process.close()
        self.trim(_SPARE_FOR_S)
