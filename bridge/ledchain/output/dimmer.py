"""From brightness and colour to light, and from light to the chips' level and PWM.

Light is linear, a row for each channel, and 1 at full current. A chip makes level/31 × pwm/255 of it.
"""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Mask
from ledchain.color.lightness import TINY, Floats, lightness, luminance
from ledchain.layout.spec import ChainSpec, Dimming

# By level: the PWM that stands for full light, and the least PWM of the brightest channel. Rounding must not
# undercut the top of the level below, or a rising fade would dip; nor reach 0, or a dim light would be dark.
_FULL_PWM = np.array([0, *(MAX_LEVEL * MAX_PWM / n for n in range(1, 32))], np.float32)
_LEAST_PWM = np.array([0, *(max(1, -(-MAX_PWM * (n - 1) // n)) for n in range(1, 32))], np.float32)
_LEVELS = np.float32(MAX_LEVEL - 1e-4)  # a hair less, so that float error never costs a level


class Dimmer:
    def __init__(self, spec: ChainSpec) -> None:
        self._channels = spec.chip.channels
        self._mode = spec.dimming if spec.chip.has_level else Dimming.PWM
        self.balance = np.array(spec.white_balance[: self._channels], np.float32)[:, None]
        values = np.arange(256, dtype=np.float32) / 255
        self._linear = values ** np.float32(spec.gamma)
        self._steps = np.ceil(np.arange(256) * MAX_LEVEL / 255).astype(np.uint8)
        self._gain = self._steps / np.float32(MAX_LEVEL) if self._mode is Dimming.STEPS else luminance(values)
        self._top_level = np.full(spec.count, MAX_LEVEL, np.uint8)

    def gain(self, brightness: Bytes) -> Floats:
        """The share of full light that each brightness stands for."""
        return self._gain.take(brightness)

    def brightness_of(self, gain: Floats) -> Floats:
        """The brightness that shows these gains, unrounded."""
        return 255 * (gain if self._mode is Dimming.STEPS else lightness(gain))

    def linear(self, color: Bytes) -> Floats:
        """The light of each stored colour at full brightness."""
        return self._linear.take(color.T[: self._channels]) * self.balance

    def streamed(self, pixels: Bytes) -> Floats:
        """The light of a live RGB or RGBW frame. Its sender has applied any gamma that it wants."""
        light = np.zeros((4, pixels.shape[1]), np.float32)
        light[: len(pixels)] = pixels / np.float32(MAX_PWM)
        if self._channels == 3:
            light = np.minimum(light[:3] + light[3], 1)
        return light * self.balance

    def least_level(self, brightness: Bytes, fading: Mask | None) -> Bytes | None:
        """The level that the dimming mode demands, if any. `steps` fades as finely as `fine`."""
        if self._mode is Dimming.STEPS:
            steps = self._steps.take(brightness)
            return steps if fading is None else steps * ~fading
        return self._top_level if self._mode is Dimming.PWM else None

    def quantise(
        self, light: Floats, least_level: Bytes | None, dither: Floats | None = None, *, keep_lit: bool = True
    ) -> tuple[Bytes, Bytes]:
        """Level and PWM. The brightest channel is rounded first and the others follow it, which keeps the hue.

        `dither` moves each LED's point of rounding, by up to half a step either way.
        """
        peak = np.maximum.reduce(light)
        level = np.ceil(peak * _LEVELS).astype(np.uint8)
        least_pwm = _LEAST_PWM.take(level)
        if least_level is not None:
            least_pwm = np.where(least_level > level, level > 0, least_pwm)
            level = np.maximum(level, least_level)
        exact = peak * _FULL_PWM.take(level)
        peak_pwm = np.rint(exact if dither is None else np.minimum(exact + dither, MAX_PWM))
        if keep_lit:
            peak_pwm = np.maximum(peak_pwm, least_pwm)
        return level, np.rint(light * (peak_pwm / np.maximum(peak, TINY))).astype(np.uint8)
