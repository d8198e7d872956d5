import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.config import ConfigError
from ledchain.output.gpio import SimulatedLine
from ledchain.output.relay import Relay
from ledchain.storage import state_format
from ledchain.storage.library import Library
from tests.support.rig import HALVES, FanRig, Rig, chain_config

ALL = [0, 1, 2, 3, 4, 5]


def light(chain):
    return chain.leds.light().sum(axis=1)


def turns(chain, topic, message, seconds=6):
    """When each LED first shows anything else, to a tenth of a second."""
    before, began, found = chain.leds.light().copy(), chain.now, [None] * chain.chain.spec.count
    chain.publish(topic, message)
    assert not chain.errors
    while True:
        for led in np.flatnonzero((np.abs(chain.leds.light() - before) > 1e-9).any(axis=1)):
            found[led] = round(chain.now - began, 1) if found[led] is None else found[led]
        if chain.loop.due_s() > began + seconds:
            return found
        chain.next_frame()


def sweep(chain, address="desk", **message):
    return turns(chain, f"light/{address}/set", message)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, [0, 1, 2, 3, 4, 5]),
        ({"sweep_from": "end"}, [5, 4, 3, 2, 1, 0]),
        ({"sweep_from": "middle"}, [5, 2.5, 0, 0, 2.5, 5]),
        ({"sweep_from": " Ends"}, [0, 2.5, 5, 5, 2.5, 0]),
        ({"sweep_steps": 3}, [0, 0, 2.5, 2.5, 5, 5]),
        ({"sweep_steps": "3", "sweep_from": "middle"}, [5, 5, 0, 0, 5, 5]),
        ({"sweep_steps": 2, "sweep_from": "ends"}, [0] * 6),
        ({"sweep_steps": 1}, [0] * 6),
        ({"sweep_steps": 999}, [0, 1, 2, 3, 4, 5]),
        ({"sweep_steps": "segments", "sweep_from": "end"}, [5, 5, 5, 0, 0, 0]),
        ({"transition": 0.5}, [0, 1, 2, 3, 4, 5]),
        ({"leds": "4-2"}, [None, None, 5, 2.5, 0, None]),
    ],
)
def test_each_led_begins_at_its_turn(chain, keys, expected):
    assert sweep(chain, state="ON", sweep=5, **keys) == expected


def test_segments_are_steps_in_the_lights_order_and_the_smallest_counts():
    parts = {"Top": "6-7", "Flight": "1-4", "First": "1-2", "Second": "3-4"}
    chain = Rig(count=9, segments=[{"name": name, "leds": leds} for name, leds in parts.items()])
    assert sweep(chain, sweep=2, sweep_steps="segments") == [0, 0, 0, 1, 1, 1, 2, 2, 2]
    assert sweep(chain, "desk/flight", state="OFF", sweep=2, sweep_steps="segments")[1:5] == [0, 0, 2, 2]


def test_an_unused_led_takes_no_place_in_a_step():
    assert sweep(Rig(count=7, unused="0"), sweep=2, sweep_steps=3) == [None, 0, 0, 1, 1, 2, 2]


@pytest.mark.parametrize(
    ("topic", "message"),
    [
        ("light/desk/set", {"state": "OFF"}),
        ("light/desk/set", {"state": "TOGGLE"}),
        ("light/desk/set", {"color": "blue"}),
        ("light/desk/set", {"brightness": 20}),
        ("light/desk/set", {"brightness_step": -100}),
        ("light/desk/set", {"effect": "ocean"}),
        ("light/desk/set", {"palette": "lagoon"}),
        ("light/desk/set", {"preset": "A"}),
        ("light/desk/set", {"preset": "A", "brightness": 9}),
        ("chain/desk/pixels/set", {"gradient": ["green", "blue"]}),
        ("chain/desk/sleep/set", {"state": "ON"}),
    ],
)
@pytest.mark.parametrize("keep_picture", [False, True])
def test_any_command_sweeps(tmp_path, keep_picture, topic, message):
    chain = Rig(keep_picture=keep_picture, library=Library(tmp_path / "presets.json"), fps=20)
    chain.send("desk", color="teal")
    chain.publish("chain/desk/preset/set", {"save": "A"})
    chain.send("desk", color="red")
    assert turns(chain, topic, message | {"sweep": 5, "sweep_from": "end"}) == [5, 4, 3, 2, 1, 0]


def test_the_state_is_the_target_at_once_and_an_led_sleeps_until_its_turn_and_after_it(chain):
    chain.send("desk", state="ON", sweep=5, transition=0.2)
    chain.run(2.5)
    assert (chain.state("desk/5")["state"], chain.modes()) == ("ON", ["lit"] * 3 + ["asleep"] * 3)
    chain.run(9)
    chain.publish("chain/desk/sleep/set", {"state": "ON", "sweep": 5, "transition": 0.2})
    chain.run(2.5)
    assert (chain.state("desk/5")["state"], chain.modes()) == ("OFF", ["asleep"] * 3 + ["lit"] * 3)
    chain.run(9)
    assert turns(chain, "chain/desk/sleep/set", {"state": "OFF", "sweep": 5}) == ALL


