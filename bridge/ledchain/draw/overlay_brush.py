"""Drawing one overlay."""

import math

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palettes import palette_of
from ledchain.color.values import Color
from ledchain.color.whites import fitted_to
from ledchain.effects.registry import Leds, function_of, look_of, number_of
from ledchain.layout.led_lists import selection_of
from ledchain.layout.spec import ChainSpec
from ledchain.light.overlay import Overlay
from ledchain.output.dimmer import Dimmer

# Finer than can be seen, so a slow overlay need not be drawn more often.
_STEPS, _STEPS_PER_LED = 4096, 512


class Brush:
    def __init__(self, overlay: Overlay, spec: ChainSpec, dimmer: Dimmer) -> None:
        self.overlay = overlay
        self.selection = selection_of(np.array(overlay.leds))
        self.effect = function_of(overlay.effect) if number_of(overlay.effect) else None
        count, self._channels = len(overlay.leds), spec.chip.channels
        places = np.arange(count, dtype=float)
        self._leds = Leds(places, np.full(count, float(count)), places / count, palette_of(overlay.palette))
        gain = dimmer.gain(np.array([overlay.brightness], np.uint8))
        self._balance = dimmer.balance[:3] * gain

        def light_of(color: Color) -> Floats:
            return dimmer.linear(np.array([fitted_to(color, spec)[:4]], np.uint8)) * gain

        self._color = light_of(overlay.color or Color(0, 0, 0, 255))
        self._background = None if overlay.background is None else light_of(overlay.background)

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
        look, places = self.look(now_s), self._leds.led
        if self.overlay.value is None:
            return np.broadcast_to(look, (self._channels, len(places))), np.zeros(len(places))
        filled = np.clip(round(self.overlay.value_at(now_s) / 100 * len(places), 9) - places, 0, 1)
        if self._background is None:
            return look * filled, 1 - filled
        return look * filled + self._background * (1 - filled), np.zeros(len(places))

    def look(self, now_s: float) -> Floats:
        overlay, leds = self.overlay, self._leds
        if self.effect:
            t = np.full(len(leds.led), (now_s - overlay.effect_began_s) * overlay.speed)
            look = look_of(self.effect, leds, t, self._color, self._balance)
        elif leds.palette is None:
            return self._color
        elif overlay.value is None:
            look = self._balance * leds.palette.at(leds.led / max(len(leds.led) - 1, 1))
        else:
            look = self._balance * leds.palette.at(np.array([overlay.value_at(now_s) / 100]))
        return look if len(look) == self._channels else np.vstack([look, np.zeros_like(look[:1])])
