import math

import numpy as np
import pytest

from ledchain.color.lightness import lightness
from ledchain.mqtt import payloads
from ledchain.storage import state_format
from tests.support.rig import HALVES, Rig


def seen(chain):
    """A letter for each LED: its brightest channel, . where it is dark, z where it sleeps."""
    letters = ("rgb"[light.argmax()] if light.any() else "." for light in chain.leds.light())
    return "".join("z" if asleep else letter for letter, asleep in zip(letters, chain.leds.asleep, strict=True))


def ids(chain):
    return [overlay["id"] for overlay in payloads.overlays(chain.chain)]


def restarted(chain, **keys):
    records = state_format.parse(state_format.dump({"desk": state_format.record_of(chain.chain.state)}))
    return Rig(state=state_format.state_from(records["desk"], Rig(**keys).chain.spec), **keys)


def test_an_overlay_wakes_its_leds_leaves_the_state_and_gives_back_what_came_meanwhile(chain):
    snapshot = chain.snapshot()
    chain.overlay(id="door", light="desk/right", leds="0-1", color="red", duration=10)
    assert (seen(chain), chain.snapshot(), ids(chain)) == ("zzzrrz", snapshot, ["door"])
    chain.send("desk/3", color="blue")
    chain.run(9.9)
    assert seen(chain) == "zzzrrz"
    chain.run(0.2)
    assert (seen(chain), ids(chain), chain.chain.reading.overlays, chain.loop.due_s()) == ("zzzbzz", [], 0, math.inf)


def test_the_highest_priority_shows_and_of_equals_the_newest(chain):
    chain.overlay(id="a", leds="0-3", color="red", priority=80)
    chain.overlay(id="b", leds="2-5", color="lime")
    chain.overlay(id="c", leds=[5, 3], color="blue")
    assert (seen(chain), chain.loop.due_s()) == ("rrrrgb", math.inf)
    chain.overlay(id="b", leds="2-5", color="lime")
    chain.overlay(id="a", clear=True)
    assert seen(chain) == "zzgggg"
    chain.overlay(clear=True)
    assert seen(chain) == "zzzzzz"


@pytest.mark.parametrize(("chip", "pwm"), [("ab-pl1515", (255, 255, 255)), ("sk6812-rgbw", (0, 0, 0, 255))])
def test_its_default_is_the_parts_white_at_full(chip, pwm):
    chain = Rig(chip=chip)
    chain.overlay(id="lamp")
    assert chain.shown(5) == (31, *pwm)


def test_a_gauge_fills_in_its_order_the_last_led_in_part(chain):
    chain.overlay(id="wash", leds="5-0", color="blue", value=42.5)
    assert seen(chain) == "zzzbbb"
    assert chain.leds.light()[3:, 2] == pytest.approx([0.55, 1, 1], abs=0.005)
    chain.overlay(id="wash", color="blue", value=50, background="red")
    assert seen(chain) == "bbbrrr"


def test_a_gauge_leaves_the_effect_beneath_its_rest_moving(chain):
    chain.send("desk", effect="color_loop")
    chain.overlay(id="wash", color="blue", value=50)
    movement = np.ptp(chain.run(2), axis=0).max(axis=1)
    assert (movement > 0).tolist() == [False] * 3 + [True] * 3


def test_a_countdown_runs_from_one_message():
    chain = Rig(fps=5)
    chain.overlay(id="tea", color="lime", value=0, transition=240, duration=240, **{"from": 100})
    for left in (6, 4, 2):
        assert chain.leds.light().sum() == pytest.approx(left, abs=0.02)
        chain.run(80)
    chain.run(1)
    assert (seen(chain), ids(chain), chain.loop.due_s()) == ("zzzzzz", [], math.inf)


def test_a_gauge_sets_out_from_where_it_stands_and_then_rests(chain):
    chain.overlay(id="level", color="red", value=100, transition=4)
    chain.run(2)
    chain.overlay(id="level", color="red", value=0, transition=2)
    assert chain.run(1)[-1].sum() == pytest.approx(1.5, abs=0.05)
    chain.run(2)
    assert chain.loop.due_s() == math.inf


@pytest.mark.parametrize(("value", "letters"), [(1, "gzzzzz"), (100, "rrrrrr")])
def test_a_gauge_takes_its_colour_from_a_palette_by_value(chain, value, letters):
    chain.overlay(id="co2", palette="traffic_light", value=value)
    assert seen(chain) == letters


@pytest.mark.parametrize("cleared", [False, True])
def test_it_fades_in_and_out_and_still_ends_on_time(chain, cleared):
    chain.overlay(id="a", transition=2, **{} if cleared else {"duration": 6})
    assert lightness(chain.run(1)[-1]) == pytest.approx(0.5, abs=0.01)
    chain.run(3)
    if cleared:
        chain.overlay(id="a", clear=True)
    assert lightness(chain.run(1)[-1]) == pytest.approx(0.5, abs=0.02)
    chain.run(1.05)
    assert (seen(chain), chain.loop.due_s()) == ("zzzzzz", math.inf)


def test_sending_the_same_overlay_again_changes_no_byte(chain):
    chain.overlay(id="a", color="red", transition=1)
    chain.run(2)
    chain.writes.clear()
    chain.overlay(id="a", color="red", transition=1)
    chain.run(2)
    assert chain.writes == []


