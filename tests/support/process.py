"""The `ledchain` executable as a process, with the real spidev extension writing to files."""

import json
import os
import signal
import struct
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from tests.support.waiting import DEADLINE_S, until

ROOT = Path(__file__).parents[2]
LEDCHAIN = Path(os.environ.get("LEDCHAIN_EXECUTABLE") or Path(sys.executable).with_name("ledchain"))

_HEADER = struct.Struct("ddII")


def build_shim(folder):
    library = folder / "spi_shim.so"
    source = Path(__file__).with_name("spi_shim.c")
    subprocess.run(["gcc", "-O2", "-shared", "-fPIC", "-o", library, source, "-ldl"], check=True)
    return library


def ledchain(*arguments, **options):
    command = [LEDCHAIN, *map(str, arguments)]
    return subprocess.run(
        command, stdin=subprocess.DEVNULL, capture_output=True, text=True, timeout=3 * DEADLINE_S, **options
    )


class Transfer(NamedTuple):
    start_s: float
    end_s: float
    speed_hz: int
    data: bytes


class Device:
    """A file that stands for a spidev device: see spi_shim.c."""

    def __init__(self, path):
        self.path = path
        self.fail, self.hold, self.held = (Path(f"{path}.{ending}") for ending in ("fail", "hold", "held"))

    def transfers(self):
        raw, transfers, at = self.path.read_bytes(), [], 0
        while at + _HEADER.size <= len(raw):
            *fields, length = _HEADER.unpack_from(raw, at)
            at += _HEADER.size + length
            if at <= len(raw):
                transfers.append(Transfer(*fields, raw[at - length : at]))
        return transfers

    def last(self):
        transfers = self.transfers()
        return transfers[-1].data if transfers else b""

    def words(self):
        """The last clocked frame, as hex for each LED."""
        return [word for word in self.last().hex(" ", -4).split() if word.strip("0")]

    def expect(self, *words):
        until(lambda: self.words() == list(words), self.words)

    def decoded(self, chip, count):
        """What a chain that has had every transfer so far shows."""
        from ledchain.chips.decoder import decoder_for
        from ledchain.chips.table import find_chip

        decoder = decoder_for(find_chip(chip), count)
        for transfer in self.transfers():
            decoder.feed(transfer.data, transfer.start_s, transfer.end_s)
        assert not decoder.faults
        return decoder


class BridgeProcess:
    def __init__(self, command, config, environment, flags=()):
        self.config = config
        self._log = config.with_suffix(".log")
        with self._log.open("w") as log:
            self.process = subprocess.Popen(
                [*command, "run", "-c", config, *flags], stdout=log, stderr=log, env=environment, cwd=config.parent
            )

    @property
    def log(self):
        return self._log.read_text()

    def expect_log(self, text, times=1):
        until(lambda: self.log.count(text) >= times, lambda: self.log)

    def wait(self):
        return self.process.wait(DEADLINE_S)

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.wait()

    def kill(self):
        self.stop(signal.SIGKILL)


class Bridges:
    """Starts bridges on one broker, and ends them all."""

    def __init__(self, folder, broker, shim, show_logs=False):
        self.show_logs = show_logs
        self.folder, self.broker = folder, broker
        self.bufsiz = folder / "bufsiz"
        self.bufsiz.write_text("4096\n")
        self.environment = {**os.environ, "LD_PRELOAD": str(shim), "SHIM_BUFSIZ_FILE": str(self.bufsiz)}
        self._started = []
        self.spi = self.device("spidev0.0")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        for bridge in self._started:
            bridge.kill()
            if failure or self.show_logs:
                print(bridge.log)

    def device(self, name):
        path = self.folder / "dev" / name
        path.parent.mkdir(exist_ok=True)
        path.touch()
        return Device(path)

    def write_config(self, *chains, file=None, mqtt=None, **top):
        """Each chain is a three-LED `Desk` on `self.spi`, but for the keys that it gives."""
        desk = {"name": "Desk", "chip": "ab-pl1515", "count": 3, "device": str(self.spi.path), "refresh": 0}
        config = {
            "id": "test",
            "state_dir": str(self.folder / "state"),
            "mqtt": {"port": self.broker.port, **(mqtt or {})},
            "chains": [desk | chain for chain in chains or ([] if top.get("remote_setup") else [{}])],
            **top,
        }
        file = file or self.folder / f"bridge{len(self._started)}.yaml"
        file.write_text(json.dumps(config, indent=1, ensure_ascii=False))
        return file

    def launch(self, *chains, command=(LEDCHAIN,), flags=(), **options):
        self._started.append(BridgeProcess(command, self.write_config(*chains, **options), self.environment, flags))
        return self._started[-1]

    def start(self, *chains, **options):
        """Launch a bridge, and wait until it takes commands."""
        bridge = self.launch(*chains, **options)
        bridge.expect_log("Connected to")
        return bridge

    def start_for_setup(self, *chains, **options):
        """With `remote_setup` and only these chains. Its buses are those that `device` has made."""
        return self.start(*chains, remote_setup=True, flags=("--root", self.folder), **options)

    def reload(self, bridge, *chains, **options):
        """Rewrite a bridge's config, send SIGHUP, and wait for its verdict."""
        verdicts = bridge.log.lower().count("reloaded")
        self.write_config(*chains, file=bridge.config, **options)
        bridge.process.send_signal(signal.SIGHUP)
        until(lambda: bridge.log.lower().count("reloaded") > verdicts, lambda: bridge.log)
