"""A supply's line, which is on for as long as any of its chains holds it."""

import contextlib
import os
import threading
from collections.abc import Callable

from ledchain.output.base import SupplySettings
from ledchain.output.gpio import Line, chip_of, line_for


class Relay:
    """For any thread. A member is the function that tells a chain that the relay has switched."""

    def __init__(self, line: Line) -> None:
        self.line = line
        self.on_since_s: float | None = None
        self._members: dict[Callable[[], None], bool] = {}  # whether each holds it
        self._lock = threading.Lock()

    @property
    def in_use(self) -> bool:
        return bool(self._members)

    def hold(self, member: Callable[[], None], now_s: float) -> None:
        """Raises SupplyError."""
        with self._lock:
            if self.on_since_s is None:
                self.line.set(True)
                self._switched(now_s)
            self._members[member] = True

    def hold_if_on(self, member: Callable[[], None]) -> bool:
        with self._lock:
            self._members[member] = held = self.on_since_s is not None
            return held

    def release(self, member: Callable[[], None]) -> None:
        """Raises SupplyError, also if the line is off and cannot be kept so."""
        with self._lock:
            self._members[member] = False
            if not any(self._members.values()):
                if self.on_since_s is not None:
                    self._switched(None)
                self.line.set(False)

    def leave(self, member: Callable[[], None]) -> None:
        with contextlib.suppress(OSError):
            self.release(member)
        with self._lock:
            del self._members[member]

    def _switched(self, on_since_s: float | None) -> None:
        self.on_since_s = on_since_s
        for member in self._members:
            member()


class Relays:
    """A bridge's relays. They outlast its chains, so that a reload never drops the power."""

    def __init__(self, make_line: Callable[[SupplySettings], Line] = line_for) -> None:
        self._make_line = make_line
        self._relays: dict[tuple[str, int, bool], Relay] = {}

    def relay_for(self, settings: SupplySettings) -> Relay:
        if (key := _key(settings)) not in self._relays:
            self._relays[key] = Relay(self._make_line(settings))
        return self._relays[key]

    def close_unused(self) -> None:
        for key in [key for key, relay in self._relays.items() if not relay.in_use]:
            self._relays.pop(key).line.close()

    def close(self) -> None:
        while self._relays:
            self._relays.popitem()[1].line.close()


def _key(settings: SupplySettings) -> tuple[str, int, bool]:
    device = ""
    with contextlib.suppress(OSError):  # switching it will say why
        device = os.path.realpath(chip_of(settings))
    return device, settings.gpio, settings.active_low
