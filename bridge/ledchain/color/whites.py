"""Colour temperatures mixed from a chain's own dies. This is arithmetic on datasheets: no LED was measured.

Each die is taken to lie between its wavelength and equal-energy white, at an assumed purity (?). By that model, and
with a `gamma` of 1 or more, 2000 to 6500 K at full brightness is within 0.005 in u'v' of the black body, about the
least that one can see. Dimmer whites have fewer steps for their weakest colour, and stray further.

Beside a white die, the colours are taken to be a screen's, and the die to be as bright as the three together (?).
"""

from functools import cache, lru_cache

import numpy as np

from ledchain.chips.frame import Bytes
from ledchain.chips.table import Dies
from ledchain.color.lightness import TINY, Floats, with_channels
from ledchain.color.values import (
    XYZ_TO_SRGB,
    AnyColor,
    Color,
    Rgbww,
    black_body_xy,
    fitted,
    from_kelvin,
    with_two_whites,
)
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import Calibration, ChainSpec

# The CIE 1931 spectral locus where LEDs lie: nanometres, x and y.
_LOCUS = np.array(
    [
        (450, 0.15664, 0.01770),
        (455, 0.15099, 0.02274),
        (460, 0.14396, 0.02970),
        (465, 0.13550, 0.03988),
        (470, 0.12412, 0.05780),
        (475, 0.10959, 0.08684),
        (515, 0.03885, 0.81202),
        (520, 0.07430, 0.83380),
        (525, 0.11416, 0.82621),
        (530, 0.15472, 0.80586),
        (535, 0.19288, 0.78163),
        (615, 0.68008, 0.31975),
        (620, 0.69150, 0.30834),
        (625, 0.70061, 0.29930),
        (630, 0.70792, 0.29203),
    ]
)
_PURITIES = np.array([1, 0.8, 0.97])  # typical of red, green and blue dies; no datasheet gives them
_EQUAL_ENERGY = 1 / 3  # x and y of the white that purity is measured from
_TO_SRGB = np.array(XYZ_TO_SRGB)


def fitted_to(color: AnyColor, spec: ChainSpec) -> AnyColor:
    """The channel values that show this colour on this chain."""
    if spec.chip.has_two_whites:
        if color.kelvin:
            return _from_two_whites(color.kelvin, *spec.whites_kelvin, spec.gamma)
        return with_two_whites(color, spec.gamma)
    if color.kelvin and (dies := _calibrated_dies(spec)):
        return _from_dies(color.kelvin, dies, spec.gamma)
    if color.kelvin and spec.white_die_kelvin:
        return _around_white_die(color.kelvin, spec.white_die_kelvin, spec.gamma)
    return fitted(color, spec.chip.channels, spec.gamma)


def fitted_along(color: AnyColor, spec: ChainSpec, leds: Selection) -> Bytes:
    """A row of stored values for each of these LEDs, or one for all. Each output mixes a white from its own dies."""
    if not (color.kelvin and spec.strips):
        return np.array([fitted_to(color, spec).dies], np.uint8)
    white = from_kelvin(color.kelvin)
    width = max(spec.chip.channels, 4)  # beside two whites, a strip with one has it in the warm one's place
    by_strip = np.array([(*fitted_to(white, strip).dies, 0)[:width] for strip in spec.strips], np.uint8)
    if (by_strip == by_strip[0]).all():
        return by_strip[:1]
    return by_strip.repeat([strip.count for strip in spec.strips], axis=0)[leds]


def white_in_colors(spec: ChainSpec) -> Floats:
    """A column with the red, green and blue that the white die stands for."""
    white = _srgb(spec.white_die_kelvin) if spec.white_die_kelvin else np.ones(3)
    return white.astype(np.float32)[:, None]


def onto_white_die(light: Floats, white: Floats) -> Floats:
    """Three rows of light as four. The white die gives all that it can, and the colours the rest."""
    amount = np.minimum(np.minimum.reduce(light / np.maximum(white, TINY) + (white == 0)), 1)
    return np.vstack([np.maximum(light - amount * white, 0), amount])


