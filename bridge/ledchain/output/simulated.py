"""A chain that exists only in memory, fed with the bytes that a real one would get."""

import logging
import time
from collections.abc import Callable

from ledchain.chips.decoder import Decoder

_log = logging.getLogger(__name__)


class SimulatedOutput:
    def __init__(self, decoder: Decoder, clock: Callable[[], float] = time.monotonic) -> None:
        self.decoder = decoder
        self._clock = clock

    def open(self) -> None:
        pass

    def write(self, data: bytes) -> None:
        known, now_s = set(self.decoder.faults), self._clock()
        self.decoder.feed(data, now_s, now_s)
        for fault in self.decoder.faults - known:
            _log.warning("The simulated chain received %s", fault)

    def close(self) -> None:
        pass
