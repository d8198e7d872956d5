"""The image that scripts/test-app has built, with the mounts and the hosts file that the Supervisor gives an app."""

import json
import os
import socket
import struct
from pathlib import Path

import psutil
import pytest

from tests.support.board import LoopbackBoard
from tests.support.process import Device
from tests.support.supervisor import AppProcess, Supervisor, make_chain
from tests.support.waiting import until

LOGIN = {"username": "addons", "password": "from-the-supervisor"}
LIT = ["ffffffff"] * 3


class Container:
    """Each start has the same /data and /config, and can keep nothing else."""

    def __init__(self, folder, shim):
        self.folder, self.app = folder, None
        self._image = json.loads(Path(os.environ["APP_IMAGE_JSON"]).read_text())["OCIv1"]["config"]
        self._mounts = {"/data": folder / "data", "/config": folder / "config", "/run/shim.so": shim}
        (folder / "data").mkdir()
        (folder / "config").mkdir()
        (folder / "data/options.json").write_text("{}")
        self.add_file("/etc/hosts", "127.0.0.1 localhost supervisor core-mosquitto\n")

    def add_file(self, path, text=""):
        self._mounts[path] = file = self.folder / Path(path).name
        file.write_text(text)
        return file

    def start(self, hostname="local-ledchain"):
        command = ["bwrap", "--die-with-parent", "--unshare-pid", "--unshare-uts", "--hostname", hostname]
        command += ["--bind", os.environ["APP_IMAGE_ROOT"], "/", "--dev", "/dev", "--proc", "/proc", "--chdir", "/"]
        for target, source in self._mounts.items():
            command += ["--ro-bind" if target == "/config" else "--bind", source, target]
        command += ["--remount-ro", "/", "--setenv", "LD_PRELOAD", "/run/shim.so", *self._image["Cmd"]]
        environment = dict(pair.split("=", 1) for pair in self._image["Env"])
        self.app = AppProcess(command, self.folder / "log", environment)
        return self.app

    def stop(self):
        [init] = psutil.Process(self.app.process.pid).children()
        [entry_point] = init.children()
        self.app.stop_in_time(entry_point.pid)


@pytest.fixture
def supervisor():
    assert [name for name, link in psutil.net_if_stats().items() if link.isup] == ["lo"], "run scripts/test-app"
    with Supervisor(port=80) as played:
        yield played


@pytest.fixture
def probe(broker):
    broker.restart(broker.logins(addons=LOGIN["password"]))
    return broker.probe(prefix="ledchain/app/", login=tuple(LOGIN.values()))


@pytest.fixture
def container(tmp_path, shim, supervisor, broker, probe):
    supervisor.offer(broker, host="core-mosquitto", **LOGIN)
    container = Container(tmp_path, shim)
    yield container
    container.app.kill()
    print(container.app.log)


@pytest.fixture
def board():
    with LoopbackBoard(3) as played:
        yield played


def test_a_chain_on_a_bus_is_made_lit_and_found_again_after_a_reboot(container, supervisor, broker, probe):
    spi, relay = Device(container.add_file("/dev/spidev0.0")), Device(container.add_file("/dev/gpiochip0"))
    container.start().expect_log("Connected to")
    probe.expect("setup", buses=["/dev/spidev0.0"])
    make_chain(probe, device="/dev/spidev0.0", supply={"gpio": 17, "chip": "gpiochip0"})
    probe.send("light/desk/set", "ON")
    spi.expect(*LIT)
    assert relay.last() == b"\1"
    container.stop()
    probe.expect("status", "offline")

    spi.path.write_bytes(b"")
    supervisor.withdraw()
    app = container.start(hostname="a0d7b954-ledchain")
    app.expect_log("no MQTT broker yet")
    spi.expect(*LIT)
    probe.latest.clear()
    supervisor.offer(broker, host="core-mosquitto", **LOGIN)
    probe.expect("light/desk/state", state="ON")
    container.stop()
    assert LOGIN["password"] not in app.log + "".join(file.read_text() for file in container.folder.glob("data/*"))


def test_with_no_spi_a_board_shows_an_own_effect_and_a_ddp_stream(container, probe, board):
    (container.folder / "config/mine.py").write_text(
        "from ledchain.effects import effect\n\n@effect\ndef mine(leds, t):\n    return 1.0 * (leds.led == 1)\n"
    )

    def expect_lit(*lit):
        until(lambda: board.frames and tuple(map(any, board.frames[-1][1])) == lit, lambda: board.frames[-1:])

    container.start().expect_log("Connected to")
    probe.expect("setup", buses=[], findings=[])
    make_chain(probe, chip="ws2812b", device=board.device, ddp={"host": "0.0.0.0"})
    probe.send("light/desk/set", {"effect": "mine"})
    expect_lit(False, True, False)
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        header = struct.pack(">BBBBIH", 0x41, 1, 0x0B, 1, 0, 9)
        sender.sendto(header + bytes(6) + b"\xff" * 3, ("127.0.0.1", 4048))
    expect_lit(False, False, True)
    container.stop()


def test_a_pi_whose_spi_is_off_is_known_without_its_device_tree(container, probe):
    container.add_file("/proc/cpuinfo", "Model\t\t: Raspberry Pi 4 Model B Rev 1.5\n")
    container.start()
    [finding] = until(lambda: probe.latest.get("setup", {}).get("findings"))
    assert "hassos-boot" in finding["fix"]


def test_giving_way_to_a_bridge_with_its_id_leaves_no_supply_on(container, bridges, probe):
    relay = Device(container.add_file("/dev/gpiochip0"))
    container.start().expect_log("Connected to")
    make_chain(probe, device="simulated", supply={"gpio": 17, "chip": "gpiochip0", "settle": 0})
    probe.send("light/desk/set", "ON")
    until(lambda: relay.last() == b"\1")
    container.stop()
    bridges.start(id="app", mqtt=LOGIN)
    relay.path.write_bytes(b"")
    assert container.start().wait() == 3
    assert (relay.transfers()[0].data, relay.last()) == (b"\1", b"\0")
    assert "GPIO17: off" in container.app.log
