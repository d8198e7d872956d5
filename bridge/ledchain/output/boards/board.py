"""One board: when it is sent a frame, and whether it seems to be there. Its keeper's lock guards all of it."""

import logging
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ledchain.output.base import BOARD_FPS, BoardAddress
from ledchain.output.boards.path import Path, reason_for
from ledchain.output.boards.stream import Stream

REPEAT_S = 1.0  # WLED shows its own state again after 2.5 s with no packet
QUIET_S = 5.0  # with no error, after which a fault is over. The kernel tells of a missing host every 3 s
LOOK_UP_S = 30.0  # a board's address changes with its lease
LOOK_UP_AGAIN_S = 2.0  # after a fault

_SEQUENCES = 15
_FIRST_FRAMES = 5  # WLED drops up to four whose numbers are just behind those of an earlier stream

_log = logging.getLogger(__name__)


@dataclass(eq=False, kw_only=True)
class Claim:
    """An output's place on a board."""

    leds: range
    channels: int
    fps: float
    on_change: Callable[[], None] = lambda: None  # of the board's health
    holds: bool | None = None  # whether it wants a stream; None before its first picture
    is_powered: bool = True  # not while its supply is off or settles, which may be the board's too
    is_over: bool = False


class Board:
    def __init__(self, address: BoardAddress, driven: range = range(0)) -> None:
        """`driven` are the LEDs that an earlier stream may have left lit."""
        self.address = address
        self.claims: list[Claim] = []
        self.claimed = range(0)  # from the first LED of any claim to the last
        self.stream = Stream(driven, 3)
        self.fault = ""
        self.look_up_at_s = -math.inf
        self._path: Path | None = None
        self.period_s = 1 / BOARD_FPS
        self._sequence = 0
        self._owed = 0  # frames to send as soon as the beat allows
        self._streaming = False
        self._not_before_s = self._sent_s = self._failed_s = -math.inf

    @property
    def is_available(self) -> bool:
        return self._path is not None and not self.fault

    def put(self, claim: Claim, first: int, data: bytes) -> bool:
        """Pixels from this one of the claim's LEDs on. Says whether any has changed."""
        if changed := not claim.is_over and self.stream.put(claim.leds.start + first, data, claim.channels):
            self._owed = self._owed or 1
        return changed

    def refit(self, now_s: float) -> None:
        """To the claims that there are now. Their LEDs keep their light, and all others go dark.

        WLED keeps an LED as it is for as long as any stream lasts, so one lost packet must not leave it lit.
        """
        self.claims = claims = [claim for claim in self.claims if not claim.is_over]
        earlier, self.stream = self.stream, Stream(self.stream.leds, self.stream.channels)
        for claim in claims:
            self.stream.take_from(earlier, claim.leds)
        if not claims:
            for packet in self.next_packets(now_s) if self._streaming else ():
                self.send(packet, now_s)
            return
        self.claimed = _span(claim.leds for claim in claims)
        self._cover(_span((self.claimed, earlier.leds)), max(claim.channels for claim in claims))
        self.period_s = 1 / max(claim.fps for claim in claims)
        self._owed = (self._owed or 1) if self.stream.leds == self.claimed else _FIRST_FRAMES

    def due_s(self) -> float:
        """When it next needs a frame."""
        holds = [claim.holds for claim in self.claims]
        if self._path is None or None in holds:  # a frame now would show the missing part black
            return math.inf
        if not any(holds):
            return self._not_before_s if self._streaming else math.inf  # black, and then no more
        return self._not_before_s if self._owed or not self._streaming else self._sent_s + REPEAT_S

    def next_packets(self, now_s: float) -> list[bytes]:
        """Counts them as sent."""
        if self._path and not self._streaming:  # an error that waits is that of a stream which ended long ago
            self._path.forget_errors()
        self._owed = max(self._owed - 1, 0) if self._streaming else _FIRST_FRAMES - 1
        self._streaming = any(claim.holds is not False for claim in self.claims)
        # Beats are counted from the clock's zero, so that all boards keep the same.
        self._not_before_s = (math.floor(now_s / self.period_s + 1e-6) + 1) * self.period_s
        self._sent_s = now_s
        self._sequence = self._sequence % _SEQUENCES + 1
        packets = self.stream.packets(self._sequence)
        if not self._owed and self.stream.leds != self.claimed:
            self._cover(self.claimed, self.stream.channels)
        return packets

    def send(self, packet: bytes, now_s: float) -> None:
        if self._path is None:
            return
        if error := self._path.send(packet):
            self._fail(error, now_s)
        elif self.fault and now_s >= self._failed_s + QUIET_S:
            self._recover()

    def found(self, path: Path, now_s: float) -> None:
        """A look-up has ended well. The old socket stays if it can, as errors may be on their way to it."""
        if self._path and self._path.ends == path.ends:
            path.close()
            if self.fault and not self._streaming:  # nothing is known of a board that is sent nothing
                self._recover()
        else:
            self.close()
            self._path, self._owed = path, _FIRST_FRAMES
            self._recover()
        self.look_up_at_s = now_s + (LOOK_UP_AGAIN_S if self.fault else LOOK_UP_S)

    def not_found(self, error: OSError, now_s: float) -> None:
        """The address that it had stays good for as long as it works."""
        self.look_up_at_s = now_s + (LOOK_UP_S if self.is_available else LOOK_UP_AGAIN_S)
        if self._path is None:
            self._fail(error, now_s)

    def close(self) -> None:
        if self._path:
            self._path.close()
        self._path = None

    def _cover(self, leds: range, channels: int) -> None:
        earlier, self.stream = self.stream, Stream(leds, channels)
        self.stream.take_from(earlier, leds)

    def _fail(self, error: OSError, now_s: float) -> None:
        self._failed_s = now_s
        if not self.fault and any(claim.is_powered for claim in self.claims):
            self.fault = f"cannot reach {self.address}: {reason_for(error)}"
            self.look_up_at_s = min(self.look_up_at_s, now_s + LOOK_UP_AGAIN_S)
            _log.warning("Board %s: %s. Retrying", self.address, reason_for(error))
            self._tell()

    def _recover(self) -> None:
        if self.fault:
            _log.info("Board %s works again", self.address)
        self.fault = ""
        self._tell()

    def _tell(self) -> None:
        for claim in self.claims:
            claim.on_change()


def _span(runs: Iterable[range]) -> range:
    filled = [run for run in runs if run]
    return range(min(run.start for run in filled), max(run.stop for run in filled))
