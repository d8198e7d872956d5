"""Chains with several outputs. Each part yields (whether the limit is met, the line to print)."""

import contextlib
import shutil
import socket
import struct
import time
from statistics import median, quantiles

from tests.bench.tools import command, cpu_s, memory_mib, peer, publisher

BOARDS, LEDS_ON_EACH, SECONDS = 16, 625, 5
SO_TIMESTAMPNS = 35


def shown_at_s(port):
    """When each frame's last packet arrived, by the kernel's stamp. Nothing reads while the bridge is measured."""
    times = []
    with contextlib.suppress(BlockingIOError):
        while True:
            header, ((_, _, stamp),), _, _ = port.recvmsg(1, 64, socket.MSG_DONTWAIT)
            if header[0] & 1:
                seconds, nanoseconds = struct.unpack("ll", stamp)
                times.append(seconds + nanoseconds / 1e9)
    return times


def boards(bridges):
    with contextlib.ExitStack() as stack:
        ports = [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(BOARDS)]
        for port in ports:
            port.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
            port.bind(("127.0.0.1", 0))
        numbers = [port.getsockname()[1] for port in ports]

        def watch(seconds):
            times = [[] for _ in ports]
            for _ in range(2 * seconds):
                time.sleep(0.5)
                for port, shown in zip(ports, times, strict=True):
                    shown += shown_at_s(port)
            return times

        outputs = [{"device": f"ddp://127.0.0.1:{number}", "count": LEDS_ON_EACH} for number in numbers]
        rounds = []
        for _ in range(3):
            bridge = bridges.start({"chip": "ws2812b", "count": BOARDS * LEDS_ON_EACH, "outputs": outputs})
            with publisher(bridges.broker) as send:
                send(command("desk", effect="rainbow"))
            watch(2)
            before_s = cpu_s(bridge)
            times = watch(SECONDS)
            used_s, mib = cpu_s(bridge) - before_s, memory_mib(bridge)
            bridge.kill()
            with peer("streamer", SECONDS, LEDS_ON_EACH, *numbers) as streamer:
                watch(SECONDS)
                floor_s = float(streamer.communicate()[0])
            fps = min((len(shown) - 1) / (shown[-1] - shown[0]) for shown in times)
            frames = [[min(shown, key=lambda at: abs(at - first)) for shown in times] for first in times[0][2:-2]]
            spreads = [max(frame) - min(frame) for frame in frames]
            rounds.append((fps, used_s / len(times[0]), floor_s, mib, median(spreads), quantiles(spreads, n=100)[-1]))
    fps, ours, floor, mib, usual, worst = map(median, zip(*rounds, strict=True))
    yield fps >= 0.99 * 40, f"10,000 LEDs on {BOARDS} boards: {fps:.2f} of 40 fps"
    yield (
        ours <= 4 * floor,
        f"{ours / floor:.2f} times a thread's ready packets ({ours * 1e6:.0f}, {floor * 1e6:.0f} µs)",
    )
    yield mib <= 80, f"{mib:.0f} MiB"
    yield worst <= 0.002, f"last packets within {usual * 1e3:.2f} ms, and 99% within {worst * 1e3:.2f} ms"


def buses(bridges):
    def fps_of(*devices):
        outputs = [{"device": str(device.path), "count": 1000 // len(devices)} for device in devices]
        bridge = bridges.start({"chip": "ws2812b", "count": 1000, "outputs": outputs})
        with publisher(bridges.broker) as send:
            send(command("desk", effect="rainbow"))
        time.sleep(SECONDS)
        bridge.kill()
        shutil.rmtree(bridges.folder / "state")
        rates = []
        for device in devices:
            transfers = device.transfers()[20:]
            device.path.write_bytes(b"")
            rates.append((len(transfers) - 1) / (transfers[-1].start_s - transfers[0].start_s))
        return min(rates)

    bridges.environment["SHIM_WIRE_TIME"] = "1"
    one, two = fps_of(bridges.spi), fps_of(bridges.spi, bridges.device("spidev1.0"))
    yield two >= 1.7 * one, f"two buses of 500 LEDs: {two / one:.2f} times one of 1,000 ({two:.1f} and {one:.1f} fps)"


PARTS = (boards, buses)
