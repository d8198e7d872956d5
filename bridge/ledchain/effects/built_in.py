"""The built-in effects. Each is a pure function of time and of the place of its LEDs in their light.

One returns either a lightness from 0 to 1 for each LED, which is shown in the LED's own colour, or the three
rows of a palette. Chance is looked up `along` the light, and a beat by `led`, so that lights keep in step.
To add one, write such a function here.
"""

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.color.palette_table import Palette
from ledchain.effects.patterns import chance, drift, noise, ramp, split, swing
from ledchain.effects.registry import Leds, effect, probe_all

_WHEEL = Palette(
    *(0xFF0000, 0xFF9600, 0xE6E600, 0x96FF00, 0x00FF00, 0x00FF96),
    *(0x00E6E6, 0x0096FF, 0x0000FF, 0x9600FF, 0xE600E6, 0xFF0096, 0xFF0000),
)
_CANDLE = Palette(0x601800, 0xB04C08, 0xE87C1C, 0xFFA030)
_FIRE = Palette(0x000000, 0x700800, 0xD82C00, 0xFF7000, 0xFFB020, 0xFFDC80)
_AURORA = Palette(0x000000, 0x003048, 0x00A060, 0x20FF70, 0x20B8C8, 0x9040F0, 0xE040B0)
_OCEAN = Palette(0x000C50, 0x0030A0, 0x0078D0, 0x10C0D0, 0xB0F8F0)
_SUNSET = Palette(0xFFA020, 0xFF5010, 0xE82058, 0x8018A0, 0xE82058, 0xFF5010, 0xFFA020)
_LAVA = Palette(0x300040, 0x600060, 0xE01020, 0xFF6000, 0xFFB000)
_PLASMA = Palette(0x2000FF, 0xD000D0, 0xFF3040, 0x00C0E0)
_BULBS = Palette(0xFF1000, 0xFFB000, 0x00E020, 0x1040FF, 0xFF20A0)
_RAIN = Palette(0x001040, 0x1060E0, 0xC0E8FF)
_LEAVES = Palette(0x003808, 0x107010, 0x60A810, 0xFFE070)
_CANDY = Palette(0xFF0010, 0xFFE8D0)


@effect
def rainbow(leds: Leds, t: Floats) -> Floats:
    return leds.colors(_WHEEL).around(leds.x - t / 10)


@effect
def color_loop(leds: Leds, t: Floats) -> Floats:
    return leds.colors(_WHEEL).around(t / 30)


@effect
def breathe(leds: Leds, t: Floats) -> Floats:
    return 1 - 0.8 * swing(t / 6)


@effect
def candle(leds: Leds, t: Floats) -> Floats:
    flame = leds.along(12)
    draught = drift(flame, t / 2)
    return leds.colors(_CANDLE).at(0.95 - 0.3 * draught - 0.9 * draught**2 * drift(flame + 40, 7 * t))


@effect
def fire(leds: Leds, t: Floats) -> Floats:
    tongues = 0.6 * noise(leds.along(7) - 2.3 * t) + 0.4 * drift(leds.along(2.5) - 5 * t, 1.7 * t)
    return leds.colors(_FIRE).at(0.35 + 0.75 * tongues - 0.7 * leds.x)


@effect
def twinkle(leds: Leds, t: Floats) -> Floats:
    return _sparks(leds, t)[0]


@effect
def confetti(leds: Leds, t: Floats) -> Floats:
    glow, cycle = _sparks(leds, t)
    return leds.colors(_WHEEL).around(chance(leds.along(1) + 7919, cycle)) * (glow * glow)


@effect
def shimmer(leds: Leds, t: Floats) -> Floats:
    return ramp(0.25 + drift(leds.along(2.5), 0.8 * t))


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
    curtain = ramp(2.2 * drift(leds.along(9) + 30, t / 5) - 0.25)
    return leds.colors(_AURORA).at(0.05 + 1.05 * drift(leds.along(25), t / 9)) * (curtain * curtain)


@effect
def ocean(leds: Leds, t: Floats) -> Floats:
    return leds.colors(_OCEAN).at(0.75 * drift(leds.along(14), t / 4) + 0.35 * noise(leds.along(5) - t / 1.5) - 0.1)


@effect
def sunset(leds: Leds, t: Floats) -> Floats:
    return leds.colors(_SUNSET).around(leds.x / 2 - t / 40)


@effect
def blink(leds: Leds, t: Floats) -> Floats:
    """Once a second, lit first. Its edges take a few frames, which is kinder to the eye."""
    return ramp(0.5 + (0.25 - np.abs((t + 0.3) % 1 - 0.5)) * 12)


