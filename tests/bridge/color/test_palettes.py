import json
from pathlib import Path

import numpy as np
import pytest

from ledchain.color.palettes import PALETTES
from ledchain.effects.registry import EFFECTS
from ledchain.storage import state_format
from tests.support.rig import HALVES, Rig

FIXTURES = Path(__file__).parents[1] / "fixtures"
RELEASED = json.loads((FIXTURES / "effect-frames.json").read_text())


def film(**command):
    chain = Rig(count=30, fps=4)
    chain.send("desk", **command)
    return np.array(chain.run(6))


def test_there_are_20_palettes_and_25_effects():
    assert (len(PALETTES) >= 20, len(EFFECTS) >= 25, "blink" in EFFECTS) == (True, True, True)


@pytest.mark.parametrize("effect", EFFECTS)
def test_every_effect_draws_in_the_palette_alone(effect):
    frames = film(effect=effect, color="red", palette=["lime", "blue"])
    assert (frames[..., 0].any(), frames[..., 1].any(), frames[..., 2].any()) == (False, True, True)


@pytest.mark.parametrize("effect", RELEASED)
def test_without_a_palette_an_effect_draws_what_it_did_in_version_0_1(effect):
    assert film(effect=effect, color="orange").sum(axis=(1, 2)) == pytest.approx(RELEASED[effect], abs=0.01)


@pytest.mark.parametrize(
    ("command", "palette"),
    [
        ({"palette": "Fire and ice"}, "fire_and_ice"),
        ({"palette": "red, #00f"}, ["#ff0000", "#0000ff"]),
        ({"brightness": 9, "effect": "comet"}, "ember"),
        ({"palette": "default"}, None),
        ({"effect": "fire"}, None),
        ({"color": "red"}, None),
    ],
)
def test_a_palette_is_reported_and_lasts_as_long_as_its_effect(command, palette):
    chain = Rig(keep_picture=True)
    chain.send("desk", effect="comet", palette="ember")
    chain.send("desk", command)
    assert chain.state().get("palette") == palette


def test_palettes_come_back_from_off_sleep_a_snapshot_and_the_state_file():
    chain = Rig(segments=HALVES, keep_picture=True)
    chain.send("desk/left", effect="fire", palette="glacier")
    chain.send("desk/right", effect="fire", palette=["red", "blue"])
    states = [chain.state(f"desk/{led}") for led in range(6)]
    chain.sleep()
    restored = Rig(keep_picture=True)
    restored.send("desk", snapshot=chain.snapshot())
    restarted = Rig(state=state_format.state_from(state_format.record_of(chain.chain.state), chain.chain.spec))
    restored.wake()
    restarted.send("desk", "ON")
    assert [[rig.state(f"desk/{led}") for led in range(6)] for rig in (restored, restarted)] == [states, states]


def test_stored_palettes_and_overlays_open_whole():
    record = state_format.parse((FIXTURES / "state-v2-overlays.json").read_bytes())["desk"]
    chain = Rig(state=state_format.state_from(record, Rig().chain.spec))
    assert (chain.state()["palette"], chain.shown(5), chain.shown(4)) == ("glacier", (31, 0, 0, 255), (31, 255, 0, 0))
    chain.send("desk", snapshot=json.loads((FIXTURES / "snapshots-v1.json").read_text())["palette"])
    assert chain.state()["palette"] == ["#ff0000", "#0000ff"]


@pytest.mark.parametrize("keys", [{}, {"keep_picture": True}, {"chip": "sk6812-rgbw"}])
def test_with_no_effect_a_palette_is_spread_as_an_overlay_spreads_it(keys):
    chain, covered = Rig(**keys), Rig(**keys)
    chain.send("desk", palette="glacier", leds="5-1", brightness=200)
    covered.overlay(palette="glacier", leds="5-1", brightness=200)
    assert chain.leds.light() == pytest.approx(covered.leds.light(), abs=0.01)
    assert (chain.state()["effect"], chain.loop.due_s()) == ("off", np.inf)
