"""A wire with its supply: sending on it, repeating, and outlasting its faults. It has no thread of its own."""

import contextlib
import logging
import math

from ledchain.chips.frame import Frame
from ledchain.errors import printable
from ledchain.output.base import Carrier, OutputSettings
from ledchain.output.gpio import SupplyError
from ledchain.output.reading import Health
from ledchain.output.supply import Supply

RETRY_S = 1.0

_log = logging.getLogger(__name__)


class Link:
    def __init__(self, chain_id: str, wire: Carrier, settings: OutputSettings, supply: Supply | None = None) -> None:
        self.wire = wire
        self.supply = supply
        self.settings = settings
        self.dark_from: int | None = None  # the first LED that `close` turns off
        self.retry_at_s = -math.inf  # after a fault
        self._chain_id = chain_id
        self._refresh_s = settings.refresh_s or math.inf
        self._repeat_at_s = math.inf
        self._works = self._sending = False
        self._fault = self._failed_part = ""

    @property
    def health(self) -> Health:
        return Health(self._works, self.supply is None or self.supply.powered, self._fault)

    @property
    def due_s(self) -> float:
        """When `send` is next needed, if the picture stays."""
        if self._fault:
            return self.retry_at_s
        return min(self._repeat_at_s, self.supply.due_s) if self.supply else self._repeat_at_s

    def send(self, frame: Frame, lit: bool, now_s: float) -> bool:
        """Whether the LEDs have it now. `lit` is whether it needs power."""
        try:
            self._sending = self.supply is None or self.supply.prepare(lit, now_s)
            if not self._sending:
                self._repeat_at_s = math.inf
            elif self.wire.show(frame, repeat=now_s >= self._repeat_at_s):
                self._repeat_at_s = now_s + self._refresh_s
        except OSError as error:
            self._fail(error, now_s)
            return False
        if self._fault:
            _log.info("Chain %s: %s works again", self._chain_id, self._failed_part)
        self._works, self._fault = True, ""
        return self._sending

    def send_encoded(self, frame: Frame, data: bytes, now_s: float) -> None:
        """`send`, for a frame that has the same LEDs awake as the last."""
        try:
            if self._sending and self.wire.show_encoded(frame, data):
                self._repeat_at_s = now_s + self._refresh_s
        except OSError as error:
            self._fail(error, now_s)

    def close(self) -> None:
        if self.dark_from is not None and (self.supply is None or self.supply.sending):
            with contextlib.suppress(OSError):
                self.wire.darken(self.dark_from)
        self.wire.close()

    def _fail(self, error: OSError, now_s: float) -> None:
        self._works = self._sending = False
        self.retry_at_s = now_s + RETRY_S
        self._failed_part = error.filename if isinstance(error, SupplyError) else self.settings.device
        if (fault := f"cannot use {self._failed_part}: {error.strerror or error}") != self._fault:
            self._fault = fault
            _log.warning("Chain %s: %s. Retrying", self._chain_id, printable(fault))
