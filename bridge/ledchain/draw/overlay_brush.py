"""Drawing one overlay."""

import functools
import math

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palettes import palette_of
from ledchain.color.values import AnyColor, Color
from ledchain.color.whites import fitted_along
from ledchain.draw.shading import Shading
from ledchain.effects.registry import Leds, function_of, look_of, number_of
from ledchain.layout.led_lists import LedList, Selection
from ledchain.layout.spec import ChainSpec
from ledchain.light.overlay import Overlay

# Finer than can be seen, so a slow overlay need not be drawn more often.
_STEPS, _STEPS_PER_LED = 4096, 512
_SHORT = 256  # LEDs


class Brush:
    """A chain may have hundreds, so a long one keeps no array of its own."""

    def __init__(self, overlay: Overlay, spec: ChainSpec, dimmer: Shading) -> None:
        self.overlay = overlay
        self.effect = function_of(overlay.effect) if number_of(overlay.effect) else None
        self._listed = LedList.of(overlay.leds)
        self._channels = spec.chip.channels
        self._shading = dimmer
        seed = dimmer.seed(np.array([overlay.leds[0]], float)).item() if self.effect else 0
        self._shape = len(overlay.leds), overlay.effect, overlay.palette, seed
        self._short_row = _row(*self._shape) if len(overlay.leds) <= _SHORT else None
        self._gain = gain = dimmer.gain(np.array([overlay.brightness], np.uint8))

        def light_of(color: AnyColor) -> Floats:
            return dimmer.linear(fitted_along(color, spec, self.selection))

        self._color = light_of(overlay.color or Color(0, 0, 0, 255))
        self._background = None if overlay.background is None else light_of(overlay.background) * gain

    @property
    def selection(self) -> Selection:
        return self._listed.selection

    def next_step_s(self, now_s: float) -> float:
        """While it moves."""
        overlay = self.overlay
        if self.effect:
            return now_s
        if overlay.value is None or overlay.opacity_at(now_s) < 1:
            return now_s + min(overlay.fade_s or math.inf, overlay.fade_out_s or math.inf) / _STEPS
        return now_s + overlay.transition_s / (len(overlay.leds) * _STEPS_PER_LED)

    def covers(self, now_s: float) -> bool:
        """Whether its look is all that shows on its LEDs, so that nothing needs blending."""
        return self.overlay.value is None and self.overlay.opacity_at(now_s) >= 1

    def stroke(self, now_s: float) -> tuple[Floats, Floats]:
        """The light that it adds to each of its LEDs, and the share of what is beneath that it lets through."""
        look, places = self.look(now_s), self._leds().led
        if self.overlay.value is None:
            return np.broadcast_to(look, (self._channels, len(places))), np.zeros(len(places))
        filled = np.clip(round(self.overlay.value_at(now_s) / 100 * len(places), 9) - places, 0, 1)
        if self._background is None:
            return look * filled, 1 - filled
        return look * filled + self._background * (1 - filled), np.zeros(len(places))

    def look(self, now_s: float) -> Floats:
        overlay, leds = self.overlay, self._leds()
        if self.effect:
            t = np.full(len(leds.led), (now_s - overlay.effect_began_s) * overlay.speed)
            look = look_of(self.effect, leds, t, self._color)
        elif leds.palette is None:
            look = self._color
        elif overlay.value is None:
            look = leds.palette.spread(len(leds.led))
        else:
            look = leds.palette.at(np.array([overlay.value_at(now_s) / 100]))
        return self._shading.with_white(look) * self._gain

    def _leds(self) -> Leds:
        return self._short_row or _shared_row(*self._shape)


def _row(count: int, _effect: str, palette: str, seed: float) -> Leds:
    return Leds.in_a_row(count, palette_of(palette), seed)


# For long overlays of one shape. The effect is in the key, since it leaves its marks on them.
_shared_row = functools.lru_cache(maxsize=16)(_row)
