"""The state of each LED of a chain: the target of the commands so far. Lights are views of it."""

import copy
from typing import Self

import numpy as np

from ledchain.light.color import Color, fitted
from ledchain.light.command import Command, LightState, Paint, Switch
from ledchain.light.effects import NAMES
from ledchain.light.spec import ChainSpec, Light, Selection


class EffectState:
    """Each LED's effect, and its place in the light that was given the effect."""

    def __init__(self, count: int) -> None:
        self.number = np.zeros(count, np.uint8)  # in effects.NAMES; 0 wherever the LED is off
        self.led = np.zeros(count, np.uint16)
        self.count = np.ones(count, np.uint16)
        self.speed = np.ones(count)
        self.began_s = np.zeros(count)

    def start(self, light: Light, number: int, now_s: float) -> None:
        """An effect that this light is already running carries on."""
        leds, count = light.selection, len(light.leds)
        places = np.arange(count)
        if not ((self.number[leds] == number) & (self.count[leds] == count) & (self.led[leds] == places)).all():
            self.number[leds], self.led[leds], self.count[leds] = number, places, count
            self.speed[leds], self.began_s[leds] = 1, now_s

    def set_speed(self, leds: Selection, speed: float, now_s: float) -> None:
        self.began_s[leds] = now_s - (now_s - self.began_s[leds]) * self.speed[leds] / speed  # no jump
        self.speed[leds] = speed

    def take_from(self, other: "EffectState", leds: Selection) -> None:
        for name, column in vars(self).items():
            column[leds] = getattr(other, name)[leds]


class LedState:
    def __init__(self, spec: ChainSpec) -> None:
        self.spec = spec
        white = (0, 0, 0, 255) if spec.chip.channels == 4 else (255, 255, 255, 0)
        self.on = np.zeros(spec.count, bool)
        self.brightness = np.full(spec.count, 255, np.uint8)
        self.color = np.tile(np.array(white, np.uint8), (spec.count, 1))
        self.kelvin = np.zeros(spec.count, np.uint16)
        self.effect = EffectState(spec.count)
        self.sleeping = False
        self.remembered = np.zeros(spec.count, bool)  # the LEDs that a wake turns on
        self.remembered_effect = EffectState(spec.count)

    def copy(self) -> Self:
        return copy.deepcopy(self, {id(self.spec): self.spec})

    def turns_on(self, light: Light, switch: Switch) -> bool:
        return switch is Switch.ON or (switch is Switch.TOGGLE and not self.on[light.selection].any())

    def apply(self, light: Light, command: Command, now_s: float, *, joins_effect: bool = False) -> None:
        """With `joins_effect`, the light stays part of the wider one whose effect it already shows."""
        leds, on = light.selection, self.turns_on(light, command.switch)
        self.on[leds] = on
        if on:
            self.sleeping = False
        if command.brightness is not None:
            self.brightness[leds] = command.brightness
        if command.color is not None:
            color = fitted(command.color, self.spec.chip.channels, self.spec.gamma)
            self.color[leds] = color[:4]
            self.kelvin[leds] = color.kelvin
        if on and command.effect:
            if not joins_effect:
                self.effect.start(light, command.effect, now_s)
        elif not on or command.color is not None or command.effect == 0:
            self.effect.number[leds] = 0
        if command.speed is not None:
            self.effect.set_speed(leds, command.speed, now_s)

    def paint(self, paint: Paint) -> None:
        chip, gamma = self.spec.chip, self.spec.gamma
        self.on[paint.leds] = lit = np.array([color is not None for color in paint.colors])
        self.effect.number[paint.leds] = 0
        if lit.any():
            self.sleeping = False
            leds = paint.leds[lit]
            self.color[leds] = [fitted(color, chip.channels, gamma)[:4] for color in paint.colors if color]
            self.kelvin[leds] = 0
            if paint.brightness is not None:
                self.brightness[leds] = paint.brightness

    def sleep(self) -> None:
        if self.on.any():
            self.remembered[:] = self.on
            self.remembered_effect.take_from(self.effect, slice(None))
        self.on[:] = False
        self.effect.number[:] = 0
        self.sleeping = True

    def to_wake(self) -> Selection:
        return np.flatnonzero(self.remembered > self.on)

    def wake(self) -> None:
        leds = self.to_wake()
        self.on[leds] = True
        self.effect.take_from(self.remembered_effect, leds)
        self.remembered[:] = False
        self.remembered_effect.number[:] = 0
        self.sleeping = False

    def of(self, light: Light) -> LightState:
        """The state of the light's first lit LED, or of its first LED when it is dark."""
        led = light.leds[int(self.on[light.selection].argmax())]
        color = Color._make((*self.color[led].tolist(), self.kelvin.item(led)))
        effect = NAMES[self.effect.number.item(led)]
        return LightState(self.on.item(led), self.brightness.item(led), color, effect, self.effect.speed.item(led))
