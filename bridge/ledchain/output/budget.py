"""The current that a frame draws, from the chip's figures, and the budget that holds it down."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Frame
from ledchain.chips.table import Chip
from ledchain.color.lightness import Floats
from ledchain.layout.spec import ChainSpec
from ledchain.output.quantiser import Quantiser

# Shares of the current that is left for light: the one to aim at, and the one that ends the search.
_AIM, _ENOUGH = 0.995, 0.97
_MAX_TRIES = 16
_GOLDEN = (5**0.5 - 1) / 2


def estimate_ma(chip: Chip, frame: Frame) -> float:
    return _idle_ma(chip, frame) + _drive_ma(chip, frame.level, frame.pwm)


class Budget:
    def __init__(self, spec: ChainSpec, dimmer: Quantiser) -> None:
        self._chip = spec.chip
        self._max_ma = spec.max_current_ma or 0
        self._quantiser = dimmer
        # If equal LEDs all rounded alike, a dim chain could only step from well under the budget to over it.
        self._dither = ((np.arange(spec.count) * _GOLDEN + 0.5) % 1 * 0.99 - 0.495).astype(np.float32)

    def share(self, light: Floats) -> float:
        """About how much of this light fits, with these LEDs awake and the others off."""
        return share_of(self.wanted_ma(light), self.room_ma(light.shape[1]))

    def room_ma(self, awake: int) -> float:
        """What is left for light, with so many LEDs awake."""
        off_ma = (len(self._dither) - awake) * (self._chip.asleep_ma or self._chip.idle_ma)
        return max(self._max_ma - off_ma - awake * self._chip.idle_ma, 0)

    def wanted_ma(self, light: Floats) -> float:
        drawing = light.max(axis=0, initial=0) if self._chip.channels_in_series else light
        return float(drawing.sum(dtype=float)) * self._chip.channel_ma

    def reduce(self, frame: Frame, light: Floats, least_level: Bytes | None) -> Frame | None:
        """The frame with all its light scaled down to fit, or None if it fits as it is."""
        chip, quantise = self._chip, self._quantiser.quantise
        room_ma = max(0.0, self._max_ma - _idle_ma(chip, frame))
        if _drive_ma(chip, frame.level, frame.pwm) <= room_ma:
            return None
        level, pwm = frame.level, np.zeros_like(frame.pwm)
        # Dim LEDs stay lit, unless even the lowest step of each is too much.
        keep_lit = _drive_ma(chip, *quantise(light * 1e-6, least_level)) <= room_ma
        # The search starts from the unrounded light, so pictures that differ only in brightness end in the same bytes.
        share = share_of(self.wanted_ma(light), room_ma)
        fits, too_much, factor = 0.0, 2.0, 1.0
        for _ in range(_MAX_TRIES):
            tried = quantise(light * min(1, share * factor), least_level, self._dither, keep_lit=keep_lit)
            if (drive_ma := _drive_ma(chip, *tried)) > room_ma:
                too_much = factor
            else:
                fits, (level, pwm) = factor, tried
                if drive_ma >= _ENOUGH * room_ma:
                    break
            guess, margin = factor * _AIM * room_ma / max(drive_ma, 1e-9), (too_much - fits) / 200
            factor = guess if fits + margin < guess < too_much - margin else (fits + too_much) / 2
        if not fits and keep_lit:
            level, pwm = quantise(light * 1e-6, least_level)
        return Frame(level, pwm, frame.asleep)


def share_of(wanted_ma: float, room_ma: float) -> float:
    """The factor that makes this current fit."""
    return 1.0 if wanted_ma <= room_ma else _AIM * room_ma / wanted_ma


def _idle_ma(chip: Chip, frame: Frame) -> float:
    asleep = int(np.count_nonzero(frame.asleep))
    return (len(frame.level) - asleep) * chip.idle_ma + asleep * (chip.asleep_ma or 0)


def _drive_ma(chip: Chip, level: Bytes, pwm: Bytes) -> float:
    duty = pwm.max(axis=0).astype(np.int32) if chip.channels_in_series else pwm.sum(axis=0, dtype=np.int32)
    return int(duty @ level) * chip.channel_ma / (MAX_LEVEL * MAX_PWM)
