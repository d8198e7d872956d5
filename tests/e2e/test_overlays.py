from tests.support.process import ledchain
from tests.support.waiting import until

ASLEEP, RED = "a0000000", "ff0000ff"


def test_notify_lists_its_overlay_and_clears_it(bridges, probe):
    bridge = bridges.start()
    gauge = ["notify", "desk", "-c", bridge.config, "--name", "wash"]
    assert ledchain(*gauge, "--leds", "2-1", "--value", 50, "--color", "red").stdout == "desk: wash shown\n"
    bridges.spi.expect(ASLEEP, ASLEEP, RED)
    until(lambda: '"id":"wash","leds":"2-1"' in probe.latest["chain/desk/overlays"])
    assert ledchain(*gauge, "--clear").returncode == 0
    probe.expect("chain/desk/overlays", "[]")
    ledchain("notify", "desk", "-c", bridge.config, "--duration", 1)
    until(lambda: any("blink" in listed for listed in probe.heard("chain/desk/overlays")))
    probe.expect("chain/desk/overlays", "[]")


def test_a_timed_overlay_ends_with_the_broker_gone(bridges, broker, probe):
    bridges.start()
    probe.send("chain/desk/overlay/set", {"id": "door", "color": "red", "duration": 2})
    until(lambda: any(bytes.fromhex(RED) in transfer.data for transfer in bridges.spi.transfers()))
    broker.stop()
    bridges.spi.expect(*[ASLEEP] * 3)


def test_an_own_effect_is_offered_after_a_reload_and_runs_after_a_restart(bridges, probe, tmp_path):
    bridge = bridges.start(effects_dir="effects")
    bridge.expect_log("Cannot read effects_dir")
    (tmp_path / "effects").mkdir()
    source = "from ledchain.effects import effect\n@effect\ndef last(leds, t):\n    return leds.led == 2\n"
    (tmp_path / "effects/last.py").write_text(source)
    bridges.reload(bridge, effects_dir="effects")
    until(lambda: "last" in probe.latest["info"]["effects"])
    probe.send("light/desk/set", {"effect": "last", "color": "red"})
    probe.expect("light/desk/state", effect="last")
    bridge.stop()
    bridges.spi.path.write_bytes(b"")
    bridges.start(effects_dir="effects")
    bridges.spi.expect("e0000000", "e0000000", RED)
