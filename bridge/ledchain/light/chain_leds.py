"""A chain's LEDs, and what can be done to them. It knows nothing of commands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.color.lightness import Floats
from ledchain.color.values import AnyColor, Color, color_of, from_kelvin
from ledchain.color.whites import fitted_along, fitted_to
from ledchain.effects.registry import shown_name
from ledchain.layout.led_lists import Places, Selection
from ledchain.layout.spec import ChainSpec, Light
from ledchain.light.columns import EARLIER, LATEST, LEAST_EXACT_BRIGHTNESS, EffectState, LedColumns
from ledchain.light.overlay import Overlay


class LightState(NamedTuple):
    on: bool
    brightness: int
    color: AnyColor
    effect: str
    speed: float
    palette: str = ""


class ChainLeds(LedColumns):
    def __init__(self, spec: ChainSpec) -> None:
        super().__init__(spec.count)
        self.spec = spec
        self.places = np.arange(spec.count)
        if spec.chip.channels > 3:
            self.color = np.repeat(np.array([fitted_to(Color(0, 0, 0, 255), spec).dies], np.uint8), spec.count, axis=0)
        self.effect = EffectState(spec.count)
        self.sleeping = False
        self.remembered_effect = EffectState(spec.count)  # what a wake brings back
        self.overlays: dict[str, Overlay] = {}  # by id, oldest first
        self.clock_s = 0.0  # up to when the effects' clocks are right: see clocks.py
        self.preset: str | None = None  # the one that shows
        self.recalled: dict[str, str] = {}  # each light's last preset, by its address within the chain

    def turn_off(self, leds: Selection) -> None:
        """And remember what was lit. Where nothing is, the memory stays as it is."""
        lit = self.on[leds]
        if lit.any():
            self.was_lit[leds] = np.where(lit, LATEST, np.minimum(self.was_lit[leds], EARLIER))
            self.was_effect[leds] = self.effects_of(leds)
            self.on[leds] = self.primed[leds] = False
            self.effect.number[leds] = 0

    def bring_back(self, leds: Selection) -> None:
        """Turn these LEDs on, with the effects that they had."""
        self.effect.number[leds] = self.effects_of(leds)
        self.on[leds], self.sleeping = True, False

    def keeps_picture(self, leds: Selection) -> bool:
        return self.spec.keep_picture or bool(np.count_nonzero(self.primed[leds]) and not self.on[leds].any())

    def picture_of(self, light: Light) -> Places:
        """The light's lit LEDs. When it is dark, those that were lit last; all of them if it remembers none."""
        places, lit = self.places[light.selection], self.on[light.selection]
        if lit.any():
            return places[lit]
        was_lit = self.was_lit[light.selection]
        remembered: Places = places[was_lit == was_lit.max()]
        if self.spec.unused and (used := remembered[~np.isin(remembered, self.spec.unused)]).size:
            return used
        return remembered

    def set_brightness(self, leds: Selection, exact: Floats | float) -> None:
        self.exact_brightness[leds] = np.clip(exact, LEAST_EXACT_BRIGHTNESS, 255)
        # A hair over a half, so that float error never decides which way 127.5 goes.
        self.brightness[leds] = np.maximum(np.floor(self.exact_brightness[leds] + 0.501), 1)

    def scale_brightness(self, leds: Selection, brightest: float) -> None:
        exact = self.exact_brightness[leds]
        self.set_brightness(leds, exact / exact.max() * brightest)

    def set_color(self, leds: Selection, color: AnyColor) -> None:
        spec = self.spec
        self.color[leds] = fitted_along(color, spec, leds) if spec.strips else fitted_to(color, spec).dies
        self.kelvin[leds] = color.kelvin

    def complete_colors(self, count: int, channels: int, cold: Sequence[int]) -> None:
        """So many LEDs have been given four stored values each, from a part that may have had other dies."""
        if cold and self.spec.chip.has_two_whites:
            self.color[:count, 4] = list(cold[:count])
        elif cold or channels != self.spec.chip.channels:
            self.refit_colors(self.places[:count], cold)
        self.remix_whites()

    def refit_colors(self, leds: Places, cold: Sequence[int] = ()) -> None:
        """These LEDs have the colours of a part with other dies. `cold` is by LED, if that had two whites."""
        for led in leds[self.kelvin[leds] == 0].tolist():
            self.set_color(slice(led, led + 1), color_of([*self.color[led, :4].tolist(), *cold[led : led + 1]]))
        self.remix_whites()

    def remix_whites(self) -> None:
        """Stored channels may come from another calibration. Their colour temperature still holds."""
        for kelvin in set(self.kelvin.tolist()) - {0}:
            self.set_color(np.flatnonzero(self.kelvin == kelvin), from_kelvin(kelvin))

    def effects_of(self, leds: Selection) -> Bytes:
        """The effect that each LED shows, or would be brought back with."""
        return np.where(self.on[leds], self.effect.number[leds], self.was_effect[leds])

    def set_effects(self, leds: Selection, numbers: Bytes) -> None:
        self.was_effect[leds] = numbers
        self.effect.number[leds] = numbers * self.on[leds]

    def start_effect(self, light: Light, number: int, now_s: float) -> None:
        """A dark LED keeps it for when it is brought back."""
        leds = light.selection
        self.effect.number[leds] = self.effects_of(leds)
        self.effect.start(light, number, now_s)
        self.set_effects(leds, self.effect.number[leds])

    def sleep(self) -> None:
        if self.on.any():
            self.remembered[:] = self.on
            self.remembered_effect.take_from(self.effect, slice(None))
        self.turn_off(slice(None))
        self.sleeping = True

    def update_sleep_memory(self, leds: Selection) -> None:
        """Have a wake show what these LEDs were given while they were dark."""
        sleepers = self.places[leds][self.remembered[leds] & ~self.on[leds]]
        self.remembered_effect.take_from(self.effect, sleepers)
        self.remembered_effect.number[sleepers] = self.was_effect[sleepers]

    def to_wake(self) -> Selection:
        return np.flatnonzero(self.remembered & ~self.on)

    def wake(self) -> None:
        leds = self.to_wake()
        self.on[leds] = True
        self.effect.take_from(self.remembered_effect, leds)
        self.remembered[:] = False
        self.remembered_effect.number[:] = 0
        self.sleeping = False

    def of(self, light: Light) -> LightState:
        """The state of the light's first lit LED, or of its first LED when it is dark.

        Under keep_picture, that of the first LED of its picture, with the brightness of the brightest.
        """
        if self.spec.keep_picture and len(light.leds) > 1:
            picture = self.picture_of(light)
            led, brightness = picture.item(0), int(self.brightness[picture].max())
        else:
            led = light.leds[int(self.on[light.selection].argmax())]
            brightness = self.brightness.item(led)
        color = color_of(self.color[led].tolist(), self.kelvin.item(led))
        effect = shown_name(self.effect.number.item(led))
        speed, palette = self.effect.speed.item(led), self.effect.palette[led]
        return LightState(self.on.item(led), brightness, color, effect, speed, palette)
