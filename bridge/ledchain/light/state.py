"""A chain's state: its LEDs as the commands so far have left them. Lights are views of it."""

import numpy as np

from ledchain import moved
from ledchain.color.whites import fitted_to
from ledchain.layout.spec import Light
from ledchain.light.chain_leds import ChainLeds
from ledchain.light.command import Command, Paint, Switch

__getattr__ = moved.names_from(__name__)


class LedState(ChainLeds):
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
            self.color[leds] = [fitted_to(color, self.spec).dies for color in paint.colors if color]
            self.kelvin[leds] = 0
            if paint.brightness is not None:
                self.set_brightness(leds, paint.brightness)
