"""A frame as a screen would draw it."""

import numpy as np

from ledchain.chips.frame import MAX_LEVEL, MAX_PWM, Bytes, Frame, Mask
from ledchain.light.dimming import TINY, lightness
from ledchain.light.spec import ChainSpec
from ledchain.light.whites import dies_in_srgb


def screen_colors(spec: ChainSpec, frame: Frame, whites: Mask | None = None) -> tuple[Bytes, Bytes]:
    """Each LED's colour at full brightness (three rows), and its brightness, which is 0 only where it is dark.

    `whites` are the LEDs that show a colour temperature. They are drawn as the chain's own dies make them look.
    """
    balance = np.array(spec.white_balance[: spec.chip.channels])[:, None]
    light = frame.pwm / balance * frame.level / (MAX_LEVEL * MAX_PWM)
    rgb = light[:3] + light[3:].sum(axis=0)
    peak = rgb.max(axis=0)
    if whites is not None and (dies := dies_in_srgb(spec)) is not None:
        rgb = np.where(whites, np.maximum(dies @ light, 0), rgb)
    color = np.rint(255 * (rgb / np.maximum(rgb.max(axis=0), TINY)) ** (1 / spec.gamma))
    brightness = np.maximum(np.rint(255 * lightness(np.minimum(peak, 1))), peak > 0)
    return color.astype(np.uint8), brightness.astype(np.uint8)
