"""What a chain with two whites stores, and that it and the other chips open each other's."""

import json
import tempfile
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.errors import CommandError
from ledchain.light import snapshot_text
from ledchain.light.snapshot import Snapshot
from ledchain.mqtt import payloads
from ledchain.storage import state_format
from ledchain.storage.library import Library
from ledchain.storage.stored_file import FormatError
from tests.support.rig import FanRig, Rig, chain_config

FIXTURES = Path(__file__).parents[1] / "fixtures"
COLD_WARM_RED = [[0, 0, 0, 0, 255], [0, 0, 0, 200, 0], [255, 0, 0, 0, 0]]


def restarted(chain, **keys):
    stored = state_format.parse(state_format.dump({"desk": state_format.record_of(chain.chain.state)}))
    return state_format.state_from(stored["desk"], chain_config(**keys).spec)


def test_a_stored_state_has_each_die_and_an_overlays():
    keys = {"chip": "fw1906", "count": 4, "gamma": 1}
    record = state_format.parse((FIXTURES / "state-v2-two-whites.json").read_bytes())["desk"]
    chain = Rig(state=state_format.state_from(record, chain_config(**keys).spec), **keys)
    assert chain.leds.pwm.tolist() == [*COLD_WARM_RED, [1, 2, 3, 5, 4]]
    assert state_format.record_of(chain.chain.state) == record


def test_a_stored_snapshot_has_each_die():
    chain = Rig(chip="ws2805", count=4, gamma=1)
    chain.send("desk", snapshot=json.loads((FIXTURES / "snapshots-v1-two-whites.json").read_text())["desk"])
    assert chain.leds.pwm[:3].tolist() == COLD_WARM_RED


@pytest.mark.parametrize("cold", [[1], [1, 256], "ab"])
def test_a_wrong_list_of_cold_dies_is_damage(cold):
    record = state_format.record_of(Rig(chip="ws2805", count=2).chain.state) | {"cold": cold}
    with pytest.raises(FormatError, match="'cold'"):
        state_format.parse(state_format.dump({"desk": record}))


def test_a_snapshot_with_too_few_cold_dies_is_damaged():
    whole = snapshot_text.decode(Rig(chip="ws2805").snapshot())
    with pytest.raises(CommandError, match="damaged"):
        snapshot_text.decode(snapshot_text.encode(Snapshot(**vars(whole) | {"cold": b"\1"})))


@pytest.mark.parametrize("by", ["state", "snapshot"])
@pytest.mark.parametrize(
    ("old", "look", "new", "shown"),
    [
        ("ws2812b", {"color": [255, 0, 255]}, "ws2805", [255, 0, 255, 0, 0]),
        ("ws2812b", {"color_temp": 6500}, "ws2805", [0, 0, 0, 0, 255]),
        ("sk6812-rgbw", {"color": [255, 0, 0, 255]}, "ws2805", [255, 0, 0, 127, 127]),
        ("ws2805", {"color": [255, 0, 0, 255]}, "sk6812-rgbw", [255, 0, 0, 255]),
        ("ws2805", {"color": [0, 0, 0, 255]}, "ws2812b", [255, 255, 255]),
        ("ws2805", {"color": [0, 0, 0, 0, 255]}, "ws2812b", [255, 106, 25]),
        ("ws2805", {"color_temp": 2700}, "ws2812b", [255, 106, 25]),
        ("ws2805", {"color": [0, 0, 0, 255, 0]}, "fw1906", [0, 0, 0, 0, 255]),
    ],
)
def test_another_chip_keeps_the_picture(by, old, look, new, shown):
    before = Rig(chip=old)
    before.send("desk/1", **look)
    after = Rig(chip=new, count=4, state=restarted(before, chip=new, count=4) if by == "state" else None)
    if by == "snapshot":
        after.send("desk", snapshot=before.snapshot())
    assert (after.lit(), after.leds.pwm[1].tolist()) == ([1], pytest.approx(shown, abs=2))


