import base64

import numpy as np
import pytest

from ledchain.color.values import from_kelvin
from ledchain.config import ConfigError
from ledchain.mqtt import payloads
from ledchain.storage import state_format
from tests.support.rig import Rig, chain_config

# The CIE 1931 observer's x, y and z, from 410 to 690 nm in steps of 10.
OBSERVER = np.array(
    [
        ".0435",
        ".0012",
        ".2074",
        ".1344",
        ".0040",
        ".6456",
        ".2839",
        ".0116",
        "1.3856",
        ".3483",
        ".0230",
        "1.7471",
        ".3362",
        ".0380",
        "1.7721",
        ".2908",
        ".0600",
        "1.6692",
        ".1954",
        ".0910",
        "1.2876",
        ".0956",
        ".1390",
        ".8130",
        ".0320",
        ".2080",
        ".4652",
        ".0049",
        ".3230",
        ".2720",
        ".0093",
        ".5030",
        ".1582",
        ".0633",
        ".7100",
        ".0782",
        ".1655",
        ".8620",
        ".0422",
        ".2904",
        ".9540",
        ".0203",
        ".4334",
        ".9950",
        ".0087",
        ".5945",
        ".9950",
        ".0039",
        ".7621",
        ".9520",
        ".0021",
        ".9163",
        ".8700",
        ".0017",
        "1.0263",
        ".7570",
        ".0011",
        "1.0622",
        ".6310",
        ".0008",
        "1.0026",
        ".5030",
        ".0003",
        ".8544",
        ".3810",
        ".0002",
        ".6424",
        ".2650",
        "0",
        ".4479",
        ".1750",
        "0",
        ".2835",
        ".1070",
        "0",
        ".1649",
        ".0610",
        "0",
        ".0874",
        ".0320",
        "0",
        ".0468",
        ".0170",
        "0",
        ".0227",
        ".0082",
        "0",
    ],
    float,
).reshape(-1, 3)
NANOMETRES = np.arange(410, 691, 10)
SRGB = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])

# Dominant wavelengths, then each die's mcd or the white's x and y.
DATASHEETS = {
    "ab-pl1515": ((625, 527, 467), (700, 1400, 225)),
    "bb4516a": ((622, 522, 466), (0.305, 0.255)),
    "n0m67s13ic": ((622, 527, 457), (0.2355, 0.185)),
    "ilpl-k501": ((622, 522, 467), (850, 2750, 1250)),
    "isd4516": ((622, 522, 467), (0.31, 0.29)),
}


def planck(kelvin):
    xyz = NANOMETRES**-5.0 / np.expm1(1.4388e7 / (NANOMETRES * kelvin)) @ OBSERVER
    return xyz / xyz[1]


def dies_of(chip):
    wavelengths, given = DATASHEETS[chip]
    spectral = np.array([np.interp(wavelengths, NANOMETRES, curve) for curve in OBSERVER.T])
    xyz = 1 / 3 + (spectral / spectral.sum(axis=0) - 1 / 3) * (1, 0.8, 0.97)
    return xyz * (given / xyz[1] if len(given) == 3 else np.linalg.solve(xyz, (*given, 1 - sum(given))))


def miss(chain, dies, kelvin):
    """How far the LEDs are from the black body, in u'v'."""
    chain.send("desk", color_temp=kelvin)
    shown, wanted = (xyz[:2] * (4, 9) / (xyz @ (1, 15, 3)) for xyz in (dies @ chain.leds.light()[0], planck(kelvin)))
    return np.linalg.norm(shown - wanted)


@pytest.mark.parametrize("gamma", [1, 2.2, 2.8, 5])
@pytest.mark.parametrize("chip", DATASHEETS)
def test_a_calibrated_white_lies_on_the_black_body(chip, gamma):
    chain, dies = Rig(chip=chip, count=1, gamma=gamma, calibration="datasheet"), dies_of(chip)
    assert max(miss(chain, dies, kelvin) for kelvin in range(2000, 6501, 50)) < 0.005
    assert miss(Rig(chip=chip), dies, 2700) > 0.02


def test_white_balance_trims_a_calibrated_white():
    chain = Rig(chip="n0m67s13ic", calibration="datasheet", white_balance=[1, 0.9, 1])
    chain.send("desk", color_temp=4000)
    assert chain.leds.light()[0] == pytest.approx((1, 0.74 * 0.9, 0.13), abs=0.015)
    assert chain.state()["color_temp"] == 4000


