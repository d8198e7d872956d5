"""Colours as commands give them, turned into the channel values that an LED stores."""

import colorsys
import functools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.layout.spec import USUAL_WHITES_KELVIN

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

    @property
    def dies(self) -> tuple[int, ...]:
        return self[:4]


class Rgbww(NamedTuple):
    """A colour for a part with two whites, which says what each of them gives."""

    red: int
    green: int
    blue: int
    warm: int
    cold: int
    kelvin: int = 0

    @property
    def dies(self) -> tuple[int, ...]:
        return self[:5]


AnyColor = Color | Rgbww


def color_of(dies: Sequence[int], kelvin: int = 0) -> AnyColor:
    """From four values or five."""
    return (Rgbww if len(dies) == 5 else Color)._make((*dies, kelvin))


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


def gradient(stops: Sequence[AnyColor], count: int) -> list[AnyColor]:
    """Evenly spaced stops, blended over this many LEDs, without the dark sag between distant hues."""
    if any(isinstance(stop, Rgbww) for stop in stops):
        stops = [with_two_whites(stop) for stop in stops]
    values = np.array([stop.dies for stop in stops], float)
    places, at = np.linspace(0, len(stops) - 1, count), range(len(stops))
    blended = np.array([np.interp(places, at, channel) for channel in values.T])
    lift = np.interp(places, at, values.max(axis=1)) / np.maximum(blended.max(axis=0), 1e-9)
    return [color_of(dies) for dies in np.rint(blended * lift).astype(int).T.tolist()]


def fitted(color: AnyColor, channels: int, gamma: float) -> Color:
    """The colour for a part with three or four dies."""
    if isinstance(color, Rgbww):
        light = onto_one_white((np.array(color.dies)[:, None] / 255) ** gamma)[:, 0]
        color = Color(*(_value(die, gamma) for die in light / max(light.max(), 1)))
    if channels == 3 and color.white:
        return Color(*(min(255, value + color.white) for value in color[:3]))
    if channels == 4 and color.kelvin:
        # The white die gives what the three colours have in common; they add the tint.
        linear = [(value / 255) ** gamma for value in color[:3]]
        dies = [*(channel - min(linear) for channel in linear), min(linear)]
        return Color(*(_value(die / max(dies), gamma) for die in dies))._replace(kelvin=color.kelvin)
    return color


def with_two_whites(color: AnyColor, gamma: float = _SCREEN_GAMMA) -> Rgbww:
    """Each gives half of a plain colour's white, so that they draw what one die would."""
    if isinstance(color, Rgbww):
        return color
    half = 0.5 ** (1 / gamma)
    each = min(round(color.white * half), int(255 * half)) or min(color.white, 1)
    return Rgbww(color.red, color.green, color.blue, each, each)


def onto_one_white(light: Floats, whites_kelvin: tuple[int, int] = USUAL_WHITES_KELVIN) -> Floats:
    """Five rows of light as four, which may pass 1. Equal whites are plain white, and the colours make the surplus."""
    equal = np.minimum(light[3], light[4])
    return np.vstack([light[:3] + _tints(whites_kelvin) @ (light[3:] - equal), 2 * equal])


@functools.cache
def _tints(whites_kelvin: tuple[int, int]) -> Floats:
    """A column of linear red, green and blue for each."""
    tints: Floats = (
        np.array([from_kelvin(kelvin)[:3] for kelvin in whites_kelvin], np.float32).T / 255
    ) ** _SCREEN_GAMMA
    return tints


def _value(linear: float, gamma: float) -> int:
    return round(255 * float(linear ** (1 / gamma)))
