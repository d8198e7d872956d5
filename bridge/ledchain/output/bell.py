"""Waking one waiting thread."""

import contextlib
import math
import threading


class Bell:
    """A bare lock, as an Event costs a frame more than its write does.

    Not a SimpleQueue either: on Python 3.11 its very short wait can last for ever.
    """

    def __init__(self) -> None:
        self._quiet = threading.Lock()
        self._quiet.acquire()

    def ring(self) -> None:
        with contextlib.suppress(RuntimeError):  # it is ringing already
            self._quiet.release()

    def wait(self, seconds: float) -> None:
        """Until it rings, or has rung since the last wait."""
        self._quiet.acquire(timeout=-1 if seconds == math.inf else seconds)