def test_calibration_leaves_plain_colours_alone():
    chain = Rig(calibration="datasheet", gamma=1)
    chain.send("desk", color=[255, 128, 7])
    assert chain.shown() == (31, 255, 128, 7)


def test_a_flash_is_calibrated_too():
    steady, flashed = Rig(calibration="datasheet"), Rig(calibration="datasheet")
    steady.send("desk", color_temp=2700)
    flashed.send("desk", color_temp=2700, flash=2)
    assert flashed.shown() == steady.shown()


@pytest.mark.parametrize("chip", ["sk6812-rgbw", "ws2814"])
def test_a_white_die_shows_its_own_temperature_alone_and_is_cooled_with_the_colours(chip):
    chain = Rig(chip=chip, white_die="3000K")
    chain.send("desk", color_temp=3000)
    assert chain.shown() == (31, 0, 0, 0, 255)
    chain.send("desk", color_temp=6500)
    _, red, green, blue, white = chain.shown()
    assert 0 == red < green < blue
    assert white > 128


@pytest.mark.parametrize("die", [1800, 2700, 4000, 6500])
def test_whites_around_a_white_die_lie_on_the_black_body(die):
    chain, dies = Rig(chip="sk6812-rgbw", count=1, white_die=die), np.column_stack([SRGB, planck(die)])
    assert max(miss(chain, dies, kelvin) for kelvin in range(2000, 6501, 250)) < 0.005


@pytest.mark.parametrize("keys", [{"calibration": "datasheet"}, {"chip": "ws2814", "white_die": 1800}])
@pytest.mark.parametrize("kelvin", [1000, 20000])
def test_the_ends_of_the_range_are_red_and_blue(keys, kelvin):
    chain = Rig(**keys)
    chain.send("desk", color_temp=kelvin)
    assert chain.shown()[1 if kelvin == 1000 else 3] == 255


CHANGES = [
    ({}, {"calibration": "datasheet"}),
    ({"calibration": "datasheet"}, {}),
    ({"calibration": "datasheet"}, {"chip": "n0m67s13ic", "calibration": "datasheet"}),
    ({"chip": "ws2814", "white_die": 3000}, {"chip": "ws2814", "white_die": 6000}),
]


def white_and_orange(**keys):
    chain = Rig(**keys)
    chain.send("desk", color_temp=4000)
    chain.send("desk/1", color="orange")
    return chain


@pytest.mark.parametrize(("before", "after"), CHANGES)
def test_a_snapshots_whites_follow_a_changed_calibration(before, after):
    earlier, later = white_and_orange(**before), Rig(**after)
    later.send("desk", snapshot=earlier.snapshot())
    assert later.writes[-1] == white_and_orange(**after).writes[-1] != earlier.writes[-1]


@pytest.mark.parametrize(("before", "after"), CHANGES)
def test_stored_whites_follow_a_changed_calibration(before, after):
    record = state_format.record_of(white_and_orange(**before).chain.state)
    later = Rig(state=state_format.state_from(record, chain_config(**after).spec), **after)
    assert later.writes[-1] == white_and_orange(**after).writes[-1]


@pytest.mark.parametrize("keys", [{"calibration": "datasheet"}, {"chip": "ws2814", "white_die": 3000}])
def test_a_screen_draws_a_white_as_it_looks_and_a_colour_as_it_was_sent(keys):
    chain = white_and_orange(**keys).chain
    colors = np.frombuffer(base64.b64decode(payloads.leds(chain)["leds"]), np.uint8).reshape(-1, 5).T[:3].astype(int)
    assert colors[:, 0] == pytest.approx(from_kelvin(4000)[:3], abs=2)
    assert colors[:, 1] == pytest.approx((255, 165, 0), abs=1)


@pytest.mark.parametrize(
    ("keys", "fault"),
    [
        ({"chip": "ws2815", "calibration": "datasheet"}, "ws2815 has not: remove it, and trim by eye"),
        ({"chip": "ws2814", "calibration": "datasheet"}, "name its white with `white_die`"),
        ({"white_die": 3000}, "ab-pl1515 has no white die"),
        ({"chip": "ws2814", "white_die": "warm"}, "from 1800 to 10000"),
    ],
)
def test_whites_that_a_part_cannot_have_are_refused(keys, fault):
    with pytest.raises(ConfigError, match=fault):
        chain_config(**keys)