def test_nothing_is_drawn_between_two_turns(chain):
    chain.send("desk", state="ON", sweep=3600, sweep_steps=3)
    assert len(chain.run(4000)) == 2


def test_an_effect_runs_on_until_its_led_goes_off():
    swept, steady = Rig(), Rig()
    for chain in (swept, steady):
        chain.send("desk", effect="rainbow")
    swept.post("light/desk/set", {"state": "OFF", "sweep": 5, "transition": 1})
    frames = [chain.chain.render(chain.now + 3.5).frame.pwm.astype(int) for chain in (swept, steady)]
    assert not frames[0][:, :3].any()
    assert np.abs(frames[0] - frames[1])[:, 4:].max() <= 1
    assert len(swept.run(1)) > 50


@pytest.mark.parametrize("message", [{"state": "ON"}, {"brightness": 200, "color": "red"}, {"state": "OFF"}])
@pytest.mark.parametrize("transition", [0, 0.4])
def test_of_two_sweeps_to_one_target_each_led_takes_the_earlier_turn(chain, message, transition):
    if message.get("state") != "ON":
        chain.send("desk", color="blue")
    chain.send("desk", message | {"sweep": 5, "transition": transition})
    chain.run(0.5)
    assert sweep(chain, **message, sweep=5, transition=transition, sweep_from="end") == [None, 0.5, 1.5, 2, 1, 0]


def test_a_command_in_mid_sweep_starts_from_what_each_led_shows(chain):
    chain.send("desk", "ON")
    chain.send("desk", state="OFF", sweep=5, transition=2)
    chain.run(3)
    shown = light(chain)
    assert 0 == shown[0] < shown[2] < shown[5]
    chain.send("desk", state="ON", sweep=5, sweep_from="end", transition=1)
    held = light(chain)
    chain.run(2.5)
    assert np.allclose(held, shown, atol=0.02)
    assert (light(chain)[:3] == held[:3]).all()
    chain.send("desk", state="OFF", transition=1)
    assert np.allclose(light(chain)[:3], held[:3], atol=0.02)
    chain.run(1.1)
    assert chain.modes() == ["asleep"] * 6


@pytest.mark.parametrize("message", ["stop", {"brightness_move": -1}, {"brightness_step": -5}])
def test_a_dimmer_in_mid_sweep_leaves_the_picture_whole(message):
    chain = Rig(keep_picture=True, fps=5)
    chain.send("desk", state="ON", sweep=60)
    chain.run(20)
    chain.send("desk", message)
    chain.run(260)
    assert len(set(light(chain))) == 1


def test_a_sweep_of_no_time_ends_the_waiting(chain):
    chain.send("desk", state="ON", sweep=60)
    chain.send("desk", state="ON", sweep=0)
    assert chain.lit() == ALL


def test_a_stop_and_a_restart_land_on_the_target_and_a_reload_goes_on(chain):
    chain.send("desk", state="ON", sweep=5)
    chain.run(1.5)
    record = state_format.record_of(chain.chain.state)
    restarted, reloaded = (Rig(state=state_format.state_from(record, chain.chain.spec)) for _ in range(2))
    reloaded.chain.carry_on_from(chain.chain)
    assert reloaded.chain.render(chain.now + 1).frame.asleep.tolist() == [False] * 3 + [True] * 3
    chain.chain.settle(chain.now)
    chain.loop.notify()
    chain.next_frame()
    assert restarted.lit() == chain.lit() == ALL


def test_a_chains_own_sweep_is_for_switching_alone(tmp_path):
    keys = {"sweep": "5s", "sweep_from": "end", "sweep_steps": 3}
    chain, steps = Rig(library=Library(tmp_path / "presets.json"), **keys), [5, 5, 2.5, 2.5, 0, 0]
    assert sweep(chain, state="ON", brightness=99) == steps
    chain.publish("chain/desk/preset/set", {"save": "A"})
    assert sweep(chain, color="red", brightness=200) == sweep(chain, preset="A") == [0] * 6
    assert sweep(chain, color="blue", sweep_from="start") == steps[::-1]
    assert sweep(chain, state="OFF") == sweep(chain, preset="A", brightness=30) == steps
    assert turns(chain, "chain/desk/sleep/set", "ON") == turns(chain, "chain/desk/sleep/set", "OFF") == steps
    assert sweep(chain, state="OFF", sweep=0) == sweep(chain, brightness_move_onoff=500) == [0] * 6
    chain.send("desk", state="OFF", sweep=0)
    assert turns(chain, "chain/desk/pixels/set", {"gradient": ["red", "blue"]}) == [0] * 6


