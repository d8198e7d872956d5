import json
import math
from pathlib import Path

import numpy as np
import pytest

from ledchain.chain import Chain
from ledchain.config import parse_config
from ledchain.effects.registry import EFFECTS
from ledchain.light.state import LedState
from ledchain.messages.commands import light_command
from ledchain.storage import state_format
from tests.support.rig import HALVES, Rig


def film(address="desk", seconds=8, command=None, **keys):
    chain = Rig(fps=10, **keys)
    chain.send(address, command)
    return np.array(chain.run(seconds))


def test_the_well_known_effects_are_there():
    known = {"rainbow", "breathe", "candle", "fire", "twinkle", "comet", "chase", "wipe", "color_loop", "aurora"}
    assert known <= set(EFFECTS)
    assert len(EFFECTS) >= 12


@pytest.mark.parametrize("count", [1, 30])
@pytest.mark.parametrize("effect", EFFECTS)
def test_an_effect_moves_within_its_light_and_its_brightness(effect, count):
    part = [{"name": "Part", "leds": f"1-{count}"}]
    frames = film("desk/part", command={"effect": effect, "brightness": 128}, count=count + 2, segments=part)
    assert np.ptp(frames, axis=0).max() > 0
    assert 0 < frames.max() < 0.187
    assert not frames[:, [0, -1]].any()


@pytest.mark.parametrize("effect", EFFECTS)
def test_an_effect_still_moves_smoothly_after_ten_years(effect):
    chain = Rig(count=30, chip="sk6812-rgbw")
    chain.send("desk", effect=effect)
    chain.now += 10 * 365 * 86400
    steps = np.abs(np.diff(np.array(chain.run(3)), axis=0))
    assert 0 < steps.max() < 0.3


def test_an_effect_runs_in_the_lights_own_order():
    back = [{"name": "Back", "leds": "5-0"}]
    forwards, backwards = (film(a, command={"effect": "comet"}, segments=back) for a in ("desk", "desk/back"))
    assert (forwards == backwards[:, ::-1]).all()


@pytest.mark.parametrize("effect", ["comet", "twinkle", "chase", "wipe", "scanner"])
def test_tails_reach_true_black_in_the_lights_colour(effect):
    frames = film(command={"effect": effect, "color": "red"}, count=30)
    assert (frames[:, :, 0].min(axis=0) == 0).all()
    assert not frames[:, :, 1:].any()


def test_speed_scales_time_and_changes_without_a_jump():
    slow, fast = (film(command={"effect": "breathe", "speed": speed}) for speed in (1, 2))
    assert fast[:30] == pytest.approx(slow[2:62:2], abs=0.005)
    chain = Rig()
    chain.send("desk", effect="breathe")
    before = chain.run(1)[-1]
    chain.send("desk", speed=2)
    assert chain.leds.light() == pytest.approx(before, abs=0.03)
    assert (chain.state()["effect"], chain.state()["speed"]) == ("breathe", 2)


@pytest.mark.parametrize(
    ("command", "effect"),
    [
        ({"effect": "Off"}, "off"),
        ("OFF", "off"),
        ({"color": "red"}, "off"),
        ({"brightness": 9}, "fire"),
        ("ON", "fire"),
    ],
)
def test_what_ends_an_effect(chain, command, effect):
    chain.send("desk", effect="fire")
    chain.send("desk", command)
    assert chain.state()["effect"] == effect
    assert (chain.loop.due_s() == math.inf) == (effect == "off")


def test_segments_keep_their_own_effects_through_sleep(chain):
    chain.send("desk/left", effect="Colour loop")
    chain.send("desk/right", effect="breathe", speed=3)
    chain.sleep()
    assert (chain.modes(), chain.loop.due_s()) == (["asleep"] * 6, math.inf)
    chain.wake()
    assert [chain.state(f"desk/{half}")["effect"] for half in ("left", "right")] == ["color_loop", "breathe"]
    assert chain.state("desk/right")["speed"] == 3


def test_an_effect_keeps_moving_while_its_brightness_fades():
    steady, dimmed = Rig(), Rig()
    for chain in (steady, dimmed):
        chain.send("desk", effect="rainbow")
    steady.send("desk", "ON")
    dimmed.send("desk", brightness=1, transition=10)
    assert dimmed.run(5)[-1] == pytest.approx(steady.run(5)[-1] * 0.187, abs=0.004)


