"""The budget from frame to frame, on 60 white LEDs that may draw 400 mA."""

import numpy as np
import pytest

from ledchain.color.lightness import lightness
from tests.support.rig import Rig

SEGMENTS = [{"name": "Left", "leds": "0-29"}, {"name": "Most", "leds": "0-58"}]


@pytest.fixture
def chain():
    chain = Rig(count=60, max_current_ma=400, segments=SEGMENTS, keep_picture=True, fps=20)
    chain.send("desk", "ON")
    return chain


def seen(frames, leds=slice(None)):
    """How light these LEDs look in each frame."""
    return lightness(np.array(frames)[:, leds].mean(axis=(1, 2)))


def now(chain, leds=slice(None)):
    return 255 * seen([chain.leds.light()], leds)[0]


def test_a_breath_keeps_its_shape(chain):
    free = Rig(count=60, fps=20)
    for rig in (chain, free):
        rig.send("desk", effect="breathe")
    limited, whole = (np.array(rig.run(30)).mean(axis=(1, 2)) for rig in (chain, free))
    assert limited / limited.max() == pytest.approx(whole, abs=0.03)
    chain.run(3)
    assert chain.chain.reading.limited


def test_steady_leds_beside_an_effect_or_a_moving_gauge_do_not_pump(chain):
    chain.overlay(leds="59", value=0)
    chain.send("desk/left", effect="breathe")
    frames = []
    for value in range(20):
        chain.overlay(leds="59", value=value)
        frames += chain.run(1)
    assert np.ptp(seen(frames, slice(30, 59))) < 0.005


def test_under_a_stream_the_factor_falls_at_once_and_recovers_slowly_and_a_command_sets_it_afresh(chain):
    def stream(lit, seconds):
        for _ in range(round(seconds * 20)):
            chain.chain.show_live(np.tile(np.where(np.arange(60) < lit, 255, 0).astype(np.uint8), (3, 1)), chain.now)
            chain.loop.notify(commanded=False)
            chain.next_frame()
        return chain.leds.light()[0, 0]

    low = stream(60, 0.05)
    assert stream(1, 10) == pytest.approx(low, rel=0.03)
    assert low < stream(1, 5) < 0.5
    assert (stream(1, 12), stream(60, 0.05)) == (1, low)
    assert stream(1, 0.05) == pytest.approx(low, rel=0.03)
    chain.send("desk", brightness=200)
    assert stream(1, 0.05) == 1


@pytest.mark.parametrize(("light", "leds"), [("desk", slice(60)), ("desk/left", slice(30)), ("desk/most", slice(59))])
@pytest.mark.parametrize("transition", [0, 0.5])
def test_a_step_down_starts_from_what_shows(chain, light, leds, transition):
    before = now(chain, leds)
    for _ in range(2):
        chain.post(f"light/{light}/set", {"brightness_step": -25, "transition": transition})
        chain.run(transition / 4)
    chain.run(1)
    assert now(chain, leds) == pytest.approx(before - 50, abs=3)


@pytest.mark.parametrize("effect", ["off", "color_loop"])
def test_a_move_down_starts_from_what_shows_and_stops_where_it_is(chain, effect):
    chain.send("desk", effect=effect, palette=["white", "white"])
    before = now(chain)
    chain.send("desk", brightness_move=-20)
    chain.run(1)
    assert now(chain) == pytest.approx(before - 20, abs=3)
    chain.send("desk", "stop")
    chain.run(5)
    assert now(chain) == pytest.approx(before - 20, abs=3)


@pytest.mark.parametrize(
    ("topic", "message", "leds"),
    [
        ("light/desk/set", {"color": "black"}, slice(60)),
        ("light/desk/most/set", {"brightness": 1}, slice(59)),
        ("chain/desk/overlay/set", {"color": "black"}, slice(60)),
    ],
)
def test_a_fade_down_moves_for_its_whole_time(chain, topic, message, leds):
    chain.publish(topic, message | {"transition": 10})
    falling = seen(chain.run(9.9), leds)
    assert np.interp([0.25, 0.5, 0.75], np.linspace(0, 1, len(falling)), falling / falling[0]) == pytest.approx(
        [0.75, 0.5, 0.25], abs=0.12
    )


def test_an_overlay_fades_in_and_out_for_its_whole_time(chain):
    chain.send("desk", "OFF")
    chain.overlay(transition=10, duration=20)
    film = seen(chain.run(19.9))
    assert film[[100, 300]] / film.max() == pytest.approx(0.5, abs=0.05)


def test_an_effect_that_has_faded_down_is_not_left_darker_than_it_need_be(chain):
    chain.send("desk", effect="blink")
    chain.run(2)
    chain.send("desk", brightness=40, transition=2.7)
    chain.run(2.8)
    assert 255 * seen(chain.run(1)).max() == pytest.approx(40, abs=2)
