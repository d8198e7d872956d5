"""Chains that messages make, in the real process."""

import json
import uuid

import pytest

from tests.support.board import LoopbackBoard
from tests.support.process import ROOT, ledchain
from tests.support.waiting import until

ASLEEP, WHITE, RED = "a0000000", "ffffffff", "ff0000ff"


def ask(probe, topic="setup/set", **message):
    reply_id = uuid.uuid4().hex
    probe.send(topic, message | {"reply_id": reply_id})
    until(lambda: any(reply["reply_id"] == reply_id for reply in probe.heard("reply")))
    return next(reply for reply in probe.heard("reply") if reply["reply_id"] == reply_id)


def ids(probe, topic="info"):
    return [chain["id"] for chain in probe.latest[topic]["chains"]]


@pytest.fixture
def shelf(bridges):
    return {"name": "Shelf", "chip": "ab-pl1515", "count": 3, "device": str(bridges.spi.path), "refresh": 0}


def test_a_chain_is_made_changed_and_removed_and_keeps_its_picture_and_presets(bridges, probe, shelf):
    bridges.device("spidev0.1")
    bridge = bridges.start_for_setup()
    assert probe.expect("setup", chains=[], findings=[])["free_buses"] == [shelf["device"]]
    assert probe.expect("info", chains=[], remote_setup=True)
    assert "no chain yet" in ledchain("status", "-c", bridge.config).stdout

    assert ask(probe, chain=shelf)["id"] == "shelf"
    assert (ids(probe), ids(probe, "setup"), probe.latest["setup"]["free_buses"]) == (["shelf"], ["shelf"], [])
    assert probe.latest["info"]["chains"][0]["keep_picture"]
    probe.send("light/shelf/set", {"color": "red"})
    ask(probe, "chain/shelf/preset/set", save="Red")
    ask(probe, chain=shelf | {"id": "shelf", "name": "Rack", "count": 2})
    bridges.spi.expect(RED, RED)

    ask(probe, delete="shelf")
    assert (ids(probe), probe.latest["light/shelf/state"], bridges.spi.words()) == ([], "", [ASLEEP] * 2)
    ask(probe, chain=shelf)
    assert probe.latest["info"]["chains"][0]["presets"] == ["Red"]
    assert "offline" not in probe.heard("status")


def test_a_made_chain_outlives_a_kill_right_after_the_answer_and_starts_with_no_broker(bridges, broker, probe, shelf):
    bridge = bridges.start_for_setup()
    written = bridge.config.read_bytes()
    ask(probe, chain=shelf | {"power_on": "on"})
    bridge.kill()
    assert bridge.config.read_bytes() == written
    broker.stop()
    bridges.spi.path.write_bytes(b"")
    bridges.launch(remote_setup=True, flags=("--root", bridges.folder))
    bridges.spi.expect(WHITE, WHITE, WHITE)


def test_a_refusal_names_each_field_and_changes_nothing(bridges, probe, shelf):
    bridges.start_for_setup()
    reply = ask(probe, chain=shelf | {"count": 0, "supply": {"gpio": "x"}})
    assert [fault["key"] for fault in reply["faults"]] == ["count", "supply.gpio"]
    assert ask(probe, chain=shelf, dry_run=True) | {"reply_id": ""} == {"id": "shelf", "reply_id": ""}
    (bridges.folder / "state/test.chains.json.new").mkdir()  # as a full disk, it stops the write
    assert "cannot save" in ask(probe, chain=shelf)["error"]
    assert (ids(probe), bridges.spi.transfers(), list(bridges.folder.glob("state/*.chains.json"))) == ([], [], [])


def test_without_the_key_nothing_is_made_and_made_chains_wait(bridges, probe, shelf):
    desk = {"device": "simulated"}
    bridge = bridges.start_for_setup(desk)
    ask(probe, chain=shelf | {"power_on": "on"})
    bridges.reload(bridge, desk)
    assert "`remote_setup: true`" in ask(probe, delete="shelf")["error"]
    assert (ids(probe), probe.latest["setup"], bridges.spi.words()) == (["desk"], "", [ASLEEP] * 3)
    assert "remote_setup" not in probe.latest["info"]
    assert "do not run" in bridge.log
    bridges.reload(bridge, desk, remote_setup=True)
    bridges.spi.expect(WHITE, WHITE, WHITE)


