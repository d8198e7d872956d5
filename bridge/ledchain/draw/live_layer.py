"""The live layer: a streamed frame, over the LEDs that the stream reaches."""

import math

import numpy as np

from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.draw.layer import Drawn
from ledchain.output.dimmer import Dimmer

LIVE_TIMEOUT_S = 2.5


class LiveLayer:
    def __init__(self, dimmer: Dimmer, count: int) -> None:
        self.until_s = -math.inf
        self._dimmer = dimmer
        self._pixels = np.zeros((3, 0), np.uint8)
        self._leds = self._all = np.ones(count, bool)

    def show(self, pixels: Bytes, leds: Mask | None, until_s: float) -> None:
        self._pixels, self._leds, self.until_s = pixels, self._all if leds is None else leds, until_s

    def carry_on_from(self, earlier: "LiveLayer") -> None:
        if len(self._all) == len(earlier._all):
            self.show(earlier._pixels, earlier._leds, earlier.until_s)

    def draw(self, light: Floats, now_s: float) -> Drawn:
        return Drawn(np.where(self._leds, self._dimmer.streamed(self._pixels), light), self._leds, self.until_s)
