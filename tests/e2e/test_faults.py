"""Faults, against real processes."""

import json
import random
import resource
import socket
import sys
from pathlib import Path

import pytest

from ledchain.storage import state_format
from tests.support.process import Device
from tests.support.waiting import DEADLINE_S, until

ASLEEP, WHITE, RED = "a0000000", "ffffffff", "ff0000ff"


def keeps_moving(device):
    count = len(device.transfers())
    until(lambda: len(device.transfers()) > count + 20)


def descriptors(bridge):
    return len(list(Path(f"/proc/{bridge.process.pid}/fd").iterdir()))


def test_effects_run_while_the_broker_is_down_at_start_and_the_log_says_so_once(bridges, broker, probe):
    first = bridges.start()
    probe.send("light/desk/set", {"effect": "rainbow"})
    probe.ping()
    first.stop()
    broker.stop()
    bridge = bridges.launch()
    bridge.expect_log("cannot be reached")
    for _ in range(10):
        keeps_moving(bridges.spi)
    broker.start()
    broker.probe().expect("light/desk/state", effect="rainbow")
    assert bridge.log.count("WARNING") == 1


@pytest.mark.parametrize("fault", ["restart", "silence"])
def test_a_broker_that_goes_away_is_logged_once_and_leaks_nothing(bridges, broker, probe, fault):
    bridge = bridges.start(mqtt={"keepalive": 2})
    probe.send("light/desk/set", {"effect": "rainbow"})
    until((bridges.folder / "state/test.json").exists)
    before = descriptors(bridge)
    broker.stop() if fault == "restart" else broker.freeze()
    bridge.expect_log("was lost")
    for _ in range(20):
        keeps_moving(bridges.spi)
    broker.start() if fault == "restart" else broker.thaw()
    bridge.expect_log("Connected to", times=2)
    late = broker.probe()
    late.ping()
    late.expect("status", "online")
    until(lambda: descriptors(bridge) <= before)
    assert (bridge.log.count("WARNING"), bridge.log.count("ERROR")) == (1, 0)


def test_a_stray_offline_is_put_right(bridges, probe):
    bridges.start()
    probe.send("status", "offline", retain=True)
    until(lambda: probe.heard("status")[-2:] == ["offline", "online"])


def test_sigterm_is_clean_while_the_broker_is_silent(bridges, broker):
    connected = bridges.start()
    broker.freeze()
    assert connected.stop() == 0
    connecting = bridges.launch()
    connecting.expect_log("Chain desk")
    assert connecting.stop() == 0


def test_a_failing_chain_recovers_with_the_wake_sequence_while_the_other_carries_on(bridges, probe):
    shelf = bridges.device("spidev1.0")
    bridges.start({"count": 1, "power_on": "on"}, {"name": "Shelf", "count": 1, "device": str(shelf.path)})
    bridges.spi.expect(WHITE)
    bridges.spi.fail.touch()
    probe.send("light/desk/set", {"color": "blue"})
    probe.expect("chain/desk/state", available=False)
    probe.send("batch/set", [{"light": light, "color": "red"} for light in ("desk", "shelf")])
    shelf.expect(RED)
    bridges.spi.fail.unlink()
    probe.expect("chain/desk/state", available=True)
    assert [transfer.data[4:8].hex() for transfer in bridges.spi.transfers()[-2:]] == ["e0000000", RED]


def test_a_device_that_appears_later_is_taken_up(bridges, probe):
    late = Device(bridges.folder / "spidev5.0")
    bridge = bridges.start({"count": 1, "device": str(late.path)})
    probe.expect("chain/desk/state", available=False)
    probe.send("light/desk/set", {"color": "red"})
    assert "does not exist. To fix it" in bridge.log
    late.path.touch()
    late.expect(RED)
    probe.expect("chain/desk/state", available=True)


def patched(code):
    """The command for a bridge with this code run first."""
    return [sys.executable, "-c", f"import ledchain.cli, ledchain.app, ledchain as L\n{code}\nL.cli.main()"]


def test_the_state_file_opens_after_kill_9_at_any_moment(bridges, probe):
    seeded, file = random.Random(5), bridges.folder / "state/test.json"
    for _ in range(6):
        before = file.stat().st_mtime_ns if file.exists() else 0
        # Writing without a pause, so that most kills land in a write.
        bridge = bridges.start({"count": 2000}, command=patched("L.storage.store.WRITE_DELAY_S = 0"))

        def traffic(before=before):
            probe.send(f"light/desk/{seeded.randrange(2000)}/set", {"brightness": seeded.randrange(1, 256)})
            return file.exists() and file.stat().st_mtime_ns > before and seeded.random() < 0.1

        until(traffic)
        bridge.kill()
        assert len(state_format.parse(file.read_bytes())["desk"]["on"]) == 2000


