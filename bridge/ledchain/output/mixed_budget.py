"""The budgets of a chain with several outputs: each output's own, and the chain's for all of them.

The one that is most overdrawn decides, so the whole chain dims by one factor and no seam shows. Which one that is
changes from frame to frame, so loads are given as shares of a room of 1.
"""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Frame, Mask
from ledchain.color.lightness import Floats
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import ChainSpec, for_each_led
from ledchain.output.budget import Budget, Load
from ledchain.output.quantiser import Quantiser

_NO_ROOM_MA = 1e-9  # stands in for 0 as a divisor


class MixedBudget(Budget):
    def __init__(self, spec: ChainSpec, quantiser: Quantiser) -> None:
        super().__init__(spec, quantiser)
        chips = [strip.chip for strip in spec.strips]
        self._firsts = [leds.start for leds, _ in spec.each_strip()]
        self._counts = np.array([strip.count for strip in spec.strips])
        self._channel_ma = np.array([chip.channel_ma for chip in chips])
        self._awake_ma = np.array([chip.idle_ma for chip in chips])
        self._off_ma = np.array([chip.asleep_ma or chip.idle_ma for chip in chips])
        self._in_series = for_each_led(spec, [chip.channels_in_series for chip in chips])
        self._limits_ma = np.array([part.max_current_ma or np.inf for part in (*spec.strips, spec)])

    def load(self, light: Floats, awake: Mask) -> Load:
        return Load(float(self._shares(self._duty(light), awake).max()), 1)

    def part_of(self, leds: Selection, light: Floats, awake: Mask) -> float:
        duty = self._duty(light)
        own_duty = np.zeros_like(duty)
        own_duty[leds] = duty[leds]
        deciding = self._shares(duty, awake).argmax()
        return float(self._shares(own_duty, awake)[deciding])

    def _drawn_by(self, frame: Frame) -> Load:
        duty = self._duty(frame.pwm.astype(np.float32)) * frame.level
        return Load(float(self._shares(duty, ~frame.asleep).max()) / (MAX_LEVEL * MAX_PWM), 1)

    def _duty(self, light: Floats) -> Floats:
        """Each LED's current, in full channels."""
        duty: Floats = light.sum(axis=0)
        return np.where(self._in_series, light.max(axis=0), duty) if self._in_series.any() else duty

    def _shares(self, duty: Floats, awake: Mask) -> Floats:
        """Of the room in each output's budget, and last in the chain's."""
        wanted_ma = np.add.reduceat(duty, self._firsts, dtype=float) * self._channel_ma
        awake_counts = np.add.reduceat(awake, self._firsts, dtype=int)
        idle_ma = awake_counts * self._awake_ma + (self._counts - awake_counts) * self._off_ma
        room_ma = np.maximum(self._limits_ma - _with_sum(idle_ma), _NO_ROOM_MA)
        shares: Floats = _with_sum(wanted_ma) / room_ma
        return shares


def _with_sum(by_output: Floats) -> Floats:
    return np.append(by_output, by_output.sum())