def test_a_segments_snapshot_is_mixed_for_the_strip_that_it_lies_on():
    outputs = {"chip": "ws2812b", "count": 2}, {"chip": "ws2805", "count": 2}
    chain = FanRig(*outputs, segments=[{"name": "Far", "leds": "2-3"}])
    before = chain.send("desk/far", color_temp=4000).pwm
    snapshot = payloads.snapshot(chain.chain, chain.chain.light("desk/far"))
    chain.send(color="red", state="OFF")
    assert (chain.send("desk/far", snapshot=snapshot).pwm == before).all()


def test_a_chain_of_unlike_strips_takes_the_snapshot_of_a_longer_one():
    longer = Rig(count=9)
    longer.send("desk", color_temp=6500)
    chain = FanRig({"chip": "ws2812b", "count": 2}, {"chip": "ws2805", "count": 2})
    assert chain.send(snapshot=longer.snapshot()).pwm[:, 3].tolist() == [0, 0, 0, 0, 255]


BUDGET_MA = 90
MESSAGES = [
    ("light/desk/set", {"color_temp": 3300, "transition": 2}),
    ("light/desk/set", {"color_temp": 2000}),
    ("light/desk/set", {"color_temp": 6000, "sweep": 1, "transition": 0.3}),
    ("light/desk/set", {"rgbww_color": [9, 0, 90, 255, 200], "transition": 1}),
    ("light/desk/2/set", {"rgbww_color": [0, 0, 0, 0, 7], "flash": 0.5}),
    ("light/desk/set", {"effect": "comet", "palette": "pastel", "leds": "0-3"}),
    ("light/desk/set", {"effect": "breathe"}),
    ("light/desk/set", {"palette": "glacier", "transition": 1}),
    ("light/desk/set", {"state": "OFF", "transition": 1}),
    ("light/desk/set", {"brightness_step": -25}),
    ("light/desk/set", {"preset_step": 1, "transition": 1}),
    ("chain/desk/preset/set", {"save": "A"}),
    ("chain/desk/pixels/set", {"gradient": [{"rgbww": [0, 0, 0, 0, 255]}, [0, 0, 0, 255], "red"]}),
    ("chain/desk/overlay/set", {"id": "bar", "value": 70, "rgbww_color": [0, 0, 0, 99, 0], "background": "#00f"}),
    ("chain/desk/overlay/set", {"id": "door", "color_temp": 5000, "duration": 1, "transition": 0.4}),
    ("chain/desk/sleep/set", {"state": "TOGGLE", "transition": 1}),
]
wirings = st.lists(
    st.fixed_dictionaries(
        {"chip": st.sampled_from(["ws2805", "fw1906", "sk6812-rgbw", "ws2815"]), "count": st.sampled_from([4, 5])},
        optional={"dimming": st.just("spread")},
    )
    | st.just({"chip": "ab-pl1515", "count": 4}),
    min_size=1,
    max_size=3,
)


@given(wirings, st.booleans(), st.lists(st.sampled_from([*MESSAGES, "stream"]) | wirings, max_size=10))
def test_any_history_keeps_the_budget_and_comes_back_from_a_restart_and_a_snapshot(outputs, keeps, script):
    def wired(earlier=None):
        keys = {"max_current_ma": BUDGET_MA, "keep_picture": keeps}
        count = sum(output["count"] for output in outputs)
        state = earlier and restarted(earlier, outputs=outputs, count=count, **keys)
        return FanRig(*outputs, state=state, library=library, **keys)

    with tempfile.TemporaryDirectory() as folder:
        library = Library(Path(folder, "presets.json"))
        library.load()
        rig = wired()
        for step in script:
            if step == "stream":
                rig.chain.show_live(np.full((4, rig.chain.spec.count), 200, np.uint8), rig.now)
            elif isinstance(step, list):
                earlier, outputs = rig, step
                rig = wired(earlier)
                rig.now = earlier.now
                rig.chain.carry_on_from(earlier.chain)
            else:
                rig.post(*step)
            for _ in range(3):
                rig.frame(0.15)
                assert sum(rig.currents_ma()) <= BUDGET_MA + 1e-6
            payloads.dumps(payloads.overlays(rig.chain))
        record, fresh = state_format.record_of(rig.chain.state), wired()
        assert state_format.record_of(wired(rig).chain.state) == record
        fresh.send(snapshot=payloads.snapshot(rig.chain, rig.chain.whole))
        assert (fresh.chain.state.color == rig.chain.state.color).all()
