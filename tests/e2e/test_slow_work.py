"""Nothing slow holds up the bridge. How quickly it answers is the benchmark's to say."""

import json
import signal
import socket

import pytest

from tests.support.broker import free_port
from tests.support.children import children_of, has_ended, readings
from tests.support.waiting import until

ASLEEP, RED, WHITE = "a0000000", "ff0000ff", "ffffffff"
EFFECTS = """
from ledchain.effects import effect

@effect
def stuck(leds, t):
    while t.max() > 0.5: pass
    return leds.x * 0 + 1

@effect
def steady(leds, t):
    return leds.x * 0 + 1
"""


@pytest.fixture
def effects(tmp_path):
    (folder := tmp_path / "effects").mkdir()
    (folder / "mine.py").write_text(EFFECTS)
    return folder


def guests(bridge):
    return children_of(bridge.process.pid)


def have_ended(processes):
    return all(map(has_ended, processes))


def test_an_effect_that_hangs_darkens_only_its_own_leds_and_leaves_no_process_at_work(bridges, probe, effects):
    bridge = bridges.start(effects_dir=str(effects))
    probe.send("light/desk/0/set", {"effect": "stuck"})
    probe.send("light/desk/1/set", {"effect": "steady"})
    until(lambda: len(guests(bridge)) > 1)
    probe.send("light/desk/2/set", {"color": "red"})
    probe.send("chain/desk/watch/set", {"previews": True})
    bridge.expect_log("mine.py:4: effect stuck is dark: it did not finish")
    bridges.spi.expect("e0000000", WHITE, RED)
    assert {"stuck", "steady"} < probe.expect("chain/desk/previews")["effects"].keys()
    probe.send("light/desk/1/set", "OFF")
    until(lambda: not any(readings(guests(bridge), lambda guest: guest.cpu_percent(0.1))))
    left = guests(bridge)
    assert bridge.stop() == 0
    until(lambda: have_ended(left))


def test_a_hung_effect_does_not_outlive_a_bridge_that_is_killed(bridges, probe, effects):
    bridge = bridges.start(effects_dir=str(effects))
    probe.send("light/desk/0/set", {"effect": "stuck"})
    until(lambda: any(readings(guests(bridge), lambda guest: guest.cpu_times().user > 1)) or "is dark" in bridge.log)
    left = guests(bridge)
    bridge.kill()
    until(lambda: have_ended(left))


def test_it_starts_and_reloads_without_a_file_that_never_loads(bridges, probe, effects):
    (effects / "asleep.py").write_text("import time\ntime.sleep(1000)")
    bridge = bridges.start(effects_dir=str(effects))
    bridges.reload(bridge, effects_dir=str(effects))
    assert bridge.log.count("asleep.py:1: cannot load its effects: it did not finish in 4 s") == 2
    probe.send("light/desk/set", {"effect": "steady"})
    bridges.spi.expect(WHITE, WHITE, WHITE)


def test_an_effect_is_back_with_its_folder(bridges, probe, effects):
    bridge = bridges.start(effects_dir=str(effects))
    probe.send("light/desk/set", {"effect": "steady"})
    probe.expect("light/desk/state", effect="steady")
    bridge.stop()
    bridge = bridges.start(effects_dir="missing")
    probe.send("light/desk/set", {"brightness": 9})
    probe.expect("light/desk/state", effect="off", brightness=9)
    bridge.stop()
    bridges.start(effects_dir=str(effects))
    probe.expect("light/desk/state", effect="steady", brightness=9)


def test_no_message_meets_a_half_applied_config(bridges, probe):
    def chains(name):
        return {}, {"name": name, "device": "simulated", "ddp": {"port": free_port(socket.SOCK_DGRAM)}}

    bridge = bridges.start(*chains("Shelf 0"))
    for turn in range(1, 6):
        bridges.write_config(*chains(f"Shelf {turn}"), file=bridge.config)
        bridge.process.send_signal(signal.SIGHUP)
        while bridge.log.count("Reloaded") < turn:
            probe.send("chain/desk/segment/set", {"name": "Made", "leds": len(probe.messages) % 3})
            probe.ping()
    until(lambda: [chain["id"] for chain in probe.latest["info"]["chains"]] == ["desk", "shelf_5"])
    assert (bridge.process.poll(), probe.heard("error")) == (None, [])


def test_saving_a_preset_or_a_segment_publishes_only_what_changed(bridges, probe):
    def published_for(kind, **message):
        probe.messages.clear()
        probe.send(f"chain/desk/{kind}/set", message | {"reply_id": "done"})
        until(lambda: probe.heard("reply"))
        return {topic for topic, _ in probe.messages if not topic.endswith(("/set", "/leds"))} - {"reply"}

    bridges.start({"count": 500, "led_lights": True})
    probe.expect("chain/desk/state", available=True)
    probe.ping()
    assert published_for("preset", save="A") - {"chain/desk/state"} == {"info", "chain/desk/presets"}
    made = {"info", "light/desk/b/state", "light/desk/b/snapshot"}
    assert published_for("segment", name="B", leds="1-2") == published_for("segment", delete="b") == made


def test_a_ping_overtakes_a_large_scene_and_commands_keep_their_order(bridges, probe):
    bridges.start({"count": 1990, "segments": [{"name": f"s{n}", "leds": n} for n in range(1990)]})
    probe.send("light/desk/s0/set", {"color": "red", "reply_id": "red"})
    probe.expect("reply", reply_id="red")
    scene = [{"light": f"desk/s{n}", "snapshot": probe.latest["light/desk/s0/snapshot"]} for n in range(1990)]
    probe.messages.clear()
    probe.send("batch/set", {"commands": scene, "reply_id": "scene"})
    probe.send("light/desk/s7/set", {"state": "OFF", "reply_id": "after"})
    probe.send("ping/set", {"reply_id": "ping"})
    until(lambda: len(probe.heard("reply")) == 3)
    assert [reply["reply_id"] for reply in probe.heard("reply")] == ["ping", "scene", "after"]
    assert [probe.latest[f"light/desk/s{n}/state"]["state"] for n in (7, 1989)] == ["OFF", "ON"]


def test_a_flood_behind_slow_work_is_not_dropped(bridges, probe):
    bridges.start()
    for number in range(12):
        probe.send("light/desk/set", json.dumps({"brightness": number + 1, "reply_id": str(number)}).ljust(1_000_000))
    until(lambda: len(probe.heard("reply")) == 12)
    assert [reply["light"]["brightness"] for reply in probe.heard("reply")] == list(range(1, 13))
