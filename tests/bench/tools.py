"""Sending without a client library in the way, and reading a process's use of the machine."""

import contextlib
import json
import socket
import subprocess
import sys
from pathlib import Path

import psutil

from tests.support.packets import framed


def packet(topic, payload):
    """An MQTT 3.1.1 PUBLISH at QoS 0."""
    body = len(topic).to_bytes(2) + topic.encode() + json.dumps(payload).encode()
    return framed(0x30, body)


@contextlib.contextmanager
def publisher(broker):
    with socket.create_connection(("127.0.0.1", broker.port)) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.sendall(b"\x10\x0c\x00\x04MQTT\x04\x02\x00\x00\x00\x00")
        assert connection.recv(4) == b"\x20\x02\x00\x00"
        yield connection.sendall


def command(address, bridge_id="test", **fields):
    return packet(f"ledchain/{bridge_id}/light/{address}/set", fields)


def peer(*arguments, **options):
    program = [sys.executable, "-m", "tests.bench.peers", *map(str, arguments)]
    return subprocess.Popen(program, stdout=subprocess.PIPE, text=True, **options)


@contextlib.contextmanager
def bare_subscriber(bridges):
    device = bridges.device("bare")
    with peer("bare", bridges.broker.port, device.path, env=bridges.environment) as process:
        try:
            assert process.stdout.readline() == "ready\n"
            yield device
        finally:
            process.kill()


def cpu_s(bridge):
    """Of all its threads, from the scheduler's nanoseconds: the usual clock ticks are too coarse for rest."""
    threads = Path(f"/proc/{bridge.process.pid}/task").iterdir()
    return sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9


def memory_mib(bridge):
    return psutil.Process(bridge.process.pid).memory_info().rss / 2**20
