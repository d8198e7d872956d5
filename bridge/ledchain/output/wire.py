"""One chain's wire: encodes frames, and wakes LEDs before they have to show anything."""

import contextlib
import time
from collections.abc import Callable

import numpy as np

from ledchain.chips.clocked import WAKE_TIME_S, ClockedEncoder
from ledchain.chips.frame import Frame
from ledchain.chips.one_wire import OneWireEncoder
from ledchain.light.spec import ChainSpec
from ledchain.output.base import Output, OutputSettings


class Wire:
    def __init__(
        self,
        spec: ChainSpec,
        settings: OutputSettings,
        output: Output,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        self.output = output
        self._sleep = sleep
        self._sleeps = spec.chip.sleeps
        self._encoder: ClockedEncoder | OneWireEncoder
        if spec.chip.pulses:
            self._encoder = OneWireEncoder(spec.chip.pulses, settings.color_order, settings.speed_hz)
        else:
            self._encoder = ClockedEncoder(spec.count, settings.color_order)
        self._open = False
        self._asleep = np.full(spec.count, self._sleeps)
        self._shown = b""

    def show(self, frame: Frame, *, repeat: bool = False) -> bool:
        """Send the frame if it is new or to be repeated, and say whether it went. Raises OSError."""
        data = self._encoder.encode(frame)
        if data == self._shown and not repeat:
            return False
        try:
            if not self._open:
                self.output.open()
                self._open = True
            waking = self._asleep > frame.asleep
            if isinstance(self._encoder, ClockedEncoder) and np.count_nonzero(waking):
                self.output.write(self._encoder.with_wake_words(waking))
                self._sleep(WAKE_TIME_S)
            self.output.write(data)
        except OSError:
            self.close()
            raise
        self._asleep, self._shown = frame.asleep, data
        return True

    def close(self) -> None:
        """Let go of the device. Nothing is known of the LEDs after that, so all count as asleep."""
        self._open, self._shown = False, b""
        self._asleep = np.full(len(self._asleep), self._sleeps)
        with contextlib.suppress(OSError):
            self.output.close()