def test_a_chain_moves_between_the_file_and_messages_with_all_that_it_has(bridges, probe, shelf):
    bridge = bridges.start_for_setup({"name": "Shelf"})
    probe.send("light/shelf/set", {"color": "red"})
    ask(probe, "chain/shelf/preset/set", save="Red")
    assert "can be changed only there" in ask(probe, chain=shelf | {"id": "shelf"})["error"]
    bridges.reload(bridge, remote_setup=True)
    ask(probe, chain=shelf)
    bridges.spi.expect(RED, RED, RED)
    assert probe.latest["info"]["chains"][0]["presets"] == ["Red"]

    bridges.reload(bridge, {"name": "Shelf", "count": 2}, remote_setup=True)
    probe.ping()
    assert "of the config" in probe.latest["setup"]["set_aside"]["shelf"]
    assert "Chain shelf is set aside" in bridge.log
    bridges.spi.expect(RED, RED)
    ask(probe, delete="shelf")
    assert (ids(probe), probe.latest["setup"]["findings"]) == (["shelf"], [])


def test_a_chain_whose_bus_is_gone_stops_no_other_and_is_back_with_the_bus(bridges, probe, shelf):
    bridge = bridges.start_for_setup()
    ask(probe, chain=shelf | {"power_on": "on"})
    ask(probe, chain=shelf | {"name": "Other", "device": "simulated"})
    bridge.stop()
    bridges.spi.path.unlink()
    (model := bridges.folder / "proc/device-tree/model").parent.mkdir(parents=True)
    model.write_text("Raspberry Pi 4 Model B")
    bridge = bridges.start_for_setup()
    probe.ping()
    set_aside, spi_off = probe.latest["setup"]["findings"]
    assert (ids(probe), "set aside" in set_aside["fact"], "dtparam=spi=on" in spi_off["fix"]) == (["other"], True, True)
    assert "Chain shelf is set aside" in ledchain("doctor", "-c", bridge.config, "--root", bridges.folder).stdout

    bridges.device("spidev0.0")
    ask(probe, identify=False)  # any request has the bridge look, as does its timer
    assert (ids(probe), probe.latest["setup"]["findings"]) == (["shelf", "other"], [])
    bridges.spi.expect(WHITE, WHITE, WHITE)


def test_the_boot_flash_of_a_pi_5_is_no_bus(bridges, probe, shelf):
    flash = bridges.device("spidev10.0")
    bridges.start_for_setup()
    assert "not an SPI bus" in ask(probe, chain=shelf | {"device": str(flash.path)})["error"]
    assert probe.latest["setup"]["buses"] == [shelf["device"]]


def test_a_finding_goes_when_it_is_put_right(bridges, probe, shelf):
    (model := bridges.folder / "proc/device-tree/model").parent.mkdir(parents=True)
    model.write_text("Raspberry Pi 4 Model B")
    bridge = bridges.start_for_setup()
    ask(probe, chain=shelf | {"chip": "ws2812b"})
    [finding] = probe.latest["setup"]["findings"]
    assert "core_freq_fixed=1" in finding["fix"]
    assert "To fix: Chain shelf: the core clock" in ledchain("status", "-c", bridge.config).stdout
    (bridges.folder / "boot").mkdir()
    (bridges.folder / "boot/config.txt").write_text("core_freq_fixed=1\n")
    bridges.reload(bridge, remote_setup=True)
    probe.expect("setup", findings=[])


@pytest.mark.parametrize("end", ["message", "time", "stop", "chain"])
def test_identify_lights_the_pattern_in_wire_order_and_leaves_nothing_lit(bridges, probe, shelf, end):
    bridge = bridges.start_for_setup()
    keys = {"device": shelf["device"], "chip": "ws2812b"}
    assert ask(probe, identify=keys, seconds=1 if end == "time" else 600)["count"] == 321
    first = bridges.spi.transfers()[0].data.strip(b"\0")
    bits = "".join(f"{byte:08b}" for byte in first)[1::4]
    assert int(bits[:96], 2).to_bytes(12).hex() == "180000001800000018020202"
    if end == "stop":
        bridge.stop()
    elif end != "time":
        ask(probe, **({"identify": False} if end == "message" else {"chain": shelf | keys}))
    until(lambda: not bridges.spi.decoded("ws2812b", 321).light().any())
    assert ids(probe) == (["shelf"] if end == "chain" else [])
    assert not [file for file in bridges.folder.glob("state/*.json") if "-identify-" in file.read_text()]


def test_identify_names_a_bus_that_is_taken_or_broken(bridges, probe, shelf):
    bridges.start_for_setup()
    keys = {"device": shelf["device"], "chip": "apa102"}
    bridges.spi.fail.touch()
    assert ask(probe, identify=keys)["faults"][0]["key"] == "device"
    bridges.spi.fail.unlink()
    ask(probe, chain=shelf)
    assert "same wire as the chain in the set-up of 'Shelf'" in ask(probe, identify=keys)["error"]


def test_identify_shares_a_boards_stream_with_its_chains(bridges, probe):
    bridges.start_for_setup()
    with LoopbackBoard(5) as board:
        keys = {"device": board.device, "chip": "ws2812b"}
        ask(probe, chain=keys | {"name": "Shelf", "count": 1, "power_on": "on"})
        ask(probe, identify=keys | {"start": 1, "count": 4})
        board.expect((255, 255, 255), (24, 0, 0), (0, 24, 0), (0, 0, 24), (2, 2, 2))
        ask(probe, identify=False)
        board.expect((255, 255, 255), *[(0, 0, 0)] * 4)


