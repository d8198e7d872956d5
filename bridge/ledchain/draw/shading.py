"""From what a chain's LEDs hold to linear light."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes
from ledchain.color.lightness import Floats, lightness, luminance, with_channels
from ledchain.color.whites import onto_white_die, white_in_colors
from ledchain.effects.patterns import chance
from ledchain.layout.spec import ChainSpec, Dimming

# By brightness: the share of full light under `dimming: steps`, in 31sts.
STEPS = np.ceil(np.arange(256) * MAX_LEVEL / 255).astype(np.uint8)


class Shading:
    def __init__(self, spec: ChainSpec) -> None:
        self._channels = spec.chip.channels
        self._place = spec.place
        self._white = white_in_colors(spec)
        self._in_steps = spec.dimming is Dimming.STEPS and spec.chip.has_level
        values = np.arange(256, dtype=np.float32) / 255
        self._linear = values ** np.float32(spec.gamma)
        self._gain = STEPS / np.float32(MAX_LEVEL) if self._in_steps else luminance(values)

    def gain(self, brightness: Bytes) -> Floats:
        """The share of full light that each brightness stands for."""
        return self._gain.take(brightness)

    def brightness_of(self, gain: Floats) -> Floats:
        """The brightness that shows these gains, unrounded."""
        return 255 * (gain if self._in_steps else lightness(gain))

    def linear(self, color: Bytes) -> Floats:
        """The light of each stored colour at full brightness."""
        return self._linear.take(color.T[: self._channels])

    def streamed(self, pixels: Bytes) -> Floats:
        """The light of a live RGB or RGBW frame. Its sender has applied any gamma that it wants."""
        return with_channels(pixels / np.float32(MAX_PWM), self._channels)

    def with_white(self, light: Floats) -> Floats:
        """The light of an effect or a palette, with as many rows as the chain has."""
        if len(light) == self._channels:
            return light
        return with_channels(onto_white_die(light, self._white), self._channels)

    def seed(self, first: Floats) -> Floats:
        """For lights that begin at these LEDs. Scrambled, or neighbours would be each other's echo."""
        return np.floor(chance(first, self._place) * 0x10000)
