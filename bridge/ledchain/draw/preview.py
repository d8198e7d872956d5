"""A frame as a screen would draw it."""

import base64
import itertools

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Frame, Mask
from ledchain.color.lightness import TINY, Floats, lightness
from ledchain.color.values import onto_one_white
from ledchain.color.whites import dies_in_srgb
from ledchain.draw.canvas import Canvas
from ledchain.effects.patience import Patience
from ledchain.layout.spec import ChainSpec
from ledchain.light.state import LedState

PICTURE_WIDTH = 32

_WAIT_S = 0.2  # for own effects


def screen_colors(spec: ChainSpec, frame: Frame, whites: Mask | None = None) -> tuple[Bytes, Bytes]:
    """Each LED's colour at full brightness (three rows), and its brightness, which is 0 only where it is dark.

    `whites` are the LEDs that show a colour temperature. They are drawn as the chain's own dies make them look.
    """
    color, brightness = np.empty((3, spec.count), np.uint8), np.empty(spec.count, np.uint8)
    for leds, strip in spec.each_strip():
        channels = strip.chip.channels
        balance = np.array(strip.balance(channels))[:, None]
        light = frame.pwm[:channels, leds] / balance * frame.level[leds] / (MAX_LEVEL * MAX_PWM)
        color[:, leds], brightness[leds] = _on_screen(strip, light, None if whites is None else whites[leds])
    return color, brightness


def small_picture(state: LedState) -> str:
    """The state as one row of red, green and blue bytes, in base64. Its brightest LED is at full brightness."""
    bare = state.copy()
    bare.overlays = {}
    with Patience(_WAIT_S).applied():
        color, brightness = _on_screen(state.spec, Canvas(bare).view(0).draw(0).light)
    shades = color * np.sqrt(brightness / max(int(brightness.max()), 1))
    edges = np.arange(PICTURE_WIDTH + 1) * state.spec.count // PICTURE_WIDTH
    # Of the LEDs that share a pixel the brightest shows, so that a sparse pattern does not vanish.
    leds = [first + brightness[first : max(end, first + 1)].argmax() for first, end in itertools.pairwise(edges)]
    return base64.b64encode(shades[:, leds].T.astype(np.uint8).tobytes()).decode()


def _on_screen(spec: ChainSpec, light: Floats, whites: Mask | None = None) -> tuple[Bytes, Bytes]:
    plain = onto_one_white(light, spec.whites_kelvin) if spec.chip.has_two_whites else light
    rgb = plain[:3] + plain[3:].sum(axis=0)
    peak = rgb.max(axis=0)
    if whites is not None and (dies := dies_in_srgb(spec)) is not None:
        rgb = np.where(whites, np.maximum(dies @ light, 0), rgb)
    color = np.rint(255 * (rgb / np.maximum(rgb.max(axis=0), TINY)) ** (1 / spec.gamma))
    brightness = np.maximum(np.rint(255 * lightness(np.minimum(peak, 1))), peak > 0)
    return color.astype(np.uint8), brightness.astype(np.uint8)
