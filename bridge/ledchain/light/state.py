"""The state of each LED of a chain: the target of the commands so far. Lights are views of it."""

import copy
from typing import Self

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.color.lightness import Floats
from ledchain.color.values import Color, from_kelvin
from ledchain.color.whites import fitted_to
from ledchain.effects.registry import NAMES
from ledchain.layout.spec import ChainSpec, Light, Places, Selection
from ledchain.light.command import Command, LightState, Paint, Switch
from ledchain.light.overlay import Overlay

# How a dark LED is remembered: lit when it was last turned off, or lit until some time before that.
EARLIER, LATEST = 1, 2
LEAST_EXACT_BRIGHTNESS = 0.001


class EffectState:
    """Each LED's effect, and its place in the light that was given the effect."""

    def __init__(self, count: int) -> None:
        self.number = np.zeros(count, np.uint8)  # in effects.NAMES; 0 wherever the LED is off
        self.led = np.zeros(count, np.uint16)
        self.count = np.ones(count, np.uint16)
        self.speed = np.ones(count)
        self.palette = np.full(count, "", object)  # as in palettes.py
        self.began_s = np.zeros(count)

    def start(self, light: Light, number: int, now_s: float) -> None:
        """An effect that this light is already running carries on."""
        leds, count = light.selection, len(light.leds)
        places = np.arange(count)
        if not ((self.number[leds] == number) & (self.count[leds] == count) & (self.led[leds] == places)).all():
            self.number[leds], self.led[leds], self.count[leds] = number, places, count
            self.speed[leds], self.palette[leds], self.began_s[leds] = 1, "", now_s

    def set_speed(self, leds: Selection, speed: float, now_s: float) -> None:
        self.began_s[leds] = now_s - (now_s - self.began_s[leds]) * self.speed[leds] / speed  # no jump
        self.speed[leds] = speed

    def tune(self, leds: Selection, command: Command, now_s: float) -> None:
        """A colour takes the place of a palette."""
        if command.speed is not None:
            self.set_speed(leds, command.speed, now_s)
        if command.palette is not None or command.color is not None:
            self.palette[leds] = command.palette or ""

    def take_from(self, other: "EffectState", leds: Selection, other_leds: Selection | None = None) -> None:
        for name, column in vars(self).items():
            column[leds] = getattr(other, name)[leds if other_leds is None else other_leds]


class LedState:
    def __init__(self, spec: ChainSpec) -> None:
        self.spec = spec
        white = (0, 0, 0, 255) if spec.chip.channels == 4 else (255, 255, 255, 0)
        self.places = np.arange(spec.count)
        self.on = np.zeros(spec.count, bool)
        self.brightness = np.full(spec.count, 255, np.uint8)
        self.exact_brightness = np.full(spec.count, 255.0)  # unrounded, so that dimming never loses a proportion
        self.color = np.tile(np.array(white, np.uint8), (spec.count, 1))
        self.kelvin = np.zeros(spec.count, np.uint16)
        self.effect = EffectState(spec.count)
        # These two count only where the LED is off. The rest of that effect stays in `effect`.
        self.was_lit = np.zeros(spec.count, np.uint8)  # 0, EARLIER or LATEST
        self.was_effect = np.zeros(spec.count, np.uint8)
        self.sleeping = False
        self.remembered = np.zeros(spec.count, bool)  # the LEDs that a wake turns on
        self.remembered_effect = EffectState(spec.count)
        self.overlays: dict[str, Overlay] = {}  # by id, oldest first

    def copy(self) -> Self:
        return copy.deepcopy(self, {id(self.spec): self.spec})

    def turns_on(self, light: Light, switch: Switch) -> bool:
        return switch is Switch.ON or (switch is Switch.TOGGLE and not self.on[light.selection].any())

    def apply(self, light: Light, command: Command, now_s: float, *, joins_effect: bool = False) -> None:
        """Write the command to every LED of the light.

        With `joins_effect`, the light stays part of the wider one whose effect it already shows.
        """
        leds = light.selection
        if self.turns_on(light, command.switch):
            self.on[leds], self.sleeping = True, False
        elif command.switch is not Switch.KEEP:
            self.turn_off(leds)
        if command.brightness is not None:
            self.brightness[leds] = self.exact_brightness[leds] = command.brightness
        if command.color is not None:
            self.set_color(leds, command.color)
        if command.effect:
            if not joins_effect:
                self.start_effect(light, command.effect, now_s)
        elif command.color is not None or command.effect == 0:
            self.effect.number[leds] = self.was_effect[leds] = 0
        self.effect.tune(leds, command, now_s)

    def paint(self, paint: Paint) -> None:
        self.on[paint.leds] = lit = np.array([color is not None for color in paint.colors])
        self.effect.number[paint.leds] = self.was_effect[paint.leds] = self.was_lit[paint.leds] = 0
        if lit.any():
            self.sleeping = False
            leds = paint.leds[lit]
            self.color[leds] = [fitted_to(color, self.spec)[:4] for color in paint.colors if color]
            self.kelvin[leds] = 0
            if paint.brightness is not None:
                self.set_brightness(leds, paint.brightness)

    def turn_off(self, leds: Selection) -> None:
        """And remember what was lit. Where nothing is, the memory stays as it is."""
        lit = self.on[leds]
        if lit.any():
            self.was_lit[leds] = np.where(lit, LATEST, np.minimum(self.was_lit[leds], EARLIER))
            self.was_effect[leds] = self.effects_of(leds)
            self.on[leds] = False
            self.effect.number[leds] = 0

    def bring_back(self, leds: Selection) -> None:
        """Turn these LEDs on, with the effects that they had."""
        self.effect.number[leds] = self.effects_of(leds)
        self.on[leds], self.sleeping = True, False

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

    def set_color(self, leds: Selection, color: Color) -> None:
        color = fitted_to(color, self.spec)
        self.color[leds], self.kelvin[leds] = color[:4], color.kelvin

    def refit_colors(self, leds: Places) -> None:
        """These LEDs have the colours of a part with other dies."""
        for led in leds.tolist():
            kelvin = self.kelvin.item(led)
            self.set_color(slice(led, led + 1), from_kelvin(kelvin) if kelvin else Color(*self.color[led].tolist()))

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
        color = Color._make((*self.color[led].tolist(), self.kelvin.item(led)))
        effect = NAMES[self.effect.number.item(led)]
        speed, palette = self.effect.speed.item(led), self.effect.palette[led]
        return LightState(self.on.item(led), brightness, color, effect, speed, palette)
