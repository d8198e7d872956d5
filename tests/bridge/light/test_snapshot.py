import base64
import json
import struct
import tracemalloc
import zlib
from pathlib import Path

import pytest

from tests.support.rig import HALVES, Rig

FIXTURE = json.loads((Path(__file__).parents[1] / "fixtures/snapshots-v1.json").read_text())
RED = {"r": 255, "g": 0, "b": 0}


@pytest.fixture
def chain():
    chain = Rig(segments=HALVES, keep_picture=True)
    chain.publish("chain/desk/pixels/set", {"colors": ["red", None, "blue", "lime", None, "teal"], "brightness": 200})
    return chain


def forged(count, body):
    packed = struct.pack(">BH", 1, count) + zlib.compress(body)
    return "lc1." + base64.urlsafe_b64encode(struct.pack(">I", zlib.crc32(packed)) + packed).decode()


def test_a_version_1_snapshot_opens_whole():
    chain = Rig(segments=HALVES, keep_picture=True)
    chain.send("desk", snapshot=FIXTURE["sleeping chain"])
    assert (chain.lit(), chain.chain.state.sleeping) == ([], True)
    chain.wake()
    assert (chain.state()["effect"], chain.state()["speed"], chain.state()["color_temp"]) == ("shimmer", 0.3, 2700)
    chain.send("desk", brightness=255)
    assert (chain.lit(), chain.state("desk/left")["brightness"]) == ([0, 1, 2, 4], 40)
    chain.send("desk/right", snapshot=FIXTURE["segment"])
    assert [chain.shown(led) for led in (3, 4, 5)] == [(31, 255, 0, 0), (0, 0, 0, 0), (31, 0, 0, 255)]


def test_a_version_1_snapshot_of_a_picture_for_the_next_on_opens_whole():
    chain = Rig(segments=HALVES)
    chain.send("desk", snapshot=FIXTURE["for the next on"])
    assert chain.lit() == []
    chain.send("desk", "ON")
    assert (chain.shown(0), chain.state("desk/4")["effect"]) == ((31, 0, 0, 255), "candle")
    assert chain.chain.state.effect.first[3:].tolist() == [3, 3, 3]


def test_a_doorbell_leaves_an_effect_as_if_it_had_never_rung():
    rung, quiet = Rig(), Rig()
    for chain in (rung, quiet):
        chain.send("desk", effect="rainbow", speed=3)
    snapshot = rung.snapshot()
    rung.send("desk", color="red")
    rung.run(5)
    rung.send("desk", snapshot=snapshot)
    assert (rung.chain.render(2000).frame.pwm == quiet.chain.render(2000).frame.pwm).all()


@pytest.mark.parametrize(("count", "lit"), [(3, [0, 2]), (9, [0, 2, 3, 5])])
def test_a_snapshot_outlives_a_change_of_count(chain, count, lit):
    other = Rig(count=count)
    other.send("desk", "ON")
    other.send("desk", snapshot=chain.snapshot(), **chain.state())
    assert other.lit() == lit


def test_a_white_stays_white_on_another_part():
    rgbw, rgb = Rig(chip="sk6812-rgbw"), Rig()
    rgbw.send("desk", "ON")
    rgb.send("desk", snapshot=rgbw.snapshot())
    assert rgb.shown() == (31, 255, 255, 255)


def test_a_segment_takes_its_own_leds_from_its_chains_snapshot(chain):
    snapshot = chain.snapshot()
    chain.send("desk", "OFF")
    chain.send("desk/right", snapshot=snapshot)
    assert (chain.lit(), chain.state()["color"]) == ([3, 5], {"r": 0, "g": 255, "b": 0})


def test_a_restore_fades(chain):
    snapshot, before = chain.snapshot(), chain.leds.light()
    chain.send("desk", "OFF")
    chain.send("desk", snapshot=snapshot, transition=2)
    assert 0 < chain.run(1)[-1].max() < before.max() / 2
    assert (chain.run(2)[-1] == before).all()


@pytest.mark.parametrize(
    ("edit", "lit", "reported"),
    [
        ({}, [0, 2, 3, 5], {"brightness": 200, "color": RED}),
        ({"brightness": 9}, [0, 2, 3, 5], {"brightness": 9, "color": RED}),
        ({"color": "blue"}, [0, 1, 2, 3, 4, 5], {"brightness": 200, "color": {"r": 0, "g": 0, "b": 255}}),
        ({"state": "OFF"}, [], {"state": "OFF"}),
    ],
)
def test_fields_beside_a_snapshot_win_where_they_disagree_with_it(chain, edit, lit, reported):
    scene = [{"light": a, **chain.state(a), "snapshot": chain.snapshot(a)} for a in ("desk", "desk/left", "desk/right")]
    scene += [{"light": f"desk/{led}", **chain.state(f"desk/{led}"), "only_changes": True} for led in range(6)]
    scene[0] |= edit
    chain.send("desk", effect="fire", brightness=77)
    chain.publish("batch/set", {"commands": scene, "reply_id": "scene"})
    assert (chain.lit(), chain.events) == (lit, [("reply", {"reply_id": "scene"})])
    assert reported.items() <= chain.state().items()


def test_a_gradient_of_1000_leds_is_a_short_line():
    chain = Rig(count=1000)
    chain.publish("chain/desk/pixels/set", {"gradient": ["red", "gold", "blue"]})
    assert len(chain.snapshot()) < 1000


def test_any_damage_is_refused_and_changes_nothing(chain):
    good = chain.snapshot()
    chain.send("desk", color="red")
    before = chain.snapshot()
    damaged = [good[:n] + ("A" if good[n] != "A" else "B") + good[n + 1 :] for n in range(len(good) - 1)]
    for text in [*damaged, *(good[:n] for n in range(1, len(good))), good + "é", forged(1, b"{}\n" + bytes(40))]:
        chain.run(1)
        chain.publish("light/desk/set", {"snapshot": text})
        assert "snapshot" in chain.events.pop()[1]["message"]
    assert chain.snapshot() == before


@pytest.mark.parametrize(
    ("text", "cause"),
    [("lc2.AAAA", "newer ledchain"), (forged(10_001, b""), "at most 10000"), (forged(6, bytes(10**8)), "damaged")],
    ids=["newer", "too long", "swells"],
)
def test_a_snapshot_that_cannot_be_used_is_refused_before_it_is_unpacked(chain, text, cause):
    tracemalloc.start()
    chain.publish("light/desk/set", {"snapshot": text})
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert cause in chain.errors[0]
    assert peak_bytes < 10**7


def test_a_batch_cannot_unpack_without_bound(chain):
    chain.publish("batch/set", [{"light": "desk", "snapshot": Rig(count=10_000).snapshot()}] * 51)
    assert "too many snapshots" in chain.errors[0]


def test_what_counts_as_an_edit_is_judged_by_the_chain_that_the_snapshot_came_from():
    plain, kept = Rig(), Rig(keep_picture=True)
    for chain in (plain, kept):
        chain.send("desk/0", brightness=30)
        chain.send("desk/1", brightness=255)
    snapshots = plain.snapshot(), kept.snapshot()
    assert [kept.send("desk", snapshot=one, brightness=30) or kept.state()["brightness"] for one in snapshots] == [
        255,
        30,
    ]
