"""When a chain with a switched supply may be sent frames.

    off → on, `settle` → a black frame → frames → dark, `linger` → a black frame → off

A chain writes only while it holds the relay, so no other chain on the line can cut the power under a frame.
"""

import contextlib
import math
from collections.abc import Callable

from ledchain.layout.led_lists import Selection
from ledchain.output.base import Carrier, SupplySettings
from ledchain.output.relay import Relay
from ledchain.output.source import Source


class Supply:
    def __init__(
        self, chain: Source, wire: Carrier, settings: SupplySettings, relay: Relay, leds: Selection | None = None
    ) -> None:
        """With `leds` it powers only those, and the chain's fades do not wait for it."""
        self.on_switch: Callable[[], None] = lambda: None  # called from any thread
        self.sending = False
        self.due_s = math.inf  # when `prepare` is next needed, if nothing changes
        self._chain = chain
        self._wire = wire
        self._settings = settings
        self._relay = relay
        self._leds = leds
        self._dark_at_s = -math.inf  # when it was last seen unpowered
        self._cleared_for_s: float | None = None  # the switching on that has had its black frame
        self._off_at_s = math.inf if relay.hold_if_on(self._switched) else -math.inf

    @property
    def powered(self) -> bool:
        return self._relay.on_since_s is not None

    @property
    def showing(self) -> bool:
        return self.sending and self._off_at_s == math.inf

    def follow(self, earlier: "Supply") -> None:
        """Take over LEDs that already have their power, so that they get no black frame."""
        self._cleared_for_s = earlier._cleared_for_s

    def hold_if_lit(self, now_s: float) -> None:
        """At a start, before a dark chain on the same line can take it as off."""
        on = self._chain.state.on
        if (on if self._leds is None else on[self._leds]).any():
            with contextlib.suppress(OSError):  # `prepare` will meet it again
                self._wire.open()
                self._relay.hold(self._switched, now_s)

    def prepare(self, lit: bool, now_s: float) -> bool:
        """Switch as needed, and say whether this frame may be sent. Raises OSError."""
        self.sending, self.due_s = False, math.inf
        try:
            self._wire.open()  # power with no data would show random colours
            if lit:
                self._relay.hold(self._switched, now_s)
                self._off_at_s = math.inf
            elif self._off_at_s == math.inf:
                self._off_at_s = now_s + self._settings.linger_s
            self.sending = self._settle(now_s) and self._linger(now_s)
        except OSError:
            self._dark_at_s = now_s
            if not lit:
                self._relay.release(self._switched)
            raise
        return self.sending

    def leave(self) -> None:
        """The line goes off, unless another chain holds it."""
        self._relay.leave(self._switched)

    def _settle(self, now_s: float) -> bool:
        """Whether the LEDs have power, and have been cleared since they got it."""
        if (on_since_s := self._relay.on_since_s) is None:
            self._dark_at_s = now_s
            self._relay.release(self._switched)
            return False
        if on_since_s == self._cleared_for_s:
            return True
        if now_s < (ready_s := on_since_s + self._settings.settle_s):
            if self._leds is None:
                self._chain.postpone(self._dark_at_s, ready_s)
            self.due_s = ready_s
            return False
        if not self._relay.hold_if_on(self._switched):
            return False
        self._wire.blank()
        self._cleared_for_s = on_since_s
        return True

    def _linger(self, now_s: float) -> bool:
        """Whether the chain still wants its power."""
        if now_s < self._off_at_s:
            self.due_s = self._off_at_s
            return True
        if self._off_at_s > -math.inf:
            self._off_at_s = -math.inf
            self._wire.blank()
        self._dark_at_s = now_s
        self._relay.release(self._switched)
        return False

    def _switched(self) -> None:
        self.on_switch()
