"""SIGHUP."""

import pytest

from tests.support.waiting import until

ASLEEP, WHITE = "a0000000", "ffffffff"


@pytest.mark.parametrize(
    "change", [{"segments": [{"name": "Left", "leds": "0-1"}]}, {"name": "Bench"}, {"speed_hz": 2_000_000}]
)
def test_a_changed_config_is_taken_without_a_blink(bridges, probe, change):
    bridge = bridges.start()
    probe.send("light/desk/set", "ON")
    bridges.spi.expect(WHITE, WHITE, WHITE)
    seen = len(bridges.spi.transfers())
    bridges.reload(bridge, change)
    until(lambda: len(bridges.spi.transfers()) > seen)
    probe.expect("light/bench/state" if "name" in change else "light/desk/state", state="ON")
    assert len({transfer.data for transfer in bridges.spi.transfers()[seen - 1 :]}) == 1
    assert "offline" not in probe.heard("status")


def test_lights_come_and_go_and_leds_that_leave_are_turned_off(bridges, probe):
    bridge = bridges.start({"power_on": "on", "led_lights": "2"})
    bridges.spi.expect(WHITE, WHITE, WHITE)
    bridges.reload(bridge, {"count": 2, "led_lights": "0"})
    probe.expect("light/desk/2/state", "")
    probe.expect("light/desk/0/state", state="ON")
    assert bridges.spi.decoded("ab-pl1515", 3).modes() == ["lit", "lit", "asleep"]


def test_a_fade_carries_on_through_a_reload_and_a_stop_ends_it_at_its_target(bridges, probe):
    bridge = bridges.start()
    probe.send("light/desk/set", {"transition": 86400})
    bridges.spi.expect(*["e1010101"] * 3)
    seen = len(bridges.spi.transfers())
    bridges.reload(bridge, {"led_lights": True, "count": 4})
    probe.expect("light/desk/0/state", state="ON")
    until(lambda: len(bridges.spi.transfers()) > seen)
    assert bridges.spi.words() == ["e1010101"] * 3 + [ASLEEP]
    bridge.stop()
    assert bridges.spi.words() == [WHITE] * 3 + [ASLEEP]


def test_a_new_base_topic_moves_the_bridge(bridges, broker, probe):
    bridge = bridges.start()
    bridges.reload(bridge, mqtt={"base_topic": "home/leds"})
    broker.probe(prefix="home/leds/test/").expect("status", "online")
    probe.expect("status", "offline")
    assert "ledchain forget test --base-topic ledchain" in bridge.log


@pytest.mark.parametrize(
    ("chain", "top", "said"), [({"chip": "x"}, {}, "not a known chip"), ({}, {"id": "b"}, "restart")]
)
def test_a_bad_config_is_reported_and_the_old_one_stays(bridges, probe, chain, top, said):
    bridge = bridges.start()
    bridges.reload(bridge, chain | {"count": 1}, **top)
    assert said in bridge.log
    probe.send("light/desk/2/set", "ON")
    bridges.spi.expect(ASLEEP, ASLEEP, WHITE)
