"""Long runs and many bridges. Each part yields (whether the limit is met, the line to print)."""

import time

import psutil

from tests.bench.tools import command, memory_mib, packet, publisher
from tests.support.waiting import until

SOAK_S = 240
FLEET = 20


def soak(bridges):
    broker, desk = bridges.broker, {"count": 300, "led_lights": True, "max_current_ma": 2000}
    desk["supply"] = {"gpio": 17, "chip": str(bridges.device("gpiochip0").path), "settle": 0.05, "linger": 0}
    mqtt = {"keepalive": 2}
    bridge = bridges.start(desk, mqtt=mqtt)
    traffic = b"".join(
        command(f"desk/{n % 300}", color=[n % 256, 9, 9], transition=n % 3) + packet("ledchain/test/batch/set", [n])
        for n in range(1000)
    )

    traffic += b"".join(
        packet("ledchain/test/chain/desk/overlay/set", {"id": n, "leds": n, "effect": "blink", "duration": 2})
        for n in range(300)
    )
    for kind, message in [
        ("segment", {"name": "Made", "leds": "0-99"}),
        ("preset", {"save": "Soak"}),
        ("watch", {"previews": True}),
        ("segment", {"delete": "made"}),
    ]:
        traffic += packet(f"ledchain/test/chain/desk/{kind}/set", message)

    def outage(begin, end):
        connections = bridge.log.count("Connected to")
        begin()
        time.sleep(5)
        end()
        bridge.expect_log("Connected to", connections + 1)

    def failing_writes():
        bridges.spi.fail.touch()
        time.sleep(2)
        bridges.spi.fail.unlink()

    samples, ends_s = [], time.monotonic() + SOAK_S
    while time.monotonic() < ends_s:
        for fault in (
            lambda: outage(broker.stop, broker.start),
            lambda: outage(broker.freeze, broker.thaw),
            failing_writes,
            lambda: bridges.reload(bridge, desk | {"gamma": 2 + len(samples) % 2}, mqtt=mqtt),
        ):
            with publisher(broker) as send:
                send(command("desk", state="OFF"))  # which switches the supply off
                time.sleep(0.2)
                send(traffic + command("desk", preset="Soak") + command("desk", effect="fire"))
                time.sleep(1)
            fault()
        time.sleep(3)
        bridges.spi.path.write_bytes(b"")
        samples.append((memory_mib(bridge), psutil.Process(bridge.process.pid).num_fds()))
    broker.probe().ping()
    (memory_then, files_then), (memory_now, files_now) = samples[2], samples[-1]
    yield (
        memory_now < 1.03 * memory_then and files_now <= files_then and "Traceback" not in bridge.log,
        f"{4 * len(samples)} faults in {SOAK_S} s: {memory_then:.1f} to {memory_now:.1f} MiB, "
        f"{files_then} to {files_now} descriptors",
    )


def fleet(bridges):
    broker, ids = bridges.broker, [f"pi{n}" for n in range(FLEET)]
    started = [bridges.start({"count": 60, "led_lights": True, "device": "simulated"}, id=name) for name in ids]
    broker.restart()
    began_s, probe = time.monotonic(), broker.probe(prefix="ledchain/")
    until(lambda: all(probe.latest.get(f"{name}/status") == "online" for name in ids))
    back_s = time.monotonic() - began_s
    with publisher(broker) as send:
        send(b"".join(command("desk", name, brightness=n + 1) for n, name in enumerate(ids)))
        for n, name in enumerate(ids):
            probe.expect(f"{name}/light/desk/59/state", brightness=n + 1)
    yield (
        all(bridge.process.poll() is None for bridge in started),
        f"{FLEET} bridges are back {back_s:.1f} s after an empty restart of the broker, and each takes its own command",
    )


PARTS = (soak, fleet)