def test_a_damaged_state_file_is_kept_aside(bridges):
    (bridges.folder / "state").mkdir()
    (bridges.folder / "state/test.json").write_text("{broken")
    assert "kept as test.json.unread-1" in bridges.start().log
    assert (bridges.folder / "state/test.json.unread-1").read_text() == "{broken"


@pytest.mark.parametrize("disk", ["full", "unwritable"])
def test_a_disk_that_takes_nothing_gives_one_warning_and_the_lights_work(bridges, probe, disk):
    if disk == "full":
        (bridges.folder / "state").mkdir()
        (bridges.folder / "state/test.json.new").symlink_to("/dev/full")
    else:
        (bridges.folder / "state").touch()  # unlike a missing permission, this stops root too
    bridge = bridges.start({"count": 1})
    bridge.expect_log("Cannot save")
    probe.send("light/desk/set", {"color": "red"})
    bridges.spi.expect(RED)
    assert bridge.stop() == 0
    assert bridge.log.count("WARNING") == 1


@pytest.mark.parametrize(
    ("device", "top", "said"),
    [
        ("spidev0.1", {"id": "other"}, "is in use by another ledchain"),
        ("spidev1.0", {}, "already running on this machine"),
        ("spidev1.0", {"state_dir": "elsewhere"}, "another bridge already answers under ledchain/test/"),
    ],
)
def test_a_second_bridge_on_the_same_bus_or_id_leaves_with_a_message(bridges, probe, device, top, said):
    first = bridges.start()
    probe.expect("chain/desk/state", available=True)
    second = bridges.launch({"name": "Shelf", "device": str(bridges.device(device).path)}, **top)
    assert second.wait() == 3
    assert said in second.log
    probe.ping()
    probe.expect("status", "online")
    probe.expect("light/desk/state", state="OFF")
    assert "WARNING" not in first.log


def test_oversized_input_and_floods_are_refused_under_a_memory_cap(bridges, probe):
    bridge = bridges.start({"count": 1})
    until((bridges.folder / "state/test.json").exists)
    status = Path(f"/proc/{bridge.process.pid}/status").read_text()
    cap = int(status.split("VmData:")[1].split()[0]) * 1024 + 64 * 2**20
    resource.prlimit(bridge.process.pid, resource.RLIMIT_DATA, (cap, cap))
    sender = bridges.broker.probe(topics="nothing")
    probe.client.unsubscribe("#")
    probe.client.subscribe([(probe.prefix + topic, 0) for topic in ("error", "reply")])
    probe.ping()
    sender.send("light/desk/set", b" " * (80 * 2**20))
    sender.send("light/desk/set", b" " * (2**20 + 1))
    sender.send("batch/set", "[" + "[]," * 340_000 + "[]]")
    sender.send("chain/desk/pixels/set", json.dumps({"colors": ["red"] * 100_000}))
    for n in range(10_000):
        sender.client.publish(sender.prefix + "light/desk/set", f'{{"brightness": {n % 500}, "reply_id": "{n}"}}')
    sender.send("light/desk/set", {"color": "red", "brightness": 255})
    bridges.spi.expect(RED)
    probe.ping()
    errors = [error["message"] for error in probe.heard("error")]
    assert len(errors) < 500
    assert "over the limit of 1 MiB" in bridge.log
    assert "1 to 10000 entries, not 100000" in bridge.log
    assert (bridge.stop(), "lost" in bridge.log) == (0, False)


@pytest.mark.parametrize(
    "part", ["chain.Chain.render", "chain.Chain.apply", "storage.store.Store.keep", "mqtt.payloads.light_state"]
)
def test_a_part_that_dies_takes_the_process_down_and_offline(bridges, probe, part):
    trigger = bridges.folder / "trigger"
    code = (
        f"import os\nreal = L.{part}\n"
        f"L.{part} = lambda *a, **k: 1 / 0 if os.path.exists({str(trigger)!r}) else real(*a, **k)"
    )
    bridge = bridges.start(command=patched(code))
    probe.expect("status", "online")
    trigger.touch()
    probe.send("light/desk/set", "ON")
    assert bridge.wait() == 1
    assert "ZeroDivisionError" in bridge.log
    probe.expect("status", "offline")


def test_systemd_hears_ready_without_a_broker_and_no_watchdog_while_a_write_hangs(bridges, broker):
    broker.stop()
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(DEADLINE_S)
        bridges.environment |= {"NOTIFY_SOCKET": "@" + systemd.getsockname()[1:].decode(), "WATCHDOG_USEC": "150000"}
        bridges.launch({"refresh": 0.05})
        assert [systemd.recv(99), systemd.recv(99)] == [b"READY=1", b"WATCHDOG=1"]
        bridges.spi.hold.touch()
        until(bridges.spi.held.exists)
        systemd.settimeout(1)
        with pytest.raises(TimeoutError):
            [systemd.recv(99) for _ in range(200)]
        bridges.spi.hold.unlink()
        systemd.settimeout(DEADLINE_S)
        assert systemd.recv(99) == b"WATCHDOG=1"
