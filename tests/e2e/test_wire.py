"""From a message on a real Mosquitto to the bytes that the real spidev extension writes."""

from tests.support.waiting import until

ASLEEP, WHITE, RED = "a0000000", "ffffffff", "ff0000ff"


def test_a_command_comes_out_as_the_right_bytes_after_the_wake_word(bridges, probe):
    bridges.start()
    probe.send("light/desk/1/set", {"color": "red", "brightness": 128})
    bridges.spi.expect(ASLEEP, "e60000f5", ASLEEP)
    _, wake, frame = bridges.spi.transfers()
    assert wake.data == bytes.fromhex("00000000 a0000000 e0000000 a0000000 0000000000")
    assert frame.data == bytes.fromhex("00000000 a0000000 e60000f5 a0000000 0000000000")
    assert frame.start_s - wake.end_s >= 0.001
    assert frame.speed_hz == 4_000_000
    probe.expect("chain/desk/state", available=True, sleeping=False, leds_asleep=2, limited=False)


def test_3000_clocked_leds_work_with_a_4096_byte_buffer(bridges, probe):
    bridges.start({"count": 3000})
    probe.send("light/desk/set", "ON")
    until(lambda: bridges.spi.decoded("ab-pl1515", 3001).modes() == ["lit"] * 3000 + ["asleep"])
    assert max(len(transfer.data) for transfer in bridges.spi.transfers()) == 4096


def test_600_one_wire_leds_are_refused_until_bufsiz_is_raised(bridges, probe):
    chain = {"chip": "ilpl-k501", "count": 600}
    refused = bridges.launch(chain)
    assert refused.wait() == 2
    assert "spidev.bufsiz=65536" in refused.log
    bridges.bufsiz.write_text("65536\n")
    bridges.start(chain)
    probe.send("light/desk/599/set", {"color": "red"})
    until(lambda: bridges.spi.decoded("ilpl-k501", 600).pwm[599].tolist() == [255, 0, 0])
    assert {(len(transfer.data), transfer.speed_hz) for transfer in bridges.spi.transfers()} == {(7440, 3_200_000)}


def test_a_slow_write_holds_up_neither_mqtt_nor_another_chain_and_loses_nothing(bridges, probe):
    shelf = bridges.device("spidev1.0")
    bridges.start({}, {"name": "Shelf", "count": 1, "device": str(shelf.path)})
    bridges.spi.expect(ASLEEP, ASLEEP, ASLEEP)
    bridges.spi.hold.touch()
    probe.send("light/desk/0/set", "ON")
    until(bridges.spi.held.exists)
    probe.send("light/desk/2/set", {"color": "red"})
    probe.send("light/shelf/set", "ON")
    shelf.expect(WHITE)
    probe.expect("light/desk/state", state="ON")
    bridges.spi.hold.unlink()
    bridges.spi.expect(WHITE, ASLEEP, RED)


def test_after_kill_9_the_status_is_offline_and_a_restart_shows_the_same_bytes(bridges, broker, probe):
    bridge = bridges.start()
    probe.send("light/desk/2/set", {"color": "red"})
    bridges.spi.expect(ASLEEP, ASLEEP, RED)
    until((bridges.folder / "state/test.json").exists)
    bridge.kill()
    broker.probe().expect("status", "offline")
    broker.stop()
    bridges.spi.path.write_bytes(b"")
    bridges.launch()
    bridges.spi.expect(ASLEEP, ASLEEP, RED)
    assert bridges.spi.decoded("ab-pl1515", 3).modes() == ["asleep", "asleep", "lit"]


def test_sigterm_is_clean_and_on_exit_off_keeps_the_state(bridges, probe):
    bridge = bridges.start({"on_exit": "off"})
    probe.send("light/desk/0/set", "ON")
    bridges.spi.expect(WHITE, ASLEEP, ASLEEP)
    assert bridge.stop() == 0
    assert bridges.spi.words() == [ASLEEP] * 3
    probe.expect("status", "offline")
    assert "WARNING" not in bridge.log
    bridge = bridges.start()
    assert bridge.stop() == 0
    assert bridges.spi.words() == [WHITE, ASLEEP, ASLEEP]


def test_power_on_switches_but_colours_are_remembered(bridges, probe):
    bridge = bridges.start()
    probe.send("light/desk/0/set", {"color": "red"})
    probe.ping()
    for power_on, words in [("off", [ASLEEP] * 3), ("on", [RED, WHITE, WHITE])]:
        bridge.stop()
        bridges.spi.path.write_bytes(b"")
        bridge = bridges.start({"power_on": power_on, "transition": 3600})
        bridges.spi.expect(*words)
        assert len(bridges.spi.transfers()) <= 2


def test_a_fade_publishes_its_target_once_and_ends_in_sleep(bridges, probe):
    bridges.start({"power_on": "on"})
    probe.expect("chain/desk/state", available=True, leds_asleep=0)
    probe.expect("light/desk/state", state="ON")
    probe.send("light/desk/set", {"state": "OFF", "transition": 1})
    probe.expect("chain/desk/state", leds_asleep=3)
    assert bridges.spi.words() == [ASLEEP] * 3
    assert len(bridges.spi.transfers()) > 3
    assert [state["state"] for state in probe.heard("light/desk/state")] == ["ON", "OFF"]
