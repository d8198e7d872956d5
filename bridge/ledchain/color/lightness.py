"""Linear light, and how bright it looks. Light has a row for each channel, and is 1 at full current."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]

TINY = np.float32(1e-20)  # stands in for 0 as a divisor

_CIE_SLOPE = 24389 / 2700  # CIE 1976 lightness is a straight line up to 0.08


def luminance(lightness: Floats) -> Floats:
    cube_root = (lightness + 0.16) / 1.16
    return np.where(lightness > 0.08, cube_root * cube_root * cube_root, lightness / _CIE_SLOPE)


def lightness(luminance: Floats) -> Floats:
    return np.where(luminance > 0.08 / _CIE_SLOPE, 1.16 * np.cbrt(luminance) - 0.16, luminance * _CIE_SLOPE)


def with_channels(light: Floats, channels: int) -> Floats:
    """The same light with three rows, four or five. Two whites share one evenly; with none, the colours make it."""
    if len(light) == channels:
        return light
    colors, white = light[:3], light[3:].sum(axis=0)
    if channels == 3:
        mixed: Floats = np.minimum(colors + white, 1)
        return mixed
    return np.vstack([colors, np.minimum(white, 1)] if channels == 4 else [colors, white / 2, white / 2])
