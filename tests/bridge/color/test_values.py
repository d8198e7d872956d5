import numpy as np
import pytest

from ledchain.color.values import from_kelvin
from tests.support.rig import Rig


def test_whites_run_from_red_through_white_to_blue():
    colors = np.array([from_kelvin(kelvin)[:3] for kelvin in range(2000, 20001, 500)])
    assert (np.diff(colors[:, 2] / colors[:, 0]) >= 0).all()
    assert from_kelvin(2700)[:3] == pytest.approx((255, 170, 90), abs=5)
    assert from_kelvin(6500)[:3] == pytest.approx((255, 255, 255), abs=7)


def test_an_rgbw_chain_shows_and_reports_its_white_channel():
    chain = Rig(chip="sk6812-rgbw", gamma=1)
    chain.send("desk", color={"r": 1, "g": 2, "b": 3, "w": 4})
    assert chain.shown() == (31, 1, 2, 3, 4)
    assert (chain.state()["color_mode"], chain.state()["color"]) == ("rgbw", {"r": 1, "g": 2, "b": 3, "w": 4})


def test_an_rgbw_chain_makes_whites_with_its_white_die():
    chain = Rig(chip="sk6812-rgbw")
    chain.send("desk", "ON")
    assert chain.shown() == (31, 0, 0, 0, 255)
    chain.send("desk", color_temp=5000)
    _, red, green, blue, white = chain.shown()
    assert 0 == blue < green < red < white == 255


def test_an_rgb_chain_mixes_white_in(chain):
    chain.send("desk", color={"r": 200, "g": 0, "b": 0, "w": 100})
    assert chain.state()["color"] == {"r": 255, "g": 100, "b": 100}