def colors_of_light(light: Floats, spec: ChainSpec) -> Bytes:
    """What LEDs store to show three rows of light: a row of values for each."""
    if spec.chip.channels > 3:
        light = onto_white_die(light, white_in_colors(spec))
    dies = with_channels(light, max(spec.chip.channels, 4))
    colors: Bytes = np.rint(255 * dies.T ** (1 / spec.gamma)).astype(np.uint8)
    return colors


def dies_in_srgb(spec: ChainSpec) -> Floats | None:
    """A column of linear sRGB for each die, on a scale of its own; None where the chain's whites are not mixed so."""
    if dies := _calibrated_dies(spec):
        columns: Floats = _TO_SRGB @ _tristimulus(dies)
        return columns
    if spec.chip.has_two_whites:
        return np.column_stack([np.eye(3), *map(_srgb, spec.whites_kelvin)])
    return np.column_stack([np.eye(3), _srgb(spec.white_die_kelvin)]) if spec.white_die_kelvin else None


def _calibrated_dies(spec: ChainSpec) -> Dies | None:
    return spec.chip.dies if spec.calibration is Calibration.DATASHEET else None


@lru_cache(maxsize=256)
def _from_dies(kelvin: int, dies: Dies, gamma: float) -> Color:
    return _stored(np.linalg.solve(_tristimulus(dies), _xyz(*black_body_xy(kelvin))), kelvin, gamma)


@lru_cache(maxsize=256)
def _around_white_die(kelvin: int, die_kelvin: int, gamma: float) -> Color:
    """The white die gives all that it can, and the colours the rest. It counts as bright as those three together."""
    wanted, die = _srgb(kelvin), _srgb(die_kelvin)
    white = (wanted[die > 0] / die[die > 0]).min()
    return _stored(np.append(wanted - white * die, white), kelvin, gamma)


@lru_cache(maxsize=256)
def _from_two_whites(kelvin: int, warm_kelvin: int, cold_kelvin: int, gamma: float) -> Rgbww:
    """Between the dies, those alone share the current of one. Past them, the colours help the nearer."""
    cold_share = (1 / warm_kelvin - 1 / kelvin) / (1 / warm_kelvin - 1 / cold_kelvin)
    is_cold = cold_share > 0.5
    if 0 <= cold_share <= 1:
        red = green = blue = 0
        nearer = round(255 * max(cold_share, 1 - cold_share) ** (1 / gamma))
        other = int(255 * (1 - (nearer / 255) ** gamma) ** (1 / gamma) + 1e-9)  # rounded down, so never over
    else:
        red, green, blue, nearer, _ = _around_white_die(kelvin, cold_kelvin if is_cold else warm_kelvin, gamma)
        other = 0
    warm, cold = (other, nearer) if is_cold else (nearer, other)
    return Rgbww(red, green, blue, warm, cold, kelvin)


def _stored(linear: Floats, kelvin: int, gamma: float) -> Color:
    """The brightest channel is full. One that would have to be negative, below about 1,900 K, is dark."""
    values = np.rint(255 * (np.maximum(linear, 0) / linear.max()) ** (1 / gamma))
    return Color(*values.astype(int).tolist())._replace(kelvin=kelvin)


@cache
def _tristimulus(dies: Dies) -> Floats:
    """A column of X, Y and Z for each die at full current."""
    spectral = np.array([np.interp(dies.wavelengths_nm, _LOCUS[:, 0], column) for column in _LOCUS.T[1:]])
    chromaticities = _EQUAL_ENERGY + _PURITIES * (spectral - _EQUAL_ENERGY)
    equally_bright = np.column_stack([_xyz(x, y) for x, y in chromaticities.T])
    luminances = np.linalg.solve(equally_bright, _xyz(*dies.white_xy)) if dies.white_xy else np.array(dies.mcd)
    columns: Floats = equally_bright * luminances
    return columns


def _srgb(kelvin: int) -> Floats:
    """A black body as linear sRGB, with a luminance of 1."""
    linear: Floats = np.maximum(_TO_SRGB @ _xyz(*black_body_xy(kelvin)), 0)
    return linear


def _xyz(x: float, y: float) -> Floats:
    return np.array([x / y, 1, (1 - x - y) / y])
