"""Colours as commands give them, turned into the channel values that an LED stores."""

import colorsys
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

MIN_KELVIN = 1_000
MAX_KELVIN = 20_000

XYZ_TO_SRGB = ((3.2406, -1.5372, -0.4986), (-0.9689, 1.8758, 0.0415), (0.0557, -0.2040, 1.0570))
_SCREEN_GAMMA = 2.2


class Color(NamedTuple):
    red: int
    green: int
    blue: int
    white: int = 0
    kelvin: int = 0  # the colour temperature that the channels stand for; 0 for a plain colour


def from_hs(hue_degrees: float, saturation_percent: float) -> Color:
    channels = colorsys.hsv_to_rgb(hue_degrees / 360 % 1, saturation_percent / 100, 1)
    return Color(*(round(255 * channel) for channel in channels))


def from_xy(x: float, y: float) -> Color:
    """The brightest sRGB colour with this CIE 1931 chromaticity, or the nearest that there is."""
    linear = [max(0.0, a * x + b * y + c * (1 - x - y)) for a, b, c in XYZ_TO_SRGB]
    return Color(*(_value(channel / max(linear), _SCREEN_GAMMA) for channel in linear))


def from_kelvin(kelvin: int) -> Color:
    """A black body's colour on a screen."""
    return from_xy(*black_body_xy(kelvin))._replace(kelvin=kelvin)


def black_body_xy(kelvin: int) -> tuple[float, float]:
    """Its CIE 1931 chromaticity, by Krystek's fit of the Planckian locus in CIE 1960."""
    t = kelvin
    u = (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t**2) / (1 + 8.42420235e-4 * t + 7.08145163e-7 * t**2)
    v = (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t**2) / (1 - 2.89741816e-5 * t + 1.61456053e-7 * t**2)
    divisor = 2 * u - 8 * v + 4
    return 3 * u / divisor, 2 * v / divisor


def gradient(stops: Sequence[Color], count: int) -> list[Color]:
    """Evenly spaced stops, blended over this many LEDs, without the dark sag between distant hues."""
    values = np.array([stop[:4] for stop in stops], float)
    places, at = np.linspace(0, len(stops) - 1, count), range(len(stops))
    blended = np.array([np.interp(places, at, channel) for channel in values.T])
    lift = np.interp(places, at, values.max(axis=1)) / np.maximum(blended.max(axis=0), 1e-9)
    return [Color(*color) for color in np.rint(blended * lift).astype(int).T.tolist()]


def fitted(color: Color, channels: int, gamma: float) -> Color:
    """The colour for a part with three or four dies."""
    if channels == 3 and color.white:
        return Color(*(min(255, value + color.white) for value in color[:3]))
    if channels == 4 and color.kelvin:
        # The white die gives what the three colours have in common; they add the tint.
        linear = [(value / 255) ** gamma for value in color[:3]]
        dies = [*(channel - min(linear) for channel in linear), min(linear)]
        return Color(*(_value(die / max(dies), gamma) for die in dies))._replace(kelvin=color.kelvin)
    return color


def _value(linear: float, gamma: float) -> int:
    return round(255 * float(linear ** (1 / gamma)))
