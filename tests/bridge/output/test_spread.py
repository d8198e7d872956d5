"""`dimming: spread`, by itself and with the other features."""

import base64
import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.draw.canvas import Canvas
from ledchain.effects.registry import EFFECTS
from ledchain.layout.spec import MAX_LEDS
from ledchain.mqtt import payloads
from ledchain.output.quantiser import Quantiser
from ledchain.output.spread import Spreader
from ledchain.storage.library import Library
from tests.bridge.test_together import MESSAGES
from tests.support.rig import FanRig, Rig

SPREAD = {"chip": "ws2812b", "dimming": "spread"}
BOARD = {"chip": "apa102", "device": "ddp://wled.test"}
LOOKS = [
    ({}, {"color_temp": 2700}),
    ({}, {"color": "white"}),
    ({}, {"color": "blue"}),
    ({}, {"color": "orange"}),
    ({"white_balance": [1, 0.8, 0.5]}, {"color_temp": 4000}),
    ({"chip": "ws2801"}, {"color": "teal"}),
    ({"chip": "sk6812-rgbw"}, {"color_temp": 2700}),
    ({"chip": "sk6812-rgbw"}, {"color": {"r": 255, "g": 0, "b": 120, "w": 200}}),
    (BOARD, {"color_temp": 2700}),
]
faint = st.floats(2**-20, 2**-6, width=32)
colors = st.lists(st.just(0.0) | faint | st.floats(2**-6, 1, width=32), min_size=3, max_size=5)
pictures = st.lists(st.tuples(*[st.sampled_from([0, 0, 1e-4, 2e-4, 0.003, 0.006, 1])] * 3), min_size=1, max_size=30)


def spread(light):
    light = np.array(light, np.float32)
    return Spreader(np.ones(light.shape[1], bool)).pwm(light).astype(int)


def worst_run(color, count):
    """The largest error in the sum of any run, in steps."""
    light = np.tile(np.array(color, np.float32)[:, None], count)
    errors = np.pad(spread(light) - 255 * light.astype(float), ((0, 0), (1, 0)))
    return np.ptp(errors.cumsum(axis=1), axis=1).max()


def wanted_steps(rig):
    light = Canvas(rig.chain.state).view(rig.now).draw(rig.now).light
    return 255 * Quantiser(rig.config.spec).for_dies(light).sum(axis=1, dtype=float)


@given(colors, st.integers(1, 600))
def test_every_run_of_equal_leds_is_right_to_three_steps(color, count):
    assert worst_run(color, count) <= 3


def test_on_the_longest_chain_every_run_is_right_to_five_steps():
    assert max(worst_run([steps / 255] * 3, MAX_LEDS) for steps in np.linspace(0, 1, 397)) <= 5


@given(colors, st.integers(0, MAX_LEDS - 160), st.integers(1, 160))
def test_a_run_among_dark_leds_is_right_to_three_steps_at_any_offset(color, first, count):
    light = np.zeros((len(color), MAX_LEDS), np.float32)
    light[:, first : first + count] = np.array(color)[:, None]
    pwm = spread(light)
    assert pwm.sum(axis=1) == pytest.approx(255 * light.sum(axis=1, dtype=float), abs=3)
    assert not pwm[light == 0].any()


@given(pictures)
def test_no_run_of_lit_leds_is_rounded_away_and_no_dark_channel_is_lit(picture):
    light = np.array(picture).T
    pwm, lit = spread(light), light.any(axis=0)
    runs = np.split(np.arange(len(lit)), np.flatnonzero(np.diff(lit)) + 1)
    assert [pwm[:, run].any() for run in runs] == [lit[run[0]] for run in runs]
    assert not pwm[light == 0].any()


@given(pictures)
def test_a_run_shows_the_same_whether_or_not_another_is_lit(picture):
    alone, beside = (spread(np.array([*picture, (0, 0, 0), (last, 0, 0)]).T) for last in (0, 1))
    assert alone[:, :-1].tolist() == beside[:, :-1].tolist()


@pytest.mark.parametrize(("keys", "look"), LOOKS)
def test_each_brightness_gives_60_leds_more_light_in_the_right_hue(keys, look):
    rig, earlier = FanRig(SPREAD | keys | {"count": 60}), 0
    for brightness in range(1, 256):
        frame = rig.send(**look, brightness=brightness)
        pwm = frame.pwm.astype(int)
        assert (frame.level == 31).all()
        assert (pwm >= earlier).all()
        assert pwm.sum() > np.sum(earlier)
        assert pwm.sum(axis=1) == pytest.approx(wanted_steps(rig), abs=1.5)
        earlier = pwm


@pytest.mark.parametrize("leds", ["0-59", "7", "3-5, 20, 30-50"])
@pytest.mark.parametrize("keys", [{}, {"max_current_ma": 70}], ids=["free", "budget"])
def test_no_led_dips_in_a_rising_fade_and_then_the_wire_rests(leds, keys):
    rig = Rig(**SPREAD, **keys, count=60)
    rig.send("desk", leds=leds, color_temp=2700, brightness=40, transition=5)
    seen = np.array(rig.run(5.1))
    assert seen[-1].any()
    assert np.diff(seen, axis=0).min() >= 0
    assert rig.loop.due_s() == np.inf


