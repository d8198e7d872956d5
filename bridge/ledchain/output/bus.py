"""One of several wires of a chain, on a thread of its own, so that a slow write holds up no other."""

import math
import threading
import time
from collections.abc import Callable

from ledchain.chips.frame import Frame
from ledchain.output.bell import Bell
from ledchain.output.link import Link
from ledchain.output.splice import Splice


class Bus:
    """No frame waits in a queue: it sends the newest whenever the wire is free."""

    def __init__(self, link: Link, splice: Splice, on_crash: Callable[[BaseException], None]) -> None:
        self.link = link
        self.health = link.health
        self._splice = splice
        self._on_crash = on_crash
        self._on_change: Callable[[], None] = lambda: None
        self._bell = Bell()
        self._newest: tuple[Frame, bool] | None = None  # the chain's, and whether this wire needs power for it
        self._changed = self._stopping = False
        self._busy_since_s = math.inf
        self._thread = threading.Thread(target=self._run, name=f"bus {link.settings.device}", daemon=True)

    def start(self, on_change: Callable[[], None]) -> None:
        """`on_change` tells of a new `health`."""
        self._on_change = on_change
        if self.link.supply:
            self.link.supply.on_switch = self._wake
        self._thread.start()

    def offer(self, frame: Frame, lit: bool) -> None:
        self._newest = frame, lit
        self._wake()

    def overdue_s(self) -> float:
        return max(0.0, time.monotonic() - self._busy_since_s)

    def stop(self) -> None:
        """It sends the newest frame first, and closes the link."""
        self._stopping = True
        self._bell.ring()

    def join(self) -> None:
        self._thread.join()

    def _wake(self) -> None:
        self._changed = True
        self._bell.ring()

    def _run(self) -> None:
        try:
            while not self._stopping:
                due_s = self.link.retry_at_s if self._changed else self.link.due_s
                if (wait_s := due_s - time.monotonic()) > 0:
                    self._bell.wait(wait_s)
                else:
                    self._send()
            if self._changed:
                self._send()
        except BaseException as error:
            self._on_crash(error)
        finally:
            self.link.close()

    def _send(self) -> None:
        self._changed = False
        if self._newest is None:
            return
        frame, lit = self._newest
        self._busy_since_s = now_s = time.monotonic()
        self.link.send(self._splice.frame_of(frame), lit, now_s)
        self._busy_since_s = math.inf
        if (health := self.link.health) != self.health:
            self.health = health
            self._on_change()
