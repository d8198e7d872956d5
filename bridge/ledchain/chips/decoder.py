"""Chains in software: they take wire bytes and do what the datasheets say a real chain does."""

import re
from abc import ABC, abstractmethod

import numpy as np
from numpy.typing import NDArray

from ledchain.chips.clocked import FLAG, SLEEP_WORD, WAKE_TIME_S
from ledchain.chips.frame import CHANNELS, MAX_LEVEL, MAX_PWM, Bytes, Mask
from ledchain.chips.table import Chip, Pulses, Window
from ledchain.chips.ws2801 import LATCH_TIME_S

_FRAME_START = re.compile(rb"\x00{4}[^\x00]")
_CLOCKS_PER_LED = 32.5  # its word, and the half clock by which it delays the rest


class Decoder(ABC):
    """What each LED shows, and in `faults` the ways in which the sender has broken the datasheet's rules."""

    def __init__(self, chip: Chip, count: int, order: str) -> None:
        self.chip = chip
        self.count = count
        self.level = np.full(count, MAX_LEVEL, np.uint8)
        self.pwm = np.zeros((count, chip.channels), np.uint8)  # in the order of CHANNELS
        self.asleep = np.full(count, chip.sleeps)  # the worst that a sender can meet
        self.faults: set[str] = set()
        self._columns = [order.index(channel) for channel in CHANNELS[: chip.channels]]

    @abstractmethod
    def feed(self, data: bytes, start_s: float, end_s: float) -> None:
        """Take one transfer."""

    def light(self) -> NDArray[np.float64]:
        """Each channel's light, from 0 to 1."""
        return (self.level[:, None] / MAX_LEVEL) * (self.pwm / MAX_PWM)

    def modes(self) -> list[str]:
        """`lit`, `dark` or `asleep` for each LED."""
        modes = np.where(self.asleep, "asleep", np.where(self.light().any(axis=1), "lit", "dark"))
        return [str(mode) for mode in modes]


class ClockedDecoder(Decoder):
    def __init__(self, chip: Chip, count: int, order: str) -> None:
        super().__init__(chip, count, order)
        self._ready_s = np.full(count, -np.inf)
        self._stream = b""
        self._latched: int | None = None  # LEDs that have their word of this frame; None between frames

    def feed(self, data: bytes, start_s: float, end_s: float) -> None:
        self._stream += data
        while True:
            if self._latched is None:
                if not (start := _FRAME_START.search(self._stream)):
                    self._stream = self._stream[-4:]
                    return
                self._stream, self._latched = self._stream[start.end() - 1 :], 0
            words = np.frombuffer(self._stream, np.uint8, len(self._stream) // 4 * 4).reshape(-1, 4)
            blank = np.flatnonzero(words[:, 0] == 0)
            sent = int(blank[0]) if blank.size else len(words)
            arrived = min(sent, self.count, int(len(self._stream) * 8 / _CLOCKS_PER_LED))
            self._latch(slice(self._latched, arrived), words[self._latched : arrived], start_s, end_s)
            self._latched = arrived
            if not blank.size or arrived < min(sent, self.count):
                return
            self._stream, self._latched = self._stream[4 * sent :], None

    def _latch(self, leds: slice, words: Bytes, start_s: float, end_s: float) -> None:
        asleep, ready_s = self.asleep[leds], self._ready_s[leds]
        sleeps = (words == tuple(SLEEP_WORD)).all(axis=1) & self.chip.sleeps
        flagged = words[:, 0] >= FLAG
        wakes = asleep & (words[:, 0] != SLEEP_WORD[0])
        ready = ~asleep & (ready_s <= start_s)
        if (~flagged & ~sleeps).any():
            self.faults.add("a word without the flag bits")
        if (~ready & words[:, 1:].any(axis=1)).any():
            self.faults.add("a colour for an LED that had not had its time to wake")
        shows = flagged & ready
        self.level[leds][shows] = words[shows, 0] & MAX_LEVEL
        self.pwm[leds][shows] = words[shows, 1:][:, self._columns]
        self.level[leds][sleeps] = 0
        self.pwm[leds][sleeps] = 0
        ready_s[wakes] = end_s + WAKE_TIME_S
        asleep[wakes] = False
        asleep[sleeps] = True


class OneWireDecoder(Decoder):
    def __init__(self, chip: Chip, count: int, order: str, pulses: Pulses, speed_hz: float) -> None:
        super().__init__(chip, count, order)
        self._pulses = pulses
        self._bit_ns = 1e9 / speed_hz

    def feed(self, data: bytes, start_s: float, end_s: float) -> None:
        line = np.unpackbits(np.frombuffer(data, np.uint8))
        edges = np.flatnonzero(np.diff(line, prepend=0, append=0))
        if not edges.size:
            return
        rises, falls = edges[0::2], edges[1::2]
        high_ns = (falls - rises) * self._bit_ns
        low_ns = (np.append(rises[1:], len(line)) - falls) * self._bit_ns
        reset_ns = self.chip.reset_us * 1000
        if min(rises[0] * self._bit_ns, low_ns[-1]) < reset_ns:
            self.faults.add("a transfer without a reset at both ends")
        last = low_ns >= reset_ns
        pulses = self._pulses
        ones = _within(high_ns, pulses.one_high_ns) & (last | _within(low_ns, pulses.one_low_ns))
        zeros = _within(high_ns, pulses.zero_high_ns) & (last | _within(low_ns, pulses.zero_low_ns))
        if not (ones | zeros).all():
            self.faults.add("a pulse outside its window")
        for bits in np.split(ones, np.flatnonzero(last) + 1):
            width = self.chip.bytes_per_led
            count = min(self.count, len(bits) // (8 * width))
            values = np.packbits(bits[: count * width * 8]).reshape(count, width)
            self.pwm[:count] = values[:, self._columns]


class Ws2801Decoder(Decoder):
    """Shows a transfer at once, as the chain will when the clock has rested."""

    def __init__(self, chip: Chip, count: int, order: str) -> None:
        super().__init__(chip, count, order)
        self._stream = b""
        self._latches_at_s = -np.inf

    def feed(self, data: bytes, start_s: float, end_s: float) -> None:
        if start_s < self._latches_at_s:
            self.faults.add("a transfer before the last one had latched")
        else:
            self._stream = b""
        if len(data) % 3:
            self.faults.add("a transfer that ends inside an LED")
        self._stream = (self._stream + data)[: 3 * self.count]
        self._latches_at_s = end_s + LATCH_TIME_S
        count = len(self._stream) // 3
        self.pwm[:count] = np.frombuffer(self._stream, np.uint8, 3 * count).reshape(count, 3)[:, self._columns]


def decoder_for(chip: Chip, count: int, order: str = "", speed_hz: float = 0) -> Decoder:
    order = order or chip.order
    if chip.pulses:
        return OneWireDecoder(chip, count, order, chip.pulses, speed_hz or chip.default_speed_hz)
    if chip.bare_bytes:
        return Ws2801Decoder(chip, count, order)
    return ClockedDecoder(chip, count, order)


def _within(lengths_ns: NDArray[np.floating], window: Window) -> Mask:
    return (lengths_ns >= window[0]) & (lengths_ns <= window[1])
