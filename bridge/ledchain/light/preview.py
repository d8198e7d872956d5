"""A frame as a screen would draw it."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Frame
from ledchain.light.dimming import TINY, lightness
from ledchain.light.spec import ChainSpec


def screen_colors(spec: ChainSpec, frame: Frame) -> tuple[Bytes, Bytes]:
    """Each LED's colour at full brightness (three rows), and its brightness, which is 0 only where it is dark."""
    balance = np.array(spec.white_balance[: spec.chip.channels])[:, None]
    light = frame.pwm / balance * frame.level / (MAX_LEVEL * MAX_PWM)
    rgb = light[:3] + light[3:].sum(axis=0)
    peak = rgb.max(axis=0)
    color = np.rint(255 * (rgb / np.maximum(peak, TINY)) ** (1 / spec.gamma))
    brightness = np.maximum(np.rint(255 * lightness(np.minimum(peak, 1))), peak > 0)
    return color.astype(np.uint8), brightness.astype(np.uint8)