def test_one_effect_for_a_chain_and_its_parts_in_one_batch_runs_along_the_chain():
    whole, scene = Rig(segments=HALVES), Rig(segments=HALVES)
    whole.send("desk", effect="rainbow")
    scene.publish("batch/set", [{"light": light, "effect": "rainbow"} for light in ("desk/2", "desk/right", "desk")])
    assert scene.writes == whole.writes


def test_brightness_takes_over_from_an_effects_slow_fade_in(chain):
    chain.send("desk", effect="color_loop", transition=600)
    chain.run(1)
    chain.send("desk", brightness=255, transition=1)
    assert chain.run(1.1)[-1].max() > 0.9


def test_effects_do_not_overflow_a_32_bit_index(monkeypatch):
    monkeypatch.setattr(np, "intp", np.int32)
    chain = Rig()
    chain.send("desk", effect="fire", speed=10)
    chain.now += 365 * 86400
    assert np.ptp(chain.run(1), axis=0).max() > 0.1


BY_CHANCE = ["aurora", "candle", "confetti", "dapple", "fire", "lava", "ocean", "rain", "ripple", "shimmer", "twinkle"]


@pytest.mark.parametrize("effect", EFFECTS)
@pytest.mark.parametrize("as_overlays", [False, True])
def test_chance_differs_from_light_to_light_and_a_beat_keeps_them_in_step(effect, as_overlays):
    chain = Rig(count=40, segments=[{"name": "A", "leds": "0-19"}, {"name": "B", "leds": "39-20"}], fps=5)
    for light in ("desk/a", "desk/b"):
        topic = "chain/desk/overlay/set" if as_overlays else f"light/{light}/set"
        chain.post(topic, {"light": light, "effect": effect} | ({"id": light} if as_overlays else {}))
    film = np.array(chain.run(4))
    assert (film[:, :20] != film[:, :19:-1]).any() == (effect in BY_CHANCE)


def test_candles_on_single_leds_keep_their_own_chance_through_a_snapshot_and_a_restart():
    chain, restored = Rig(count=3), Rig(count=3)
    chain.publish("batch/set", [{"light": f"desk/{led}", "effect": "candle"} for led in range(3)])
    restored.send("desk", snapshot=chain.snapshot())
    restarted = Rig(count=3, state=state_format.state_from(state_format.record_of(chain.chain.state), chain.chain.spec))
    for rig in (chain, restored, restarted):
        reds = np.array(rig.run(10))[..., 0]
        assert np.abs(np.corrcoef(reds.T) - np.eye(3)).max() < 0.8


def test_two_chains_have_a_chance_each():
    chains = [{"name": name, "chip": "apa102", "count": 9, "device": "simulated"} for name in "AB"]
    frames = []
    for config in parse_config(json.dumps({"chains": chains}).encode(), Path("test.yaml")).chains:
        chain = Chain(LedState(config.spec))
        chain.apply([(chain.whole, light_command({"effect": "candle"}))], 0)
        frames.append(chain.render(1).frame.pwm.tolist())
    assert frames[0] != frames[1]


@pytest.mark.parametrize(
    ("topic", "look"),
    [
        ("light/desk/set", {"effect": "color_loop"}),
        ("light/desk/set", {"effect": "breathe"}),
        ("chain/desk/overlay/set", {"effect": "color_loop"}),
        ("chain/desk/overlay/set", {"value": 100}),
        ("chain/desk/overlay/set", {}),
    ],
)
def test_white_in_a_palette_comes_from_the_white_die(topic, look):
    chain = Rig(chip="sk6812-rgbw")
    chain.publish(topic, look | {"palette": ["white", "white"]})
    assert chain.shown() == (31, 0, 0, 0, 255)
    chain.publish(topic, look | {"palette": ["#ff8888", "#ff8888"]})
    assert chain.shown() == pytest.approx((31, 191, 0, 0, 64), abs=1)


def test_a_warm_white_die_gets_the_blue_that_it_lacks():
    chain = Rig(chip="sk6812-rgbw", white_die=3000)
    chain.send("desk", effect="color_loop", palette=["white", "white"])
    _, red, green, blue, white = chain.shown()
    assert (red, 0 < green < blue, white > 100) == (0, True, True)
