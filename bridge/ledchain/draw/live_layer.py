"""The live layer: a streamed frame, over the LEDs that the stream reaches."""

import math
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.draw.layer import Drawn
from ledchain.draw.shading import Shading

LIVE_TIMEOUT_S = 2.5


class LiveView(NamedTuple):
    shading: Shading
    pixels: Bytes
    leds: Mask
    until_s: float

    def draw(self, light: Floats, now_s: float) -> Drawn:
        return Drawn(np.where(self.leds, self.shading.streamed(self.pixels), light), self.leds, self.until_s)


class LiveLayer:
    """Each change replaces the view whole, so it needs no lock."""

    def __init__(self, dimmer: Shading, count: int) -> None:
        self._all = np.ones(count, bool)
        self.view = LiveView(dimmer, np.zeros((3, 0), np.uint8), self._all, -math.inf)

    def show(self, pixels: Bytes, leds: Mask | None, until_s: float) -> None:
        self.view = LiveView(self.view.shading, pixels, self._all if leds is None else leds, until_s)

    def end(self) -> None:
        self.view = self.view._replace(until_s=-math.inf)

    def carry_on_from(self, earlier: "LiveLayer") -> None:
        if len(self._all) == len(earlier._all):
            self.show(earlier.view.pixels, earlier.view.leds, earlier.view.until_s)