def test_blink_is_lit_at_once_and_keeps_its_leds_awake(chain):
    chain.overlay(id="door", color="red", effect="blink")
    assert seen(chain) == "rrrrrr"
    chain.run(0.7)
    assert seen(chain) == "......"


def test_only_those_that_ask_show_on_a_sleeping_chain(chain):
    chain.overlay(id="bins", leds="0", color="lime")
    chain.overlay(id="smoke", leds="1", color="red", in_sleep=True)
    chain.sleep()
    assert (seen(chain), chain.chain.state.sleeping) == ("zrzzzz", True)
    chain.wake()
    assert seen(chain) == "grzzzz"


def test_it_lies_over_a_stream_under_a_flash_and_within_the_budget():
    chain = Rig(max_current_ma=50, unused="5")
    chain.chain.show_live(np.array([[0] * 6, [0] * 6, [255] * 6], np.uint8), chain.now)
    chain.overlay(id="a", leds="2-5", color="red")
    chain.send("desk/4", color="lime", flash=2)
    assert (seen(chain), chain.chain.reading.limited) == ("bbrrgz", True)
    assert chain.chain.reading.current_ma <= 50


def test_only_an_overlay_without_a_duration_survives_a_restart_or_a_stop(chain):
    chain.overlay(id="wash", leds="5-2", color_temp=2700, value=50, background="blue", transition=1)
    chain.run(2)
    before = chain.writes[-1]
    chain.overlay(id="door", color="red", duration=600)
    again = restarted(chain)
    assert (again.writes[-1], ids(again)) == (before, ["wash"])
    assert seen(restarted(chain, count=4)) == "zzbr"
    chain.chain.settle(chain.now)
    chain.loop.notify()
    chain.next_frame()
    assert chain.writes[-1] == before


def test_a_timed_overlay_carries_on_through_a_reload(chain):
    chain.overlay(id="door", color="red", duration=10)
    reloaded = restarted(chain, count=3, chip="sk9822")
    reloaded.chain.carry_on_from(chain.chain)
    reloaded.loop.notify()
    assert [reloaded.run(seconds)[-1].any() for seconds in (9, 2)] == [True, False]


def test_the_257th_is_refused_by_name_and_a_known_id_is_not(chain):
    for number in range(256):
        chain.post("chain/desk/overlay/set", {"id": number, "duration": 5})
    chain.overlay(id="7", color="red")
    chain.post("chain/desk/overlay/set", {"id": "late"})
    assert "overlay 'late' is refused: a chain has at most 256" in chain.errors[0]
    chain.now += 6
    chain.post("chain/desk/overlay/set", {"id": "late"})
    assert ids(chain) == ["7", "late"]


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        *((empty, "an overlay is an object") for empty in ("ON", {}, {"linkquality": 1})),
        ({"id": "a\x1b"}, "id must be one line"),
        ({"id": "a", "leds": "0-3", "light": "desk/left"}, "past the end of the light"),
        *(({"id": "a", "value": value}, "value must be") for value in ("unavailable", "nan", "inf", True)),
        ({"id": "a", "value": 1, "from": "unknown"}, "from must be"),
        ({"id": "a", "from": 10}, "give a value"),
        ({"id": "a", "priority": -1}, "priority must be"),
        ({"id": "a", "durration": 10}, "did you mean 'duration'"),
        ({"id": "a", "state": "OFF"}, "state has no place"),
        ({"id": "a", "palette": "embr"}, "did you mean 'ember'"),
        ({"id": None, "clear": True}, "clear takes an id"),
    ],
)
def test_a_bad_overlay_is_named_and_changes_nothing(message, cause):
    chain = Rig(segments=HALVES)
    chain.overlay(id="a", color="red")
    chain.publish("chain/desk/overlay/set", message)
    assert cause in chain.errors[0]
    assert (seen(chain), ids(chain)) == ("rrrrrr", ["a"])


def test_a_clear_also_ends_what_is_still_fading_out(chain):
    chain.overlay(color="red")
    chain.overlay(color="blue", transition=20)
    chain.run(1)
    chain.overlay(clear=True, transition=0)
    assert (seen(chain), chain.loop.due_s()) == ("zzzzzz", math.inf)


def test_a_replacement_fades_in_whatever_its_priority(chain):
    chain.overlay(color="red", priority=90)
    chain.overlay(color="blue", priority=10, transition=2)
    assert chain.run(1)[-1][0] == pytest.approx([0.5, 0, 0.5], abs=0.03)


@pytest.mark.parametrize(("reading", "held", "bar"), [(101.3, 100, "r"), ("250", 100, "r"), (-0.4, 0, "b")])
def test_a_gauge_holds_a_reading_that_overshoots_to_its_ends(chain, reading, held, bar):
    chain.overlay(color="red", background="blue", value=reading)
    assert (seen(chain), payloads.overlays(chain.chain)[0]["value"]) == (bar * 6, held)
    chain.overlay(value=50, transition=10, **{"from": reading})
    assert chain.chain.state.overlays["default"].from_value == held


def test_an_overlay_that_has_run_out_of_leds_leaves_the_list(chain):
    chain.overlay(id="gone", leds="4-5")
    chain.overlay(id="cut", leds="2-5", color="red")
    chain.overlay(id="timed", leds="3", duration=60)
    shorter = restarted(chain, count=3)
    assert (ids(shorter), seen(shorter)) == (["cut"], "zzr")
    shorter.chain.carry_on_from(chain.chain)
    assert ids(shorter) == ["cut"]