@pytest.mark.parametrize(("own", "asked"), [({"sweep": 5}, {}), ({}, {"sweep": 5})])
def test_a_chain_and_its_parts_in_one_batch_make_one_sweep(own, asked):
    chain = Rig(segments=HALVES, **own)
    for command in ({"brightness": 99}, {"state": "OFF"}):
        batch = [{"light": address, **command, **asked} for address in ("desk/4", "desk/right", "desk")]
        assert turns(chain, "batch/set", batch) == ALL


def test_a_sweep_waits_for_the_supply_and_holds_it_to_its_end():
    line = SimulatedLine()
    chain = Rig(relay=Relay(line), supply={"gpio": 17, "settle": 0.5, "linger": 0.1})
    assert sweep(chain, state="ON", sweep=5) == [0.5, 1.5, 2.5, 3.5, 4.5, 5.5]
    assert sweep(chain, state="OFF", sweep=5) == ALL
    assert not line.on


def test_an_outputs_supply_is_on_before_its_turn():
    rig = FanRig({"count": 3}, {"count": 3})
    assert rig.send(state="ON", sweep=5).asleep.tolist() == [False] + [True] * 5
    assert rig.picture.awake.all()


walkers = st.tuples(st.sampled_from(["start", "end", "middle", "ends"]), st.floats(0, 3), st.floats(0, 1))


@given(st.lists(walkers, min_size=1, max_size=4), st.sampled_from([0, 0.3]), st.booleans())
def test_no_walker_ever_darkens_a_step(script, transition, going_off):
    chain = Rig(fps=10, keep_picture=True)
    chain.send("desk", color="orange")
    lit = light(chain)
    chain.send("desk", state="OFF", sweep=2 * going_off, transition=transition)
    chain.run(1)
    frames = []
    for origin, seconds, later_s in script:
        chain.send("desk", state="ON", sweep=seconds, sweep_from=origin, transition=transition)
        frames += [light(chain), *(frame.sum(axis=1) for frame in chain.run(later_s))]
    frames += [*(frame.sum(axis=1) for frame in chain.run(4)), light(chain)]
    assert (np.diff(frames, axis=0) > -0.002).all()
    assert (frames[-1] == lit).all()


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"sweep": -1}, "sweep must be"),
        ({"sweep": 3601}, "3600"),
        ({"sweep": 1, "sweep_from": "midle"}, "middle"),
        ({"sweep": 1, "sweep_from": ["end"]}, "sweep_from cannot be"),
        ({"sweep": 1, "sweep_steps": 0}, '"segments" or a whole number'),
        ({"sweep": 1, "sweep_steps": "many"}, '"segments" or a whole number'),
        ({"sweep": 1, "sweep_steps": "segments"}, "desk has none"),
        ({"sweep_from": "end"}, "sweep_from needs the seconds"),
    ],
)
def test_a_bad_sweep_is_refused_on_every_topic(keys, cause):
    chain = Rig()
    chain.publish("light/desk/set", {"state": "ON", **keys})
    chain.publish("batch/set", [{"light": "desk/1", "state": "ON"}, {"light": "desk", **keys}])
    chain.publish("chain/desk/pixels/set", {"colors": ["red"], **keys})
    chain.publish("chain/desk/sleep/set", {"state": "ON", **keys})
    assert [cause in error for error in chain.errors] == [True] * 4
    assert (chain.lit(), chain.chain.state.sleeping) == ([], False)


def test_an_overlay_refuses_a_sweep(chain):
    chain.publish("chain/desk/overlay/set", {"id": "door", "color": "red", "sweep": 1})
    assert "sweep has no place" in chain.errors[0]


@pytest.mark.parametrize("keys", [{"sweep": "2h"}, {"sweep_from": "top"}, {"sweep_steps": "stairs"}])
def test_a_bad_sweep_in_the_config_is_named(keys):
    with pytest.raises(ConfigError, match=rf"chains\[0\].{next(iter(keys))}: "):
        chain_config(**keys)


@pytest.mark.parametrize("before", [{"state": "OFF"}, {"color": "white", "brightness": 40}])
def test_under_a_budget_no_step_flares_when_its_turn_comes_between_two_frames(before):
    chain = Rig(chip="ws2812b", max_current_ma=40, fps=10)
    chain.send("desk", before)
    frames = []
    for origin in ("start", "end"):
        chain.send("desk", brightness=255, sweep=2.5, sweep_from=origin, transition=0.12)
        frames += [light(chain), *(frame.sum(axis=1) for frame in chain.run(0.6))]
    chain.run(3)
    assert np.max(frames) <= light(chain).max() * 1.1


@pytest.mark.parametrize("own", [{}, {"sweep": 1}])
@pytest.mark.parametrize("message", [{"brightness": 200}, {"brightness_step": -50}, {"brightness_move": -5}])
def test_dimming_leaves_a_sweep_of_colour_on_its_way(own, message):
    chain = Rig(fps=5, **own)
    chain.send("desk", color="red", sweep=0)
    chain.send("desk", color="blue", sweep=50)
    for command in (message, "stop"):
        chain.run(6)
        chain.send("desk", command)
    assert (chain.leds.light()[:, 0] > 0).tolist() == [False] * 2 + [True] * 4
