"""An output's LEDs on a board. It takes the whole chain's frames, and only writes: `Boards.flush` sends."""

import numpy as np

from ledchain.chips.frame import Frame
from ledchain.output.base import BoardSettings, ChainOutput
from ledchain.output.boards.board import Claim
from ledchain.output.boards.keeper import Boards


class Patch:
    def __init__(self, output: ChainOutput, settings: BoardSettings, boards: Boards, driven: range = range(0)) -> None:
        """`driven` are the board's LEDs that an earlier stream may have left lit."""
        leds = range(settings.start, settings.start + output.strip.count)
        self.claim = Claim(leds=leds, channels=output.strip.chip.channels, fps=output.settings.fps)
        self.claim.is_powered = output.settings.supply is None
        self.board = boards.claim(settings.address, self.claim, driven)
        self._lock = boards.lock
        self._leds = output.leds
        self._pixels = np.empty((len(leds), self.claim.channels), np.uint8)
        self._columns = list(self._pixels[:: -1 if output.settings.reverse else 1].T)
        self._releases = settings.release

    def set_lit(self, lit: bool) -> None:
        self.claim.holds = lit or not self._releases

    def open(self) -> None:
        pass

    def show(self, frame: Frame, *, repeat: bool = False) -> bool:
        return self.show_encoded(frame, self.encode(frame))

    def encode(self, frame: Frame) -> bytes:
        """Always red, green, blue and white: the board knows its strip's order."""
        for channel, column in enumerate(self._columns):  # several times as fast as a transposed copy
            column[:] = frame.pwm[channel, self._leds]
        return self._pixels.tobytes()

    def show_encoded(self, frame: Frame, data: bytes) -> bool:
        with self._lock:
            return self.board.put(self.claim, 0, data)

    def darken(self, first: int = 0) -> None:
        black = bytes((len(self.claim.leds) - first) * self.claim.channels)
        with self._lock:
            self.board.put(self.claim, first, black)

    def blank(self) -> None:
        self.darken()

    def close(self) -> None:
        """Its picture stays in the stream, for the chain that may follow it."""
