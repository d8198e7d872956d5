"""The effects. Each is a pure function of time and of the place of its LEDs in their light.

One returns either a lightness from 0 to 1 for each LED, which is shown in the LED's own colour, or the three
rows of a palette. To add one, write such a function here.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ledchain.light.dimming import Floats
from ledchain.light.patterns import Palette, chance, drift, noise, ramp, swing

MIN_SPEED, MAX_SPEED = 0.1, 10


@dataclass(slots=True)
class Leds:
    led: Floats  # the place in the light, from 0
    count: Floats  # the LEDs in that light
    x: Floats  # led / count


Effect = Callable[[Leds, Floats], Floats]  # the time is in seconds since it began, times the speed

EFFECTS: dict[str, Effect] = {}


def effect(function: Effect) -> Effect:
    EFFECTS[function.__name__] = function
    return function


_WHEEL = Palette(
    *(0xFF0000, 0xFF9600, 0xE6E600, 0x96FF00, 0x00FF00, 0x00FF96),
    *(0x00E6E6, 0x0096FF, 0x0000FF, 0x9600FF, 0xE600E6, 0xFF0096, 0xFF0000),
)
_CANDLE = Palette(0x601800, 0xB04C08, 0xE87C1C, 0xFFA030)
_FIRE = Palette(0x000000, 0x700800, 0xD82C00, 0xFF7000, 0xFFB020, 0xFFDC80)
_AURORA = Palette(0x000000, 0x003048, 0x00A060, 0x20FF70, 0x20B8C8, 0x9040F0, 0xE040B0)
_OCEAN = Palette(0x000C50, 0x0030A0, 0x0078D0, 0x10C0D0, 0xB0F8F0)
_SUNSET = Palette(0xFFA020, 0xFF5010, 0xE82058, 0x8018A0, 0xE82058, 0xFF5010, 0xFFA020)


@effect
def rainbow(leds: Leds, t: Floats) -> Floats:
    return _WHEEL.around(leds.x - t / 10)


@effect
def color_loop(leds: Leds, t: Floats) -> Floats:
    return _WHEEL.around(t / 30)


@effect
def breathe(leds: Leds, t: Floats) -> Floats:
    return 1 - 0.8 * swing(t / 6)


@effect
def candle(leds: Leds, t: Floats) -> Floats:
    flame = leds.led / 12
    draught = drift(flame, t / 2)
    return _CANDLE.at(0.95 - 0.3 * draught - 0.9 * draught**2 * drift(flame + 40, 7 * t))


@effect
def fire(leds: Leds, t: Floats) -> Floats:
    tongues = 0.6 * noise(leds.led / 7 - 2.3 * t) + 0.4 * drift(leds.led / 2.5 - 5 * t, 1.7 * t)
    return _FIRE.at(0.35 + 0.75 * tongues - 0.7 * leds.x)


@effect
def twinkle(leds: Leds, t: Floats) -> Floats:
    return _sparks(leds, t)[0]


@effect
def confetti(leds: Leds, t: Floats) -> Floats:
    glow, cycle = _sparks(leds, t)
    return _WHEEL.around(chance(leds.led + 7919, cycle)) * (glow * glow)


@effect
def shimmer(leds: Leds, t: Floats) -> Floats:
    return ramp(0.25 + drift(leds.led / 2.5, 0.8 * t))


@effect
def comet(leds: Leds, t: Floats) -> Floats:
    tail = np.maximum(leds.count / 4, 3)
    behind = t / 4 % 1 * (leds.count + tail + 1) - leds.led
    return ramp(np.minimum(behind, 1 - (behind - 1) / tail))


@effect
def scanner(leds: Leds, t: Floats) -> Floats:
    centre = swing(t / 5) * leds.count - 0.5
    return ramp(1.2 - np.abs(leds.led - centre) / np.maximum(leds.count / 10, 1.5))


@effect
def chase(leds: Leds, t: Floats) -> Floats:
    return ramp(1.5 - np.abs((leds.led - 4 * t + 3) % 6 - 3))


@effect
def wipe(leds: Leds, t: Floats) -> Floats:
    """Fills from the first LED, holds, clears the same way, and rests."""
    edge, phase = np.maximum(leds.count / 15, 1), t / 8 % 1
    front = phase * 2.5 * (leds.count + edge) - leds.led
    return ramp(np.minimum(front, 1.25 * (leds.count + edge) + edge - front) / edge)


@effect
def aurora(leds: Leds, t: Floats) -> Floats:
    curtain = ramp(2.2 * drift(leds.led / 9 + 30, t / 5) - 0.25)
    return _AURORA.at(0.05 + 1.05 * drift(leds.led / 25, t / 9)) * (curtain * curtain)


@effect
def ocean(leds: Leds, t: Floats) -> Floats:
    return _OCEAN.at(0.75 * drift(leds.led / 14, t / 4) + 0.35 * noise(leds.led / 5 - t / 1.5) - 0.1)


@effect
def sunset(leds: Leds, t: Floats) -> Floats:
    return _SUNSET.around(leds.x / 2 - t / 40)


def _sparks(leds: Leds, t: Floats) -> tuple[Floats, Floats]:
    """Each LED swells and dies once in a cycle of its own length. Also gives the number of that cycle."""
    cycle, phase = np.divmod(t / (2.5 + 3 * chance(leds.led)) + chance(leds.led, -1), 1)
    return ramp(1 - np.abs(phase - 0.25 - 0.5 * chance(leds.led, cycle + 1)) * 4), cycle


# An LED stores its effect as a place in this list. The state file stores the name.
NAMES = ("off", *EFFECTS)


def drawn_in_own_color(number: int) -> bool:
    """Whether this effect shows in the colour of its LEDs."""
    one = np.ones(1)
    return number > 0 and EFFECTS[NAMES[number]](Leds(one, one, one), one).ndim == 1
