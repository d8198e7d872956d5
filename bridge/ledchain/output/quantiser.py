"""From linear light to the chips' level and PWM. A chip makes level/31 × pwm/255 of its full light."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Mask
from ledchain.color.lightness import TINY, Floats, with_channels
from ledchain.draw.shading import STEPS
from ledchain.layout.spec import ChainSpec, Dimming

# By level: the PWM that stands for full light, and the least PWM of the brightest channel. Rounding must not
# undercut the top of the level below, or a rising fade would dip; nor reach 0, or a dim light would be dark.
_FULL_PWM = np.array([0, *(MAX_LEVEL * MAX_PWM / n for n in range(1, 32))], np.float32)
_LEAST_PWM = np.array([0, *(max(1, -(-MAX_PWM * (n - 1) // n)) for n in range(1, 32))], np.float32)
_LEVELS = np.float32(MAX_LEVEL - 1e-4)  # a hair less, so that float error never costs a level


class Quantiser:
    def __init__(self, spec: ChainSpec) -> None:
        self._channels = spec.chip.channels
        self._mode = spec.dimming if spec.chip.has_level else Dimming.PWM
        self.balance = np.array(spec.white_balance[: self._channels], np.float32)[:, None]
        self._is_trimmed = bool((self.balance != 1).any())
        self._top_level = np.full(spec.count, MAX_LEVEL, np.uint8)

    def for_dies(self, light: Floats) -> Floats:
        """A picture's light, as this part's dies must give it."""
        light = with_channels(light, self._channels)
        return light * self.balance if self._is_trimmed else light

    def least_level(self, brightness: Bytes, fading: Mask | None) -> Bytes | None:
        """The level that the dimming mode demands, if any. `steps` fades as finely as `fine`."""
        if self._mode is Dimming.STEPS:
            steps = STEPS.take(brightness)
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
