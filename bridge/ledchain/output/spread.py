"""`dimming: spread`: light between two PWM steps, as a share of the LEDs at the upper one.

Each LED rounds up at its own fixed point, so its PWM only ever rises with its light, and nothing depends on time. Its
channels share that point: white stays white on every LED, and no lesser channel shows by itself.

A run of equal LEDs is right in sum to three PWM steps a channel. On a chain of over 600, a run of over 160 may be off
by five.
"""

from dataclasses import dataclass
from typing import cast

import numpy as np

from ledchain.chips.frame import MAX_PWM, Bytes, Frame, Mask
from ledchain.color.lightness import Floats

# Its multiples, less their whole part, lie evenly in every run. The error of a run's sum grows with the logarithm
# of its length, as it must for any fixed pattern.
GOLDEN = (5**0.5 - 1) / 2

_MARGIN = 1e-4  # more than float error, so that a whole step, as a stream sends it, stays what it is
_LED_BITS = 14  # enough for MAX_LEDS, and two of them fit the 29 bits that a float64 has over a float32
_LED_MASK = np.array((1 << _LED_BITS) - 1)
_DARK, _HALF, _STEPS = (np.array(n, np.float32) for n in (0, 0.5, MAX_PWM))  # NumPy takes arrays faster than numbers


@dataclass(frozen=True, slots=True)
class SpreadFrame(Frame):
    light: Floats  # before rounding
    spread: Mask


def as_diffused(frame: Frame) -> Frame:
    """For a screen, never for a wire: spread LEDs have the PWM that they blend to, which is no whole number."""
    if not isinstance(frame, SpreadFrame):
        return frame
    return Frame(frame.level, cast(Bytes, np.where(frame.spread, frame.light * MAX_PWM, frame.pwm)), frame.asleep)


class Spreader:
    def __init__(self, leds: Mask) -> None:
        """`leds` are those of the chain that are spread. The pattern runs on from one output to the next."""
        self.leds = leds
        self.has_all = bool(leds.all())
        self._lift = np.clip(np.arange(len(leds)) * GOLDEN % 1, _MARGIN, 1 - _MARGIN).astype(np.float32)
        self._in_turn = self._lift.argsort()[::-1].copy()  # the LEDs, from the first that the pattern lights
        # Each LED's rank, which settles ties, and then its number.
        self._tags = self._lift.argsort().argsort().astype(np.int64) << _LED_BITS | np.arange(len(leds))
        self._no_floor = np.full(len(leds), np.inf, np.float32)

    def pwm(self, light: Floats, *, keep_lit: bool = True) -> Bytes:
        """Of all the chain's LEDs, as if they were spread."""
        steps = light * _STEPS
        steps += self._lift
        pwm: Bytes = steps.astype(np.uint8)
        if keep_lit:
            self._keep_lit(pwm, light)
        return pwm

    def _keep_lit(self, pwm: Bytes, light: Floats) -> None:
        """In each run of lit LEDs, one has at least a step of each channel that is over half of its brightest.

        It is the brightest LED, and of equals the first that the pattern lights, so a rising fade never moves it.
        """
        peak = np.maximum.reduce(light).astype(np.float32, copy=False)
        if not self.has_all:
            peak *= self.leds
        lit = peak > _DARK
        starts = lit.copy()
        np.greater(lit[1:], lit[:-1], out=starts[1:])
        firsts = starts.nonzero()[0]
        if len(firsts) == 1:  # a shortcut to the same bytes
            led = self._in_turn[peak.take(self._in_turn).argmax()]
            half = peak.item(led) / 2
            for channel, value in enumerate(light[:, led].tolist()):
                if half < value < 1 / MAX_PWM:
                    pwm[channel, led] = 1
        elif len(firsts):
            # The bits of positive floats are in the same order as the numbers, and widening leaves room for the tags.
            merit = peak.astype(np.float64).view(np.int64)
            merit |= self._tags
            leaders = np.maximum.reduceat(merit, firsts)
            leaders &= _LED_MASK
            floor = self._no_floor.copy()
            floor[leaders] = peak.take(leaders) * _HALF
            np.maximum(pwm, (light > floor).view(np.uint8), out=pwm)
