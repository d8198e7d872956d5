"""brightness_step and brightness_move, which keep the picture on every chain."""

import math

import pytest

from ledchain.color.lightness import lightness
from tests.support.rig import HALVES, Rig


def shown_brightness(chain, led=0):
    return 255 * lightness(chain.leds.light())[led].max()


def test_quick_steps_add_up_and_leave_dark_leds_dark():
    chain = Rig(segments=HALVES, transition=1)
    chain.send("desk/right", brightness=250)
    for _ in range(10):
        chain.send("desk", brightness_step=-20)
    assert (chain.state()["brightness"], chain.lit()) == (50, [3, 4, 5])


@pytest.mark.parametrize(
    ("before", "command", "after"),
    [
        (30, {"brightness_step": -40}, 1),
        (250, {"brightness_step": 40}, 255),
        (0, {"brightness_step": 40}, 0),
        (0, {"brightness_step_onoff": 40}, 40),
        (0, {"brightness_step_onoff": -40}, 0),
        (40, {"brightness_step_onoff": -40}, 0),
        (30, {"brightness_move": -40}, 1),
        (30, {"brightness_move": 400}, 255),
        (0, {"brightness_move": 400}, 0),
        (0, {"brightness_move_onoff": 400}, 255),
        (30, {"brightness_move_onoff": -40}, 0),
        (30, {"brightness_move": "stop"}, 30),
        (0, {"brightness_move": 0}, 0),
    ],
)
def test_the_ends_of_the_range(chain, before, command, after):
    chain.send("desk", brightness=before)
    chain.send("desk", command)
    chain.run(2)
    assert shown_brightness(chain) == pytest.approx(after, abs=0.5)
    assert chain.state()["state"] == ("ON" if after else "OFF")


@pytest.mark.parametrize(
    ("before", "move", "after"),
    [
        (100, {"brightness_move": 40}, 180),
        (100, {"brightness_move_onoff": -40}, 20),
        (0, {"brightness_move_onoff": 40}, 80),
    ],
)
def test_a_move_halts_at_what_shows_and_reports_it(chain, before, move, after):
    chain.send("desk", brightness=before)
    chain.send("desk", move)
    chain.run(2)
    chain.send("desk", brightness_move="stop")
    assert (chain.state()["state"], chain.loop.due_s()) == ("ON", math.inf)
    assert chain.state()["brightness"] == pytest.approx(after, abs=1)
    assert shown_brightness(chain) == pytest.approx(after, abs=1.5)


@pytest.mark.parametrize("dimming", ["fine", "steps"])
def test_holding_down_and_up_again_keeps_the_proportions(dimming):
    chain = Rig(segments=HALVES, dimming=dimming)
    chain.send("desk/0", brightness=20)
    chain.send("desk/right", brightness=255)
    before = chain.writes[-1]
    for move, seconds in [(-100, 2.5), (0, 1), (50, 1), (-50, 9), (100, 1), (0, 1), (100, 3)]:
        chain.send("desk", brightness_move=move)
        chain.run(seconds)
    assert chain.writes[-1] == before


def test_a_step_in_a_sunrise_starts_from_what_shows(chain):
    chain.send("desk", brightness=255, transition=2550)
    chain.run(1000)
    chain.send("desk", brightness_step=-20)
    assert chain.state()["brightness"] == 80


def test_one_button_dims_away_from_the_nearer_end_and_soon_after_the_other_way(chain):
    def held(seconds, then_s, **keys):
        chain.send("desk", keys or {"brightness_move": "alternate"})
        chain.run(seconds)
        chain.send("desk", "stop")
        chain.run(then_s)
        return chain.state()["brightness"]

    chain.send("desk", brightness=200)
    seen = [held(1, 9), held(0.5, 11), held(1, 11), held(5, 1), held(1, 1, brightness_move="alternate", move_rate=20)]
    assert seen == pytest.approx([140, 170, 110, 255, 235], abs=2)
    chain.send("desk", "OFF")
    held(1, 1)
    assert chain.lit() == []
    assert held(1, 1, brightness_move_onoff="alternate") == pytest.approx(60, abs=2)
