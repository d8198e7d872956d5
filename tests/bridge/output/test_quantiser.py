import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.chips.table import CHIPS
from tests.support.rig import Rig

byte = st.integers(0, 255)


def ramp(color="white", **keys):
    """A chain whose LED n has brightness n + 1."""
    chain = Rig(count=255, **keys)
    chain.publish("batch/set", [{"light": f"desk/{n}", "brightness": n + 1, "color": color} for n in range(255)])
    return chain.leds


def cie_luminance(brightness):
    lightness = 100 * brightness / 255
    return ((lightness + 16) / 116) ** 3 if lightness > 8 else lightness / 903.3


@pytest.mark.parametrize("color", ["white", "red", "orange"])
def test_fine_gives_255_rising_outputs_and_uses_every_level(color):
    leds = ramp(color)
    assert (np.diff(leds.light().sum(axis=1)) > 0).all()
    assert set(leds.level) == set(range(1, 32))


def test_steps_is_the_datasheets_plain_mapping():
    leds = ramp("#ff8000", dimming="steps", gamma=1)
    assert leds.level.tolist() == [math.ceil(brightness * 31 / 255) for brightness in range(1, 256)]
    assert (leds.pwm == (255, 128, 0)).all()


def test_pwm_keeps_the_level_at_31():
    leds = ramp(dimming="pwm")
    assert set(leds.level) == {31}
    assert leds.pwm[[0, 127, 254], 0].tolist() == [1, 47, 255]


@pytest.mark.parametrize("dimming", ["fine", "steps", "pwm"])
@pytest.mark.parametrize("chip", [chip.id for chip in CHIPS])
def test_brightness_1_is_lit_on_every_part(chip, dimming):
    chain = Rig(chip=chip, count=3, dimming=dimming, white_balance=[1, 1, 0.1])
    for led, color in enumerate(["white", "#000001", "orange"]):
        chain.send(f"desk/{led}", color=color, brightness=1)
    assert chain.lit() == [0, 1, 2]


def test_orange_at_brightness_5_is_still_orange(chain):
    chain.send("desk", color="orange", brightness=5)
    assert chain.shown() == (1, 17, 7, 0)


def test_gamma_and_white_balance_scale_each_channel():
    chain = Rig(gamma=2, white_balance=[1, 0.5, 0.2])
    chain.send("desk", color=[255, 255, 128])
    assert chain.shown() == (31, 255, 128, 13)


@given(st.tuples(byte, byte, byte), st.integers(1, 255))
def test_light_follows_the_formula_to_within_one_step(color, brightness):
    chain = Rig(count=1)
    chain.send("desk", color=color, brightness=brightness)
    wanted = [cie_luminance(brightness) * (value / 255) ** 2.2 for value in color]
    assert chain.leds.light()[0] == pytest.approx(wanted, abs=max(1, chain.shown()[0]) / 7905 + 1e-6)
    assert chain.modes() == ["lit" if any(color) else "dark"]
