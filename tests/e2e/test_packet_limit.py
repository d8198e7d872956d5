"""Mosquitto with a limit on the size of a message."""

import random

import pytest

from tests.e2e.test_faults import patched
from tests.support.process import ledchain
from tests.support.waiting import until

OPEN = "allow_anonymous true\n"
MANY = {"count": 1999, "led_lights": True}


def discovered(broker):
    """The unique ids on each retained discovery topic."""
    probe = broker.probe(prefix="", topics=[("homeassistant/#", 0), ("end", 0)])
    probe.send("end", "end")
    probe.expect("end", "end")
    del probe.latest["end"]
    return {
        topic: [part["unique_id"] for part in config["components"].values()] for topic, config in probe.latest.items()
    }


@pytest.mark.parametrize(
    ("protocol", "limit"), [("5", "max_packet_size"), ("3.1.1", "max_packet_size"), ("5", "message_size_limit")]
)
def test_discovery_of_2000_lights_is_split_and_keeps_its_topic_and_ids(bridges, broker, protocol, limit):
    mqtt = {"discovery": True, "protocol": protocol}
    bridges.start(MANY, mqtt=mqtt).stop()
    [(topic, unique_ids)] = discovered(broker).items()
    broker.restart(f"{OPEN}{limit} 200000")
    bridge = bridges.start(MANY, mqtt=mqtt)
    parts = discovered(broker)
    assert unique_ids[0] in parts[topic]
    assert sorted(unique_id for part in parts.values() for unique_id in part) == sorted(unique_ids)
    assert "left out" not in bridge.log
    bridge.stop()
    again = bridges.start(MANY, mqtt=mqtt)
    assert "WARNING" not in again.log
    assert discovered(broker) == parts
    again.stop()
    assert ledchain("forget", "test", "-c", again.config).returncode == 0
    assert discovered(broker) == {}


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_an_info_over_the_limit_is_named_and_the_lights_work(bridges, broker, protocol):
    broker.restart(OPEN + "max_packet_size 5000")
    bridge = bridges.start({"count": 200, "led_lights": True}, mqtt={"protocol": protocol})
    assert bridge.log.count("ledchain/test/info is left out") == 1
    probe = broker.probe()
    probe.send("light/desk/7/set", "ON")
    probe.expect("light/desk/7/state", state="ON")


def test_a_snapshot_over_the_limit_does_not_leave_an_old_one_standing(bridges, broker):
    broker.restart(OPEN + "max_packet_size 2000")
    bridge, probe, seeded = bridges.start({"count": 1000}), broker.probe(), random.Random(1)
    assert until(lambda: probe.latest.get("light/desk/snapshot"))
    for led in range(1000):
        probe.send(f"light/desk/{led}/set", {"color": "#" + seeded.randbytes(3).hex()})
    probe.expect("light/desk/snapshot", "")
    assert "light/desk/snapshot is left out" in bridge.log
    assert "lost" not in bridge.log


def test_the_reason_that_a_broker_gives_for_hanging_up_is_logged(bridges, broker):
    broker.restart(OPEN + "max_packet_size 4000")
    bridge = bridges.start(command=patched("L.mqtt.publisher.packet_bytes = lambda *_: 0"))
    bridges.reload(bridge, {"count": 100, "segments": [{"name": f"Step {led}", "leds": led} for led in range(100)]})
    bridge.expect_log("was lost (the broker said: Packet too large)")