def test_each_led_by_itself_is_lit_at_brightness_1():
    rig = Rig(**SPREAD, count=60)
    for led in range(60):
        rig.send("desk", "OFF")
        rig.send(f"desk/{led}", color="white", brightness=1)
        assert (rig.lit(), rig.shown(led)) == ([led], (31, 1, 1, 1))


def test_a_dim_breath_moves_where_pwm_stands_still():
    def pictures_seen(dimming):
        rig = Rig(chip="ws2812b", dimming=dimming, count=60, fps=20)
        rig.send("desk", effect="breathe", color="red", brightness=8)
        return len({light.tobytes() for light in rig.run(6)})

    assert pictures_seen("pwm") <= 2
    assert pictures_seen("spread") > 20


def test_a_stream_keeps_its_bytes():
    rig = FanRig(SPREAD | BOARD | {"count": MAX_LEDS})
    for value in range(256):
        pixels = np.tile(np.array([[value], [255 - value], [1]], np.uint8), MAX_LEDS)
        rig.chain.show_live(pixels, rig.now)
        assert np.array_equal(rig.frame().pwm, pixels)


@pytest.mark.parametrize("brightness", [1, 5, 90])
def test_only_the_outputs_that_ask_for_it_are_spread(brightness):
    def frame(dimming):
        middle = {"chip": "sk6812-rgbw", "count": 30, "dimming": dimming}
        outputs = {"count": 9}, middle, middle | {"reverse": True}, {"chip": "ws2812b", "count": 9}
        return FanRig(*outputs).send(color="orange", brightness=brightness)

    mixed, plain, others = frame("spread"), frame("pwm"), np.r_[0:9, 69:78]
    assert mixed.level.tolist() == plain.level.tolist()
    assert mixed.pwm[:, others].tolist() == plain.pwm[:, others].tolist()
    fine = mixed.pwm[0, 0] / 31 * mixed.level[0]
    assert mixed.pwm[0, 9:69].mean() == pytest.approx(fine, abs=0.04, rel=0.005)


def test_a_faint_led_is_lit_beside_another_kind_of_output():
    frame = FanRig({"count": 1}, SPREAD | {"count": 1}).send(color="red", brightness=1)
    assert frame.pwm[0, 1] == 1


@pytest.mark.parametrize("effect", EFFECTS)
def test_a_limited_effect_nearly_uses_its_budget(effect):
    rig = FanRig(SPREAD | {"count": 60}, max_current_ma=70)
    rig.send(effect=effect, color="orange")
    for _ in range(10):
        rig.frame(0.13)
        assert (69 if rig.picture.limited else 60) <= rig.currents_ma()[0] <= 70


@pytest.mark.parametrize("keys", [{}, {"max_current_ma": 61}], ids=["free", "budget"])
def test_the_card_shows_the_even_colour_that_spread_leds_blend_to(keys):
    rig = Rig(**SPREAD, **keys, count=60)
    rig.send("desk", leds="0-49", color=[255, 160, 0], brightness=3)
    shown = np.frombuffer(base64.b64decode(payloads.leds(rig.chain)["leds"]), np.uint8).reshape(60, 5)
    assert len(rig.lit()) < 20
    assert np.unique(shown[:50, :3], axis=0).tolist() == [[255, 160, 0]]
    assert (shown[:, 3] > 0).tolist() == [True] * 50 + [False] * 10


outputs = st.lists(
    st.fixed_dictionaries(
        {"chip": st.sampled_from(["ab-pl1515", "sk6812-rgbw", "ws2815"]), "count": st.sampled_from([6, 9])},
        optional={
            "max_current_ma": st.sampled_from([19, 25]),
            "white_balance": st.just([1, 0.7, 0.4]),
            "dimming": st.just("pwm"),
            "reverse": st.just(True),
        },
    ),
    max_size=2,
)


@given(outputs, st.sampled_from([50, 90]), st.lists(st.sampled_from([*MESSAGES, "stream", "dim"]), max_size=12))
def test_nothing_breaks_a_budget_or_lights_an_unused_led_or_a_sleeping_chain(more, budget_ma, script):
    outputs = [{"chip": "ws2812b", "count": 8}, *more]
    with tempfile.TemporaryDirectory() as folder:
        library = Library(Path(folder, "presets.json"))
        library.load()
        rig = FanRig(*outputs, library=library, dimming="spread", unused="1", max_current_ma=budget_ma)
        for step in script:
            if step == "stream":
                rig.chain.show_live(np.full((3, rig.chain.spec.count), 200, np.uint8), rig.now)
            else:
                rig.post(*(("light/desk/set", {"brightness": 2}) if step == "dim" else step))
            for _ in range(3):
                assert not rig.frame(0.15).pwm[:, 1].any()
                assert sum(rig.currents_ma()) <= budget_ma + 1e-6
                for output, drawn_ma in zip(outputs, rig.currents_ma(), strict=True):
                    assert drawn_ma <= output.get("max_current_ma", np.inf) + 1e-6
        rig.post("chain/desk/overlay/set", {"clear": True})
        rig.post("chain/desk/sleep/set", "ON")
        assert not rig.frame(10).pwm.any()