def test_check_and_power_off_know_the_made_chains_even_beside_a_bad_config(bridges, probe, shelf):
    bridge = bridges.start_for_setup()
    ask(probe, chain=shelf | {"device": "simulated", "supply": {"gpio": 17}})
    bridge.stop()
    assert "Chain shelf (Shelf): 3 × ab-pl1515" in ledchain("check", "-c", bridge.config).stdout
    assert ledchain("power-off", "-c", bridge.config).stdout == "GPIO17: off\n"
    bridge.config.write_text(json.dumps(json.loads(bridge.config.read_text()) | {"mqtt": {"port": "x"}}))
    result = ledchain("power-off", "-c", bridge.config)
    assert (result.returncode, result.stdout) == (0, "GPIO17: off\n")


def test_made_chains_under_another_bridge_id_are_named(bridges):
    (bridges.folder / "state").mkdir()
    (bridges.folder / "state/old.chains.json").write_text('{"version": 1, "chains": {"shelf": {}}}')
    assert "rename old.chains.json to test.chains.json" in bridges.start_for_setup().log


def test_a_damaged_file_is_kept_and_the_bridge_starts(bridges, probe, shelf):
    (bridges.folder / "state").mkdir()
    (bridges.folder / "state/test.chains.json").write_text(newer := '{"version": 2, "chains": {}}')
    assert "from a newer ledchain" in bridges.start_for_setup().log
    ask(probe, chain=shelf)
    assert (bridges.folder / "state/test.chains.json.unread-1").read_text() == newer


def test_the_acl_keeps_set_up_from_buttons(bridges, broker, shelf):
    logins = broker.logins(ledchain="a", homeassistant="b", button="c", remote="d")
    broker.restart(f"{logins}acl_file {ROOT / 'config/mosquitto.acl'}")
    bridges.start_for_setup(id="study", mqtt={"username": "ledchain", "password": "a"})
    home, button, remote = (
        broker.probe(prefix="ledchain/study/", login=login)
        for login in (("homeassistant", "b"), ("button", "c"), ("remote", "d"))
    )
    assert ask(home, chain=shelf | {"name": "Desk"})["id"] == "desk"
    for sender, color, word in ((button, "red", RED), (remote, "white", WHITE)):
        sender.send("setup/set", {"delete": "desk"})
        sender.send("light/desk/set", {"color": color})
        bridges.spi.expect(word, word, word)
    assert ids(home) == ["desk"]


def test_a_command_to_a_bridge_with_no_chain_says_how_to_get_one(bridges, probe):
    bridges.start_for_setup()
    assert "add one under Configure" in ask(probe, "light/desk/set", state="ON")["error"]


def test_a_bus_that_comes_late_brings_its_buffer_size(bridges, probe, shelf):
    bridges.spi.path.unlink()
    bridges.start_for_setup()
    bridges.bufsiz.write_text("65536\n")
    bridges.device("spidev0.0")
    assert ask(probe, chain=shelf | {"chip": "ws2812b", "count": 500}).get("id") == "shelf"


def test_a_chain_that_is_set_aside_keeps_its_picture_and_presets_from_the_one_that_took_its_bus(bridges, probe, shelf):
    bridge = bridges.start_for_setup()
    ask(probe, chain=shelf)
    probe.send("light/shelf/set", {"color": "red"})
    ask(probe, "chain/shelf/preset/set", save="Red")
    bridges.reload(bridge, {}, remote_setup=True)
    ask(probe, chain=shelf | {"id": "shelf", "device": "simulated"})
    assert [chain.get("presets", []) for chain in probe.latest["info"]["chains"]] == [[], ["Red"]]
    ask(probe, "light/desk/set", color="white")
    ask(probe, chain=shelf | {"id": "shelf", "device": str(bridges.device("spidev1.0").path)})
    bridges.reload(bridge, {"device": str(bridges.folder / "dev/spidev1.0")}, remote_setup=True)
    bridges.reload(bridge, remote_setup=True)
    probe.ping()
    assert probe.latest["light/shelf/state"]["color"] == {"r": 255, "g": 0, "b": 0}


def test_removed_chains_do_not_pile_up_in_the_state_file(bridges, probe, shelf):
    bridge = bridges.start_for_setup({"device": "simulated"})
    for chain_id in "abcdeaf":
        ask(probe, chain=shelf | {"id": chain_id, "device": "simulated", "count": 10_000})
        ask(probe, delete=chain_id)
    bridge.stop()
    assert json.loads((bridges.folder / "state/test.json").read_text())["chains"].keys() == {"desk", *"cdeaf"}