@effect
def heartbeat(leds: Leds, t: Floats) -> Floats:
    phase = split(t / 1.6)[1] - 0.06 * np.abs(_centred(leds))
    first, second = ramp(1 - np.abs(phase - 0.12) * 10), ramp(1 - np.abs(phase - 0.34) * 8)
    return 0.15 + 0.85 * ramp(first + 0.7 * second)


@effect
def ripple(leds: Leds, t: Floats) -> Floats:
    """Rings spread from a new place every three seconds."""
    drop, age = split(t / 3)
    behind = age * 0.6 - np.abs(leds.x - 0.15 - 0.7 * chance(drop + leds.seed, 5))
    rings = swing(np.maximum(behind, 0) * 6) * ramp(1 - behind * 2.4)
    return 0.15 + 0.85 * rings * ramp(3 - 3 * age)


@effect
def pendulums(leds: Leds, t: Floats) -> Floats:
    """Each LED swings a little faster than the one before, so waves form, break up and form again."""
    return 0.1 + 0.9 * swing(t / 40 * (10 + leds.led % 120 / 4) + 0.5)


@effect
def stack(leds: Leds, t: Floats) -> Floats:
    """Eight blocks slide in from the far end and pile up; then the pile fades."""
    landed, flight = split(10 * split(t / 15)[1])
    place, edge = (leds.led + 0.5) / leds.count * 8, np.maximum(8 / leds.count, 0.6)
    start = landed + (8 + edge - landed) * (1 - flight) ** 1.5
    sliding = ramp(np.minimum(place - start, start + 1 - place) / edge + 1) * ramp(flight * 6)
    pile = ramp((landed - place) / edge + 1) * (landed > 0)
    return np.maximum(sliding * (landed < 8), pile) * ramp(10 - landed - flight)


@effect
def lava(leds: Leds, t: Floats) -> Floats:
    blobs = ramp((drift(leds.along(7) + 21, t / 5) - 0.45) * 5)
    return leds.colors(_LAVA).at(0.8 * blobs + 0.2 * noise(leds.along(6) + t / 3))


@effect
def plasma(leds: Leds, t: Floats) -> Floats:
    return leds.colors(_PLASMA).around(swing(leds.led / 37 + t / 9) + 0.8 * swing(leds.led / 23 - t / 13) + t / 20)


@effect
def fairy_lights(leds: Leds, t: Floats) -> Floats:
    """Every other LED is a bulb of its own colour, and the bulbs take turns to glow."""
    bulb = np.floor(leds.led / 2)
    glow: Floats = (0.2 + 0.8 * swing(t / 5 + bulb / 2)) * (leds.led == 2 * bulb)
    return leds.colors(_BULBS).around(bulb / 5) * (glow * glow)


@effect
def rain(leds: Leds, t: Floats) -> Floats:
    """Drops run towards the first LED at two paces."""
    wet = np.zeros_like(t)
    for pace in (6, 11):
        drop, along = split((leds.along(1) + pace * t) / 19)
        wet = np.maximum(wet, ramp(np.minimum(along * 19, 1.3 - along * 5)) * (noise(7 * drop + pace) > 0.3))
    return leds.colors(_RAIN).at(wet) * (0.4 + 0.6 * wet)


@effect
def dapple(leds: Leds, t: Floats) -> Floats:
    """Sun through leaves, which the wind sways."""
    sway = 5 * noise(t / 2.5 + leds.along(60)) + t / 15
    return leds.colors(_LEAVES).at(
        1.35 * noise((leds.along(1) + sway) / 2.8 + 11) ** 2 * (0.5 + drift(leds.along(20), t / 7))
    )


@effect
def candy(leds: Leds, t: Floats) -> Floats:
    """Stripes that wind along like a barber's pole."""
    stripe, along = split((leds.led - 2 * t) / 5)
    colors = leds.colors(_CANDY)
    return colors.around((stripe + ramp(along * 5)) / colors.stops)


def _centred(leds: Leds) -> Floats:
    """From -1 at one end to 1 at the other."""
    return (2 * leds.led + 1) / leds.count - 1


def _sparks(leds: Leds, t: Floats) -> tuple[Floats, Floats]:
    """Each LED swells and dies once in a cycle of its own length. Also gives the number of that cycle."""
    cycle, phase = split(t / (2.5 + 3 * leds.luck(0)) + leds.luck(-1))
    return ramp(1 - np.abs(phase - 0.25 - 0.5 * chance(leds.along(1), cycle + 1)) * 4), cycle


probe_all()
