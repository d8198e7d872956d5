"""From brightness and colour to light, and from light to the chips' level and PWM.

Light is linear, a row for each channel, and 1 at full current. A chip makes level/31 × pwm/255 of it.
"""

import numpy as np
from numpy.typing import NDArray

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes
from ledchain.light.spec import ChainSpec, Dimming

Floats = NDArray[np.floating]

_CIE_SLOPE = 24389 / 2700  # CIE 1976 lightness is a straight line up to 0.08
_TINY = np.float32(1e-20)  # stands in for 0 as a divisor

# The least PWM of the brightest channel at each level. Rounding must not undercut the top of the level
# below, or a rising fade would dip; nor reach 0, or a dim light would be dark.
_LEAST_PWM = np.array([0, *(max(1, -(-MAX_PWM * (n - 1) // n)) for n in range(1, 32))], np.float32)


def luminance(lightness: Floats) -> Floats:
    cube_root = (lightness + 0.16) / 1.16
    return np.where(lightness > 0.08, cube_root * cube_root * cube_root, lightness / _CIE_SLOPE)


class Dimmer:
    def __init__(self, spec: ChainSpec) -> None:
        self._channels = spec.chip.channels
        self._balance = np.array(spec.white_balance[: self._channels], np.float32)[:, None]
        values = np.arange(256, dtype=np.float32) / 255
        self._linear = values ** np.float32(spec.gamma)
        mode = Dimming.PWM if spec.chip.pulses else spec.dimming
        self._gain = luminance(values)
        self._level: Floats | None = None
        if mode is Dimming.STEPS:
            self._level = np.ceil(np.arange(256) * MAX_LEVEL / 255).astype(np.float32)
            self._gain = self._level / MAX_LEVEL
        elif mode is Dimming.PWM:
            self._level = np.full(256, MAX_LEVEL, np.float32)

    def gain(self, brightness: Bytes) -> Floats:
        """The share of full light that each brightness stands for."""
        return self._gain.take(brightness)

    def linear(self, color: Bytes) -> Floats:
        """The light of each stored colour at full brightness."""
        return self._linear.take(color.T[: self._channels]) * self._balance

    def quantise(self, light: Floats, brightness: Bytes) -> tuple[Bytes, Bytes]:
        """Level and PWM. The brightest channel is rounded first and the others follow it, which keeps the hue."""
        peak = np.maximum.reduce(light)
        needed = np.ceil(peak * (MAX_LEVEL - 1e-5))  # a hair less, so that float error never costs a level
        least_pwm = _LEAST_PWM.take(needed.astype(np.intp))
        level = needed
        if self._level is not None:
            level = np.maximum(needed, self._level.take(brightness))
            least_pwm = np.minimum(least_pwm, 1)
        peak_pwm = np.maximum(np.rint(peak * (MAX_LEVEL * MAX_PWM) / np.maximum(level, 1)), least_pwm)
        pwm = np.rint(light * (peak_pwm / np.maximum(peak, _TINY)))
        return level.astype(np.uint8), pwm.astype(np.uint8)
