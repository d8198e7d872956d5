"""Speed and memory. Each part yields (whether the limit is met, the line to print)."""

import itertools
import shutil
import time
import timeit
from statistics import median

import numpy as np

from ledchain.chips.frame import Frame
from ledchain.chips.one_wire import OneWireEncoder
from ledchain.chips.table import find_chip
from tests.bench import peers
from tests.bench.tools import bare_subscriber, command, cpu_s, memory_mib, packet, peer, publisher
from tests.support.waiting import until

LED_LIGHTS = {"count": 1000, "led_lights": True}


def latency(bridges):
    bridges.start({"count": 144, "power_on": "on"})
    with bare_subscriber(bridges) as bare, publisher(bridges.broker) as send:
        sent = {bare: [], bridges.spi: []}
        for n in range(300):
            fields = {"state": "ON", "color": {"r": n % 256, "g": 80, "b": 9}, "brightness": 100 + n % 150}
            for device, message in ((bare, packet("bare/set", fields)), (bridges.spi, command("desk", **fields))):
                time.sleep(0.03)
                sent[device].append(time.monotonic())
                send(message)
        time.sleep(0.1)
        theirs, ours = (
            median(next(start for start in starts if start > at) - at for at in times)
            for starts, times in (([t.start_s for t in device.transfers()], sent[device]) for device in sent)
        )
    yield (
        ours <= 3.1 * theirs,
        f"{ours / theirs:.2f} times the bare subscriber ({ours * 1e6:.0f} and {theirs * 1e6:.0f} µs)",
    )


def effect_cpu_s(bridges, count, seconds=5, effect="rainbow", more=b"", every_second=b""):
    """Whole-process CPU for each frame."""
    bridge = bridges.start({"count": count})
    with publisher(bridges.broker) as send:
        send(command("desk", effect=effect) + more + every_second)
        time.sleep(2)
        began_s, before_s = time.monotonic(), cpu_s(bridge)
        for _ in range(seconds):
            send(every_second)
            time.sleep(1)
        used_s, ended_s = cpu_s(bridge) - before_s, time.monotonic()
    bridge.kill()
    frames = sum(began_s < transfer.start_s < ended_s for transfer in bridges.spi.transfers())
    bridges.spi.path.write_bytes(b"")
    shutil.rmtree(bridges.folder / "state")
    return used_s / frames


def rainbow(bridges):
    def yardstick(*arguments, **options):
        return float(peer(*arguments, **options).communicate()[0])

    ticker = ("ticker", 5, bridges.device("ticker").path)
    rounds = [
        (effect_cpu_s(bridges, 1000), yardstick("wheel", 5), yardstick(*ticker, env=bridges.environment))
        for _ in range(3)
    ]
    ours, theirs, floor = map(median, zip(*rounds, strict=True))
    yield (
        ours <= 0.2 * theirs,
        f"{ours / theirs:.2f} of apa102-pi's CPU a frame ({ours * 1e6:.0f} and {theirs * 1e6:.0f} µs)",
    )
    yield True, f"{ours / floor:.2f} times a thread that only wakes and writes ({floor * 1e6:.0f} µs)"


def scale(bridges):
    small, large = (effect_cpu_s(bridges, count) for count in (1000, 10_000))
    yield large <= 2.6 * small, f"10,000 LEDs take {large / small:.1f} times the frame time of 1,000"


def rate(bridges):
    bridges.environment["SHIM_WIRE_TIME"] = "1"
    for chip in ("ab-pl1515", "ws2812b"):
        bridge = bridges.start({"chip": chip, "count": 1000})
        with publisher(bridges.broker) as send:
            send(command("desk", effect="rainbow"))
        time.sleep(6)
        bridge.kill()
        transfers = bridges.spi.transfers()[20:]
        bridges.spi.path.write_bytes(b"")
        fps = (len(transfers) - 1) / (transfers[-1].start_s - transfers[0].start_s)
        busy = fps * len(transfers[0].data) * 8 / transfers[0].speed_hz
        yield fps >= 99 or busy >= 0.95, f"{chip}: {fps:.1f} of 100 fps, wire {busy:.1%} busy"


def burst(bridges):
    bridges.start(LED_LIGHTS | {"power_on": "on"})
    ours, theirs = [], []
    with bare_subscriber(bridges) as bare, publisher(bridges.broker) as send:
        for round_ in range(1, 6):
            fields = [{"color": {"r": n % 251, "g": round_, "b": 9}, "brightness": 200} for n in range(9999)]
            fields.append({"color": "blue", "brightness": 255})
            to_bare = b"".join(packet(f"bare/test/light/desk/{n % 1000}/set", f) for n, f in enumerate(fields))
            to_bridge = b"".join(command(f"desk/{n % 1000}", **f) for n, f in enumerate(fields))
            for device, messages, times in ((bare, to_bare, theirs), (bridges.spi, to_bridge, ours)):
                device.path.write_bytes(b"")
                began_s = time.monotonic()
                send(messages)
                time.sleep(3)
                transfers = device.transfers()
                shown = (
                    transfers[9999:]
                    if device is bare
                    else [t for t in transfers if t.data[4000:4004] == b"\xff\xff\0\0"]
                )
                times.append(shown[-1].start_s - began_s)
    ours, theirs = median(ours), median(theirs)
    yield (
        ours <= 2.7 * theirs,
        f"{ours / theirs:.2f} times the bare subscriber ({ours * 1e3:.0f} and {theirs * 1e3:.0f} ms)",
    )


def rest(bridges):
    bridge, probe = bridges.start(LED_LIGHTS | {"refresh": 10}), bridges.broker.probe()
    for name, topic in (("lit", "light/desk/set"), ("asleep", "chain/desk/sleep/set")):
        probe.send(topic, "ON")
        time.sleep(3)
        before_s = cpu_s(bridge)
        time.sleep(20)
        share = (cpu_s(bridge) - before_s) / 20
        yield share < 0.0005, f"{name}: {share:.3%} of a core"


def memory(bridges):
    bridge, probe = bridges.start(LED_LIGHTS), bridges.broker.probe()
    for effect, led in zip(itertools.cycle(["rainbow", "fire"]), range(1000)):
        probe.send(f"light/desk/{led}/set", {"effect": effect, "transition": 1})
    until((bridges.folder / "state/test.json").exists)
    time.sleep(3)
    yield memory_mib(bridge) < 56, f"{memory_mib(bridge):.1f} MiB resident with 1,000 LED lights"


def one_wire(bridges):
    chip, strip = find_chip("ws2812b"), peers.neopixel(1000)
    pwm = (np.arange(3000) % 251).astype(np.uint8).reshape(3, 1000)
    strip[:] = list(map(tuple, pwm.T.tolist()))
    encoder, frame = OneWireEncoder(chip.pulses, chip.order, chip.default_speed_hz), Frame(None, pwm, None)
    ours, theirs = (min(timeit.repeat(f, number=20)) / 20 for f in (lambda: encoder.encode(frame), strip.show))
    yield (
        True,
        f"encodes {theirs / ours:.0f} times as fast as neopixel-spi ({ours * 1e6:.0f} and {theirs * 1e6:.0f} µs)",
    )


PARTS = (latency, rainbow, rate, burst, rest, memory, scale, one_wire)
