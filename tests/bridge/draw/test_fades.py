import math

import numpy as np
import pytest

from ledchain.color.lightness import lightness
from tests.support.rig import HALVES, Rig


def peaks(frames, led=0):
    return np.array(frames)[:, led].max(axis=1)


@pytest.mark.parametrize("seconds", [0.1, 5, 86400])
@pytest.mark.parametrize("keys", [{}, {"dimming": "steps"}, {"chip": "ws2812b"}], ids=["fine", "steps", "one-wire"])
def test_a_fade_in_shows_light_at_once_never_dips_and_arrives(keys, seconds):
    chain = Rig(count=1, **keys)
    chain.send("desk", color="orange", transition=seconds)
    assert chain.lit() == [0]
    assert (np.diff(peaks(chain.run(seconds + 0.02))) >= 0).all()
    assert (chain.shown(), chain.loop.due_s()) == ((31, 255, 98, 0), math.inf)


def test_a_sunrise_takes_its_30_minutes_evenly_and_sends_only_new_frames():
    chain = Rig(count=1)
    chain.send("desk", brightness=255, transition=1800)
    for tenth in range(1, 11):
        chain.run(180)
        assert lightness(chain.leds.light())[0, 0] == pytest.approx(tenth / 10, abs=0.002)
    assert len(set(chain.writes)) == len(chain.writes) > 900
    assert {frame[4] & 31 for frame in chain.writes} == set(range(32))


def test_a_fade_does_not_follow_the_wall_clock(chain, monkeypatch):
    chain.send("desk", transition=100)
    monkeypatch.setattr("time.time", lambda: 4e9)
    chain.run(50)
    assert lightness(chain.leds.light())[0, 0] == pytest.approx(0.5, abs=0.002)


def test_a_fade_to_off_stays_lit_to_its_end_and_then_sleeps(chain):
    chain.send("desk/left", "ON")
    chain.send("desk", state="OFF", transition=2)
    assert chain.state()["state"] == "OFF"
    chain.run(1.95)
    assert chain.modes() == ["lit"] * 3 + ["asleep"] * 3
    chain.run(0.1)
    assert chain.modes() == ["asleep"] * 6


def test_a_new_command_takes_over_from_what_is_shown(chain):
    chain.send("desk", color="red", transition=4)
    frames = chain.run(2)
    chain.send("desk", color="blue", brightness=60, transition=4)
    frames += [chain.leds.light(), *chain.run(5)]
    assert np.abs(np.diff(np.array(frames)[:, 0], axis=0)).max() < 0.005


def test_a_fade_starts_from_a_command_that_no_frame_has_shown_yet(chain):
    chain.send("desk", "ON")
    chain.post("light/desk/set", {"brightness": 255, "transition": 10})
    chain.post("light/desk/set", {"brightness": 1})
    chain.send("desk", brightness=255, transition=10)
    assert chain.leds.light().max() < 0.001


def test_between_colours_the_light_does_not_sag(chain):
    chain.send("desk", color="red")
    chain.send("desk", color="blue", transition=1)
    assert np.array(chain.run(1))[:, 0].sum(axis=1) == pytest.approx(1, abs=0.01)


def test_segments_fade_independently(chain):
    chain.send("desk/left", transition=10)
    chain.send("desk/right", transition=1)
    chain.run(5)
    chain.send("desk/5", "OFF")
    assert lightness(chain.leds.light())[[0, 3, 5], 0] == pytest.approx([0.5, 1, 0], abs=0.01)


def test_sleep_and_wake_fade_with_the_configured_transition():
    chain = Rig(segments=HALVES, transition=2)
    chain.send("desk/left", transition=0)
    for switch in (chain.sleep, chain.wake):
        switch()
        chain.run(1)
        assert lightness(chain.leds.light())[[0, 3], 0] == pytest.approx([0.5, 0], abs=0.02)
        chain.run(2)


@pytest.mark.parametrize("before", ["OFF", {"color": "blue", "brightness": 40}])
def test_a_flash_blinks_and_returns_to_what_was_there(chain, before):
    chain.send("desk", before)
    state, frame = chain.state(), chain.writes[-1]
    chain.send("desk/0", color="red", brightness=255, flash=2)
    reds = [chain.leds.light()[0, 0], *(light[0, 0] for light in chain.run(3))]
    assert reds == [1, 0, 1, 0, 0]
    assert (chain.state(), chain.writes[-1], chain.loop.due_s()) == (state, frame, math.inf)


def test_off_ends_a_flash(chain):
    chain.send("desk", flash=10)
    chain.send("desk", "OFF")
    assert (chain.modes(), chain.loop.due_s()) == (["asleep"] * 6, math.inf)


@pytest.mark.parametrize("keep_picture", [False, True])
@pytest.mark.parametrize(
    "command",
    ["ON", {"color_temp": 3000}, {"color": "red", "transition": 2}, {"state": None, "color": "red"}, {"speed": 2}],
)
def test_a_sunrise_carries_on_under_commands_that_carry_no_brightness(keep_picture, command):
    chain = Rig(count=1, keep_picture=keep_picture, fps=2)
    chain.send("desk", brightness=255, transition=1800)
    chain.run(450)
    chain.send("desk", command)
    chain.run(450)
    assert lightness(chain.leds.light())[0, 0] == pytest.approx(0.5, abs=0.005)


def test_a_colour_fade_carries_on_under_a_new_brightness(chain):
    chain.send("desk", color="red")
    chain.send("desk", color="blue", transition=10)
    chain.run(2)
    chain.send("desk", brightness=128)
    assert chain.run(3)[-1][0] == pytest.approx([0.093, 0, 0.093], abs=0.002)


def test_a_fade_to_off_holds_an_effects_last_picture(chain):
    chain.send("desk", effect="color_loop")
    chain.send("desk", state="OFF", transition=2)
    assert chain.run(1)[-1][0] == pytest.approx([0.184, 0, 0], abs=0.005)


@pytest.mark.parametrize(
    ("before", "after"),
    [({"effect": "blink"}, {}), ({"effect": "blink"}, {"effect": "off"}), ({}, {"effect": "blink"})],
    ids=["stays", "goes", "comes"],
)
def test_no_fade_of_a_look_freezes_an_effect(before, after):
    chain = Rig(keep_picture=True, fps=20)
    chain.send("desk", color="red", **before)
    chain.run(0.7)
    chain.send("desk", color="blue", transition=45, **after)
    for _ in range(4):
        chain.run(8)
        assert np.ptp(lightness(peaks(chain.run(1)))) > (0.15 if after else 0.8)
