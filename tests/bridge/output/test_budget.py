import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.chips.table import find_chip
from ledchain.color.lightness import lightness
from ledchain.effects.registry import EFFECTS
from tests.support.rig import Rig


class Metered(Rig):
    """Works out the current of every transfer from the decoded LEDs."""

    def __init__(self, **keys):
        self.currents_ma = []
        super().__init__(**keys)

    def write(self, data):
        super().write(data)
        chip, asleep = self.leds.chip, self.leds.asleep.sum()
        idle_ma = (self.leds.count - asleep) * chip.idle_ma + asleep * (chip.asleep_ma or 0)
        drawing = self.leds.light().max(axis=1) if chip.id == "ws2815" else self.leds.light()
        self.currents_ma.append(drawing.sum() * chip.channel_ma + idle_ma)


def test_full_white_is_estimated_from_the_chips_figures():
    chain = Rig(chip="isd4516", count=10)
    chain.send("desk", "ON")
    assert (chain.chain.reading.current_ma, chain.chain.reading.limited) == (10 * (3 * 12 + 0.5), False)


@pytest.mark.parametrize(
    ("chip", "volts", "red_ma", "white_ma"),
    [
        ("ws2811", 12, 19.7, 57.7),
        ("ws2811-old", 12, 19.7, 57.7),
        ("ws2813", 5, 18.6, 54.6),
        ("ws2814", 24, 17.5, 50.5),
        ("ws2815", 12, 14.1, 14.1),
        ("hd107s", 5, 17.1, 51.1),
        ("we-1315050930246", 5, 21.5, 61.5),
        ("we-1311610030140", 5, 21.5, 61.5),
        ("ws2801", 5, 21.5, 61.5),
    ],
)
def test_each_part_has_its_own_voltage_and_current(chip, volts, red_ma, white_ma):
    chain = Rig(chip=chip, count=10)
    assert chain.chain.spec.volts == volts
    for color, led_ma in (([255, 0, 0], red_ma), ([255, 255, 255], white_ma)):
        chain.send("desk", color=color)
        assert chain.chain.reading.current_ma == pytest.approx(10 * led_ma)


def test_a_ws2815_may_show_full_white_on_the_budget_of_one_channel():
    chain = Rig(chip="ws2815", count=10, max_current_ma=141)
    chain.send("desk", "ON")
    assert (chain.shown(), chain.chain.reading.limited) == ((31, 255, 255, 255), False)


def test_a_budget_keeps_the_hue_and_is_reported():
    chain = Rig(count=60, max_current_ma=500)
    chain.send("desk", color="orange")
    light = chain.leds.light()
    assert light[:, 1] / light[:, 0] == pytest.approx(0.384, abs=0.005)
    assert chain.chain.reading.limited
    assert 475 <= chain.chain.reading.current_ma <= 500
    assert chain.state()["brightness"] == 255
    chain.send("desk", brightness=20)
    assert not chain.chain.reading.limited


def test_a_dim_led_stays_lit_beside_bright_ones():
    chain = Rig(chip="ws2812b", count=60, max_current_ma=200)
    chain.send("desk", "ON")
    chain.send("desk/7", brightness=1)
    assert len(chain.lit()) == 60


@given(
    st.sampled_from(["ab-pl1515", "ws2812b", "sk6812-rgbw", "ws2815", "ws2801"]),
    st.sampled_from(["fine", "steps", "pwm"]),
    st.integers(8, 80),
    st.integers(0, 600),
    st.sampled_from(["off", *EFFECTS]),
    st.tuples(*[st.integers(0, 255)] * 3),
)
def test_no_transfer_exceeds_the_budget_and_a_limited_one_nearly_uses_it(chip, dimming, count, spare, effect, color):
    budget_ma = int(count * find_chip(chip).idle_ma + 0.95) + spare
    chain = Metered(chip=chip, dimming=dimming, count=count, max_current_ma=budget_ma, fps=10)
    for address, command in [
        ("desk/0", {}),
        ("desk", {"effect": effect, "color": color, "transition": 0.5}),
        ("desk/1", {"flash": 0.5, "color": "white"}),
    ]:
        chain.send(address, state="ON", **command)
        for _ in range(6):
            chain.next_frame()
            if chain.chain.render(chain.now).limited:
                assert chain.currents_ma[-1] >= 0.95 * budget_ma
    assert max(chain.currents_ma) <= budget_ma + 1e-9


@pytest.mark.parametrize("chip", ["ab-pl1515", "ws2812b"])
def test_a_fade_under_a_budget_takes_its_whole_time_both_ways(chip):
    chain = Rig(chip=chip, count=60, max_current_ma=600, transition=10)
    chain.send("desk", "ON")
    rising = np.array(chain.run(10.1)).mean(axis=(1, 2))
    chain.send("desk", "OFF")
    falling = np.array(chain.run(10.1)).mean(axis=(1, 2))
    for halfway in (rising[500], falling[500]):
        assert lightness(halfway) == pytest.approx(lightness(rising[-1]) / 2, abs=0.02)


def test_a_limited_picture_holds_still_while_only_its_brightness_changes():
    chain = Rig(chip="ws2812b", count=60, max_current_ma=600)
    for brightness in range(150, 256):
        chain.send("desk", brightness=brightness)
    assert len(chain.writes) == 2
