"""The current that a frame draws, from the chip's figures, and the budget that holds it down.

A frame draws each channel's light times the chip's mA, plus the idle current of awake LEDs and the sleep current of the
others. A still picture that is held down uses at least 95% of the budget, unless one PWM step is more than the rest.
"""

from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Frame, Mask
from ledchain.chips.table import Chip
from ledchain.color.lightness import Floats
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import ChainSpec
from ledchain.output.quantiser import Quantiser
from ledchain.output.spread import GOLDEN

# Shares of the current that is left for light: the one to aim at, and the one that ends the search.
_AIM, _ENOUGH = 0.995, 0.97
_MAX_TRIES = 16


class Load(NamedTuple):
    """What a picture asks of a budget."""

    wanted_ma: float
    room_ma: float  # what the LEDs' idle current leaves for light

    @property
    def fits(self) -> bool:
        return self.wanted_ma <= self.room_ma

    @property
    def share(self) -> float:
        """The factor that makes it fit."""
        return 1.0 if self.fits else _AIM * self.room_ma / self.wanted_ma


def estimate_ma(chip: Chip, frame: Frame) -> float:
    return _idle_ma(chip, frame) + _drive_ma(chip, frame.level, frame.pwm)


class Budget:
    def __init__(self, spec: ChainSpec, dimmer: Quantiser) -> None:
        self._chip = spec.chip
        self._max_ma = spec.max_current_ma or 0
        self._quantiser = dimmer
        # If equal LEDs all rounded alike, a dim chain could only step from well under the budget to over it.
        self._dither = ((np.arange(spec.count) * GOLDEN + 0.5) % 1 * 0.99 - 0.495).astype(np.float32)

    def share(self, light: Floats) -> float:
        """About how much of this light fits, with these LEDs awake and the others off."""
        return Load(self._wanted_ma(light), self._room_ma(light.shape[1])).share

    def load(self, light: Floats, awake: Mask) -> Load:
        return Load(self._wanted_ma(light), self._room_ma(int(np.count_nonzero(awake))))

    def part_of(self, leds: Selection, light: Floats, awake: Mask) -> float:
        """How much of the `load` these LEDs want."""
        return self._wanted_ma(light[:, leds])

    def reduce(self, frame: Frame, light: Floats, least_level: Bytes | None) -> Frame | None:
        """The frame with all its light scaled down to fit, or None if it fits as it is."""
        frame_of, asleep = self._quantiser.frame, frame.asleep
        if self._drawn_by(frame).fits:
            return None
        best = Frame(frame.level, np.zeros_like(frame.pwm), asleep)
        # Dim LEDs stay lit, unless even the lowest step of each is too much.
        dimmest = frame_of(light * 1e-6, least_level, asleep)
        keep_lit = self._drawn_by(dimmest).fits
        # The search starts from the unrounded light, so pictures that differ only in brightness end in the same bytes.
        share = self.load(light, ~asleep).share
        fits, too_much, factor = 0.0, 2.0, 1.0
        for _ in range(_MAX_TRIES):
            tried = frame_of(light * min(1, share * factor), least_level, asleep, self._dither, keep_lit=keep_lit)
            drive_ma, room_ma = self._drawn_by(tried)
            if drive_ma > room_ma:
                too_much = factor
            else:
                fits, best = factor, tried
                if drive_ma >= _ENOUGH * room_ma:
                    break
            guess, margin = factor * _AIM * room_ma / max(drive_ma, 1e-9), (too_much - fits) / 200
            factor = guess if fits + margin < guess < too_much - margin else (fits + too_much) / 2
        return dimmest if keep_lit and not fits else best

    def _drawn_by(self, frame: Frame) -> Load:
        room_ma = max(0.0, self._max_ma - _idle_ma(self._chip, frame))
        return Load(_drive_ma(self._chip, frame.level, frame.pwm), room_ma)

    def _room_ma(self, awake: int) -> float:
        off_ma = (len(self._dither) - awake) * (self._chip.asleep_ma or self._chip.idle_ma)
        return max(self._max_ma - off_ma - awake * self._chip.idle_ma, 0)

    def _wanted_ma(self, light: Floats) -> float:
        drawing = light.max(axis=0, initial=0) if self._chip.channels_in_series else light
        return float(drawing.sum(dtype=float)) * self._chip.channel_ma


def _idle_ma(chip: Chip, frame: Frame) -> float:
    asleep = int(np.count_nonzero(frame.asleep))
    return (len(frame.level) - asleep) * chip.idle_ma + asleep * (chip.asleep_ma or 0)


def _drive_ma(chip: Chip, level: Bytes, pwm: Bytes) -> float:
    duty = pwm.max(axis=0).astype(np.int32) if chip.channels_in_series else pwm.sum(axis=0, dtype=np.int32)
    return int(duty @ level) * chip.channel_ma / (MAX_LEVEL * MAX_PWM)
