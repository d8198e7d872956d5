"""One chain's wire: encodes frames, and wakes LEDs before they have to show anything."""

import contextlib
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ledchain.chips.clocked import WAKE_TIME_S, ClockedEncoder
from ledchain.chips.decoder import decoder_for
from ledchain.chips.frame import Frame, Mask
from ledchain.chips.one_wire import OneWireEncoder
from ledchain.chips.ws2801 import PAUSE_S, Ws2801Encoder
from ledchain.layout.spec import ChainSpec
from ledchain.output.base import SIMULATED, Output, OutputSettings
from ledchain.output.simulated import SimulatedOutput
from ledchain.output.spi import SpiOutput
from ledchain.output.tail import Tail, with_dark_tail


class Wire:
    def __init__(
        self,
        spec: ChainSpec,
        settings: OutputSettings,
        output: Output | None = None,
        sleep: Callable[[float], None] = time.sleep,
        sleepers: Mask | None = None,
    ) -> None:
        """`sleepers` are the LEDs that can sleep, where the wire has more than one part."""
        self.output = output or _output_for(spec, settings)
        self.tail: Tail | None = None  # darkened with the next frame that goes out
        self._spec = spec
        self._settings = settings
        self._sleep = sleep
        self._sleepers = np.full(spec.count, spec.chip.sleeps) if sleepers is None else sleepers
        self._encoder = _encoder_for(spec, settings)
        self._open = False
        self._frame = self._unknown()  # what the LEDs show
        self._sent = b""

    def follow(self, earlier: "Wire") -> None:
        """Take over the same LEDs from another wire. Those that it left awake get no wake word, so none blinks."""
        count = min(self._spec.count, earlier._spec.count)
        self._frame.asleep[:count] = earlier._frame.asleep[:count]

    def open(self) -> None:
        """Take the device, and send nothing. Raises OSError."""
        if not self._open:
            try:
                self.output.open()
            except OSError:
                self.close()
                raise
            self._open = True

    def show(self, frame: Frame, *, repeat: bool = False) -> bool:
        """Send the frame if it is new or to be repeated, and say whether it went. Raises OSError."""
        data = self._encoder.encode(frame)
        if data == self._sent and not repeat:
            return False
        try:
            self.open()
            waking = self._frame.asleep & ~frame.asleep
            if isinstance(self._encoder, ClockedEncoder) and np.count_nonzero(waking):
                self.output.write(self._encoder.with_wake_words(waking))
                self._sleep(WAKE_TIME_S)
        except OSError:
            self._give_up()
            raise
        return self.show_encoded(frame, data, repeat=True)

    def encode(self, frame: Frame) -> bytes:
        return self._encoder.encode(frame)

    def show_encoded(self, frame: Frame, data: bytes, *, repeat: bool = False) -> bool:
        """`show`, on an open wire, for a frame that wakes no LED."""
        if data == self._sent and not repeat:
            return False
        if tail := self.tail:
            encoder = _encoder_for(replace(self._spec, count=tail.end), self._settings)
            self._write(encoder.encode(with_dark_tail(frame, self._spec.chip, tail.end)))
            self.tail = None
            tail.on_dark()
        self._write(data)
        self._frame, self._sent = frame, data
        return True

    def darken(self, first: int = 0) -> None:
        """Turn off the LEDs from this one on. Raises OSError."""
        kept, shown = np.arange(self._spec.count) < first, self._frame
        self.show(Frame(shown.level * kept, shown.pwm * kept, np.where(kept, shown.asleep, self._sleepers)))

    def blank(self) -> None:
        """Send black, whatever the LEDs were last known to show. Raises OSError."""
        self._frame, self._sent = self._unknown(), b""
        self.darken()

    def close(self) -> None:
        self._open, self._sent = False, b""
        with contextlib.suppress(OSError):
            self.output.close()

    def _write(self, data: bytes) -> None:
        try:
            self.output.write(data)
        except OSError:
            self._give_up()
            raise
        if isinstance(self._encoder, Ws2801Encoder):
            self._sleep(PAUSE_S)

    def _give_up(self) -> None:
        self.close()
        self._frame = self._unknown()

    def _unknown(self) -> Frame:
        """LEDs of which nothing is known count as asleep."""
        count, chip = self._spec.count, self._spec.chip
        return Frame(np.zeros(count, np.uint8), np.zeros((chip.channels, count), np.uint8), self._sleepers.copy())


def _encoder_for(spec: ChainSpec, settings: OutputSettings) -> ClockedEncoder | OneWireEncoder | Ws2801Encoder:
    if spec.chip.pulses:
        return OneWireEncoder(spec.chip.pulses, settings.color_order, settings.speed_hz, spec.chip.padding)
    if spec.chip.bare_bytes:
        return Ws2801Encoder(settings.color_order)
    return ClockedEncoder(spec.count, settings.color_order)


def _output_for(spec: ChainSpec, settings: OutputSettings) -> Output:
    if settings.device == SIMULATED:
        return SimulatedOutput(decoder_for(spec.chip, spec.count, settings.color_order, settings.speed_hz))
    return SpiOutput(settings.device, settings.speed_hz)
