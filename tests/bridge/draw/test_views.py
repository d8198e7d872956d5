"""Commands change the canvas, and frames are drawn from views of it."""

import threading
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.chips.table import find_chip
from ledchain.color.lightness import lightness
from ledchain.draw.canvas import Canvas
from ledchain.effects.registry import EFFECTS
from ledchain.light.commander import Commander
from ledchain.light.state import LedState
from ledchain.messages.commands import light_command
from ledchain.output.renderer import Framer
from tests.support.rig import HALVES, Rig
from tests.support.waiting import DEADLINE_S

COMMANDS = [
    {"effect": "plasma", "transition": 2},
    {"effect": "breathe", "color": "red", "transition": 3},
    {"effect": "sunset", "transition": 1},
    {"color": "blue", "transition": 2},
    {"color_temp": 2700, "transition": 4},
    {"brightness": 30, "transition": 2},
    {"state": "OFF", "transition": 2},
    {"state": "ON", "transition": 2},
    {"brightness_move": -20},
]
scripts = st.lists(st.tuples(st.sampled_from(["desk", "desk/left"]), st.sampled_from(COMMANDS)), max_size=6)


@given(scripts)
def test_no_command_runs_an_effect(script):
    chain, calls = Rig(segments=HALVES, keep_picture=True, max_current_ma=100), []
    with pytest.MonkeyPatch.context() as patch:
        for name, function in EFFECTS.items():
            patch.setitem(EFFECTS, name, lambda leds, t, function=function: calls.append(t) or function(leds, t))
        for address, command in script:
            calls.clear()
            chain.post(f"light/{address}/set", command)
            chain.post("chain/desk/overlay/set", {"effect": "blink", "transition": 1})
            assert (calls, chain.errors) == ([], [])
            chain.run(0.05)


@given(scripts, scripts)
def test_a_view_stays_as_it_was_whatever_comes_after_it(before, after):
    chain = Rig(segments=HALVES, keep_picture=True).chain
    canvas = Canvas(chain.state)
    commander = Commander(chain.state, canvas)

    def play(script, from_s):
        for turn, (address, command) in enumerate(script):
            commander.apply([(chain.light(address), light_command(command))], from_s + turn / 4)

    play(before, 0)
    drawn_early = canvas.view(2).draw(2.5).light
    canvas.redraw()
    view = canvas.view(2)
    play([*after, ("desk", {"flash": 1})], 2)
    assert (view.draw(2.5).light == drawn_early).all()


@given(scripts)
def test_a_command_in_mid_fade_starts_from_what_shows(script):
    chain = Rig(segments=HALVES, keep_picture=True, fps=5)
    for address, command in script:
        chain.loop.step(chain.now)
        before = chain.leds.light()
        chain.post(f"light/{address}/set", command)
        chain.loop.step(chain.now)
        assert lightness(chain.leds.light()) == pytest.approx(lightness(before), abs=0.05)
        chain.run(0.6)


def test_commands_are_carried_out_while_a_frame_is_being_drawn(chain, monkeypatch):
    drawing, done = threading.Event(), threading.Event()

    def endless(leds, t):
        drawing.set()
        assert done.wait(DEADLINE_S)
        return leds.x

    monkeypatch.setitem(EFFECTS, "comet", endless)
    chain.post("light/desk/set", {"effect": "comet"})
    (thread := threading.Thread(target=chain.next_frame)).start()
    assert drawing.wait(DEADLINE_S)
    chain.post("light/desk/set", {"brightness": 9, "transition": 1})
    assert (chain.state()["brightness"], thread.is_alive()) == (9, True)
    done.set()
    thread.join()


def test_one_picture_goes_to_unlike_parts():
    chain = Rig(chip="sk6812-rgbw").chain
    canvas = Canvas(state := LedState(chain.spec))
    Commander(state, canvas).apply([(chain.whole, light_command({"color": [255, 0, 0, 136], "brightness": 128}, 4))], 0)
    clocked = replace(chain.spec, chip=find_chip("apa102"), white_balance=(1, 0.5, 1, 1))
    frames = [Framer(spec).picture(canvas.view(0), 0).frame for spec in (chain.spec, clocked)]
    assert [(frame.level[0], *frame.pwm[:, 0]) for frame in frames] == [(31, 47, 0, 0, 12), (8, 230, 23, 46)]
    assert np.ptp(canvas.view(0).draw(0).light, axis=1).max() == 0


def test_tapping_through_effects_under_a_long_transition_never_jumps_far():
    chain = Rig(count=1, fps=5)
    for effect in ["rainbow", "breathe", "ocean", "aurora", "lava", "plasma", "sunset", "fire"] * 2:
        chain.loop.step(chain.now)
        before = chain.leds.light()
        chain.post("light/desk/set", {"effect": effect, "speed": 0.1, "transition": 2})
        chain.loop.step(chain.now)
        assert lightness(chain.leds.light()) == pytest.approx(lightness(before), abs=0.15)
        chain.run(0.6)
