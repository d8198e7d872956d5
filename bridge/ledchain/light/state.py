"""The state of each LED of a chain: the target of the commands so far. Lights are views of it."""

import copy
from typing import Self

import numpy as np

from ledchain.light.color import Color, fitted
from ledchain.light.command import Command, LightState, Switch
from ledchain.light.spec import ChainSpec, Light

_ARRAYS = ("on", "brightness", "color", "kelvin", "remembered")


class LedState:
    def __init__(self, spec: ChainSpec) -> None:
        self.spec = spec
        white = (0, 0, 0, 255) if spec.chip.channels == 4 else (255, 255, 255, 0)
        self.on = np.zeros(spec.count, bool)
        self.brightness = np.full(spec.count, 255, np.uint8)
        self.color = np.tile(np.array(white, np.uint8), (spec.count, 1))
        self.kelvin = np.zeros(spec.count, np.uint16)
        self.sleeping = False
        self.remembered = np.zeros(spec.count, bool)  # the LEDs that a wake turns on

    def copy(self) -> Self:
        twin = copy.copy(self)
        for name in _ARRAYS:
            setattr(twin, name, getattr(self, name).copy())
        return twin

    def apply(self, light: Light, command: Command) -> None:
        leds = light.selection
        on = command.switch is Switch.ON or (command.switch is Switch.TOGGLE and not self.on[leds].any())
        self.on[leds] = on
        if on:
            self.sleeping = False
        if command.brightness is not None:
            self.brightness[leds] = command.brightness
        if command.color is not None:
            color = fitted(command.color, self.spec.chip.channels, self.spec.gamma)
            self.color[leds] = color[:4]
            self.kelvin[leds] = color.kelvin

    def sleep(self) -> None:
        if self.on.any():
            self.remembered[:] = self.on
        self.on[:] = False
        self.sleeping = True

    def wake(self) -> None:
        self.on |= self.remembered
        self.remembered[:] = False
        self.sleeping = False

    def of(self, light: Light) -> LightState:
        """The state of the light's first lit LED, or of its first LED when it is dark."""
        led = light.leds[int(self.on[light.selection].argmax())]
        color = Color._make((*self.color[led].tolist(), self.kelvin.item(led)))
        return LightState(self.on.item(led), self.brightness.item(led), color)
