"""The frame that a chain's state gives at a moment."""

import math
from typing import NamedTuple

from ledchain.chips.frame import Frame
from ledchain.light.dimming import Dimmer
from ledchain.light.state import LedState


class Picture(NamedTuple):
    frame: Frame
    changes_at_s: float = math.inf  # when it is next worth rendering, if no command comes
    limited: bool = False


class Renderer:
    def __init__(self, state: LedState) -> None:
        self._state = state
        self._dimmer = Dimmer(state.spec)

    def render(self, now_s: float) -> Picture:
        state, dimmer = self._state, self._dimmer
        light = dimmer.linear(state.color) * (dimmer.gain(state.brightness) * state.on)
        level, pwm = dimmer.quantise(light, state.brightness)
        return Picture(Frame(level, pwm, ~state.on & state.spec.chip.sleeps))
