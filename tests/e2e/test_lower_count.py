"""A restart with a lower `count`."""

import json

import pytest

from tests.e2e.test_supply import levels, supplied
from tests.support.waiting import until

LIT = {"power_on": "on", "count": 5}


def expect_lit(bridges, leds, chip="ab-pl1515", wired=5):
    def lit():
        return [led for led, mode in enumerate(bridges.spi.decoded(chip, wired).modes()) if mode == "lit"]

    until(lambda: lit() == list(range(leds)), lit)


def light_and_stop(bridges, chip="ab-pl1515", count=5, **keys):
    bridge = bridges.start(LIT | {"chip": chip, "count": count, **keys})
    expect_lit(bridges, count, chip, count)
    bridge.stop()


@pytest.mark.parametrize("chip", ["ab-pl1515", "sk9822", "ws2812b", "sk6812-rgbw", "ws2801"])
def test_the_leds_past_it_are_darkened_once(bridges, chip):
    light_and_stop(bridges, chip)
    longest, seen = len(bridges.spi.last()), len(bridges.spi.transfers())
    for _ in range(2):
        bridge = bridges.start({"chip": chip, "count": 2})
        expect_lit(bridges, 2, chip)
        bridge.stop()
    assert [len(transfer.data) for transfer in bridges.spi.transfers()[seen:]].count(longest) == 1
    assert bridges.spi.decoded(chip, 5).modes()[2:] == ["asleep" if chip == "ab-pl1515" else "dark"] * 3


def test_a_kill_right_after_the_chain_grew_does_not_hide_them(bridges):
    bridges.start({"count": 2}).stop()
    bridge = bridges.launch(LIT)
    expect_lit(bridges, 5)
    bridge.kill()
    bridges.start(LIT | {"count": 2})
    expect_lit(bridges, 2)


def test_they_are_darkened_under_a_new_name_too(bridges):
    light_and_stop(bridges)
    bridges.start(LIT | {"name": "Bench", "count": 2})
    expect_lit(bridges, 2)


@pytest.mark.parametrize("driven", [None, [5], {"bus": "many"}])
def test_a_file_that_names_no_bus_goes_by_the_chains_length(bridges, driven):
    light_and_stop(bridges)
    file = bridges.folder / "state/test.json"
    stored = json.loads(file.read_text())
    assert stored["version"] == 2
    file.write_text(json.dumps({"version": 2, "chains": stored["chains"]} | ({"driven": driven} if driven else {})))
    bridges.start({"count": 2})
    expect_lit(bridges, 2)


def test_they_are_remembered_through_a_run_that_could_send_nothing(bridges):
    light_and_stop(bridges)
    bridges.spi.fail.touch()
    bridge = bridges.start({"count": 2})
    bridge.expect_log("Retrying")
    bridge.stop()
    bridges.spi.fail.unlink()
    bridges.start({"count": 2})
    expect_lit(bridges, 2)


def test_a_frame_that_cannot_be_split_reaches_as_far_as_it_can_and_the_log_names_the_rest(bridges):
    bridges.bufsiz.write_text("65536\n")
    light_and_stop(bridges, "ws2812b", 400)
    bridges.bufsiz.write_text("4096\n")
    bridge = bridges.start({"chip": "ws2812b", "count": 2})
    expect_lit(bridges, 2, "ws2812b", 321)
    assert "LEDs 321 to 399" in bridge.log


def test_a_supply_is_not_switched_on_for_them_and_its_first_frame_covers_them(bridges, probe):
    line = bridges.device("gpiochip0")
    light_and_stop(bridges, **supplied(line))
    seen = len(bridges.spi.transfers())
    bridges.start(supplied(line) | {"count": 2, "power_on": "off"})
    until(lambda: levels(line) == [1, 0])
    assert len(bridges.spi.transfers()) == seen
    probe.send("light/desk/set", "ON")
    expect_lit(bridges, 2)
