"""From linear light to the chips' level and PWM. A chip makes level/31 × pwm/255 of its full light."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Frame, Mask
from ledchain.color.lightness import TINY, Floats, with_channels
from ledchain.color.values import onto_one_white
from ledchain.color.whites import white_in_colors
from ledchain.draw.shading import STEPS
from ledchain.layout.spec import ChainSpec, Dimming, for_each_led
from ledchain.output.spread import Spreader, SpreadFrame

# By level: the PWM that stands for full light, and the least PWM of the brightest channel. Rounding must not
# undercut the top of the level below, or a rising fade would dip; nor reach 0, or a dim light would be dark.
_FULL_PWM = np.array([0, *(MAX_LEVEL * MAX_PWM / n for n in range(1, 32))], np.float32)
_LEAST_PWM = np.array([0, *(max(1, -(-MAX_PWM * (n - 1) // n)) for n in range(1, 32))], np.float32)
_LEVELS = np.float32(MAX_LEVEL - 1e-4)  # a hair less, so that float error never costs a level
_AT_TOP_LEVEL = (Dimming.PWM, Dimming.SPREAD)


class Quantiser:
    def __init__(self, spec: ChainSpec) -> None:
        self._channels = spec.chip.channels
        self._mode = mode_of(spec)
        modes = [mode_of(strip) for _, strip in spec.each_strip()]
        self._is_all_pwm = all(mode in _AT_TOP_LEVEL for mode in modes)
        spread = for_each_led(spec, [mode is Dimming.SPREAD for mode in modes])
        self._spread_outputs = [leds for leds, strip in spec.each_strip() if mode_of(strip) is Dimming.SPREAD]
        self._spreader = Spreader(spread) if spread.any() else None
        self.balance = np.array(spec.balance(self._channels), np.float32)[:, None]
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
        return self._top_level if self._mode in _AT_TOP_LEVEL else None

    def frame(
        self,
        light: Floats,
        least_level: Bytes | None,
        asleep: Mask,
        dither: Floats | None = None,
        *,
        keep_lit: bool = True,
    ) -> Frame:
        level, pwm = self.quantise(light, least_level, dither, keep_lit=keep_lit)
        if self._spreader:
            return SpreadFrame(level, pwm, asleep, light, self._spreader.leds)
        return Frame(level, pwm, asleep)

    def quantise(
        self, light: Floats, least_level: Bytes | None, dither: Floats | None = None, *, keep_lit: bool = True
    ) -> tuple[Bytes, Bytes]:
        """Level and PWM. `dither` moves the point of rounding of each LED that is not spread, by up to half a step."""
        spreader = self._spreader
        if spreader and spreader.has_all:
            return self._top_level, spreader.pwm(light, keep_lit=keep_lit)
        level, pwm = self._rounded(light, least_level, dither, keep_lit)
        if spreader:
            spread = spreader.pwm(light, keep_lit=keep_lit)
            for leds in self._spread_outputs:
                pwm[:, leds] = spread[:, leds]
        return level, pwm

    def _rounded(
        self, light: Floats, least_level: Bytes | None, dither: Floats | None, keep_lit: bool
    ) -> tuple[Bytes, Bytes]:
        """The brightest channel is rounded first and the others follow it, which keeps the hue."""
        peak = np.maximum.reduce(light)
        has_no_level = self._is_all_pwm and least_level is self._top_level
        if has_no_level and dither is None and keep_lit:  # a shortcut to the same bytes
            peak_pwm = np.maximum(np.rint(peak * np.float32(MAX_PWM)), peak > 0)
            return self._top_level, _following(light, peak, peak_pwm)
        level = np.ceil(peak * _LEVELS).astype(np.uint8)
        least_pwm = _LEAST_PWM.take(level)
        if least_level is not None:
            least_pwm = np.where(least_level > level, level > 0, least_pwm)
            level = np.maximum(level, least_level)
        exact = peak * _FULL_PWM.take(level)
        peak_pwm = np.rint(exact if dither is None else np.minimum(exact + dither, MAX_PWM))
        if keep_lit:
            peak_pwm = np.maximum(peak_pwm, least_pwm)
        return level, _following(light, peak, peak_pwm)


class MixedQuantiser(Quantiser):
    """For a chain with several outputs. Each LED gets the dies, balance and dimming of its own."""

    def __init__(self, spec: ChainSpec) -> None:
        super().__init__(spec)
        self._white = white_in_colors(spec)
        self._whites_kelvin = spec.whites_kelvin
        strips = [(leds, strip.chip.channels) for leds, strip in spec.each_strip()]
        self._with_fewer_dies = [(leds, channels) for leds, channels in strips if channels < self._channels]
        balances = [strip.balance(self._channels) for strip in spec.strips]
        self.balance = for_each_led(spec, balances).T.astype(np.float32)
        self._is_trimmed = bool((self.balance != 1).any())
        modes = for_each_led(spec, [mode_of(strip) for strip in spec.strips])
        self._top_level *= np.isin(modes, _AT_TOP_LEVEL)
        self._in_steps = modes == Dimming.STEPS if Dimming.STEPS in modes else None

    def for_dies(self, light: Floats) -> Floats:
        if self._with_fewer_dies:
            light = with_channels(light, self._channels).copy()
        for leds, channels in self._with_fewer_dies:
            own = with_channels(light[:, leds], 4) if channels == 4 else self._in_colors(light[:, leds])
            light[:channels, leds], light[channels:, leds] = own, 0
        return super().for_dies(light)

    def _in_colors(self, light: Floats) -> Floats:
        if len(light) == 5:
            light = onto_one_white(light, self._whites_kelvin)
        colors = light[:3] + light[3] * self._white
        held: Floats = colors / np.maximum(colors.max(axis=0), 1)
        return held

    def least_level(self, brightness: Bytes, fading: Mask | None) -> Bytes | None:
        if self._in_steps is None:
            return self._top_level
        stepped = self._in_steps if fading is None else self._in_steps & ~fading
        return np.where(stepped, STEPS.take(brightness), self._top_level)


def _following(light: Floats, peak: Floats, peak_pwm: Floats) -> Bytes:
    """Each channel's PWM, in proportion to the brightest's."""
    pwm: Bytes = np.rint(light * (peak_pwm / np.maximum(peak, TINY))).astype(np.uint8)
    if len(pwm) == 5:  # whites that share one die's current must not both be rounded up past it
        pwm[4] -= (pwm[4] > MAX_PWM - pwm[3]) & (light[3] + light[4] < 1 + 0.5 / MAX_PWM)
    return pwm


def mode_of(spec: ChainSpec) -> Dimming:
    """What a strip's `dimming` comes to on its part."""
    return spec.dimming if spec.chip.has_level or spec.dimming is Dimming.SPREAD else Dimming.PWM
