"""Heavy loads, and how long a ping waits under each. Each part yields as those of speed.py do."""

import random
import signal
import socket
import time
from pathlib import Path

from tests.bench.asker import Asker
from tests.bench.tools import command, packet, publisher
from tests.support.broker import free_port
from tests.support.children import children_of, readings
from tests.support.waiting import until

PING_LIMIT_S = 0.06
MEMORY_LIMIT_MIB = 150
PAINTING = [f"#{random.Random(n).getrandbits(24):06x}" for n in range(10_000)]
EFFECTS = """
import time
from ledchain.effects import effect

@effect
def stuck(leds, t):
    while t.max() > 0.5: pass
    return leds.x

@effect
def slow(leds, t):
    until_s = time.monotonic() + 0.015
    while time.monotonic() < until_s: pass
    return leds.x
"""


def _effects(bridges):
    (folder := bridges.folder / "effects").mkdir(exist_ok=True)
    (folder / "mine.py").write_text(EFFECTS)
    return folder


def _gauges(count=256, leds=10_000, chain="desk"):
    gauges = ({"id": n, "leds": f"0-{leds - 1 - n}", "value": 50, "effect": "blink"} for n in range(count))
    return b"".join(packet(f"ledchain/test/chain/{chain}/overlay/set", gauge) for gauge in gauges)


# Each load starts a bridge, yields it, and then does its work.


def idle(bridges, asker, send):
    yield bridges.start()
    time.sleep(3)


def hung_effect(bridges, asker, send):
    yield (bridge := bridges.start(effects_dir=str(_effects(bridges))))
    send(command("desk", effect="stuck"))
    bridge.expect_log("is dark")


def hung_file(bridges, asker, send):
    yield (bridge := bridges.start(effects_dir=str(_effects(bridges))))
    (file := _effects(bridges) / "asleep.py").write_text("import time\ntime.sleep(1000)")
    bridges.reload(bridge, effects_dir=str(_effects(bridges)))
    file.unlink()


def slow_frames(bridges, asker, send):
    yield bridges.start({"count": 1000}, effects_dir=str(_effects(bridges)))
    send(command("desk", effect="slow"))
    for n in range(500):
        send(command("desk", brightness=1 + n % 255, transition=1))
        time.sleep(0.004)


def reloads(bridges, asker, send):
    def chains(turn):
        return {}, {"name": f"Shelf {turn}", "device": "simulated", "ddp": {"port": free_port(socket.SOCK_DGRAM)}}

    yield (bridge := bridges.start(*chains(0)))
    for turn in range(1, 11):
        bridges.write_config(*chains(turn), file=bridge.config)
        bridge.process.send_signal(signal.SIGHUP)
        while bridge.log.count("Reloaded") < turn:
            asker.time_s(send, "chain/desk/segment/set", name="Made", leds=turn % 3)


def gauges(bridges, asker, send):
    bridge = bridges.start({"count": 10_000})
    asker.time_s(send, before=_gauges())
    yield bridge
    time.sleep(4)


def wide_segments(bridges, asker, send):
    segments = [{"name": f"s{n}", "leds": f"0-{n + 99}, {n + 400}-9999"} for n in range(600)]
    yield bridges.start({"count": 10_000, "segments": segments})
    asker.time_s(send, "chain/desk/pixels/set", colors=PAINTING)


def scene(bridges, asker, send):
    segments = [{"name": f"s{n}", "leds": f"{5 * n}-{5 * n + 4}"} for n in range(1990)]
    bridge = bridges.start({"count": 10_000, "segments": segments})
    probe = bridges.broker.probe(topics="ledchain/test/light/desk/s0/snapshot")
    asker.time_s(send, "light/desk/s0/set", effect="fire")
    until(lambda: len(probe.messages) == 2)
    yield bridge
    snapshot = probe.messages[-1][1]
    asker.time_s(send, "batch/set", commands=[{"light": f"desk/s{n}", "snapshot": snapshot} for n in range(1990)])


def sensor_gauge(bridges, asker, send):
    yield bridges.start({"count": 1000})
    for value in range(5):
        asker.time_s(send, "chain/desk/overlay/set", value=value)
        time.sleep(1)


def presets(bridges, asker, send):
    yield bridges.start({"count": 500, "led_lights": True})
    for n in range(50):
        asker.time_s(send, "chain/desk/preset/set", save=n)


def at_the_limits(bridges, asker, send):
    """50,000 LEDs, 2,000 lights, 50,000 ranges, all overlays, and presets until they are refused."""
    leds = (",".join(f"{n + 380 * k}-{n + 380 * k + 99}" for k in range(25)) for n in range(399))
    chain = {"count": 10_000, "segments": [{"name": f"s{n}", "leds": text} for n, text in enumerate(leds)]}
    names = ("desk", "b", "c", "d", "e")
    yield bridges.start(*(chain | {"name": name, "device": "simulated"} for name in names))
    asker.time_s(send, "chain/desk/pixels/set", colors=PAINTING)
    for n in range(220):
        asker.time_s(send, "chain/desk/preset/set", save=n)
    for name in names:
        asker.time_s(send, f"light/{name}/set", effect="fire", transition=60)
    asker.time_s(send, before=b"".join(_gauges(chain=name) for name in names))
    time.sleep(5)


LOADS = (idle, hung_effect, hung_file, slow_frames, reloads, gauges, wide_segments, scene, sensor_gauge, presets)


def _peak_mib(bridge):
    """Its own peak, and what its guests do not share with it."""
    status = Path(f"/proc/{bridge.process.pid}/status").read_text()
    guests = sum(readings(children_of(bridge.process.pid), lambda guest: guest.memory_full_info().uss))
    return int(status.split("VmHWM:")[1].split()[0]) / 1024 + guests / 2**20


def _under(load, bridges):
    """The slowest answer to a ping, and the peak of memory."""
    bridges.broker.restart()
    asker = Asker(bridges.broker)
    with publisher(bridges.broker) as send:
        bridge = next(work := load(bridges, asker, send))
        with asker.pinging() as times_s:
            next(work, None)
    memory_mib = _peak_mib(bridge)
    bridge.kill()
    for file in (bridges.folder / "state").iterdir():
        file.unlink()
    return max(times_s), memory_mib


def loads(bridges):
    idle_s = None
    for load in LOADS:
        slowest_s, memory_mib = _under(load, bridges)
        idle_s = idle_s or slowest_s
        yield (
            slowest_s < PING_LIMIT_S and memory_mib < MEMORY_LIMIT_MIB,
            f"{load.__name__}: slowest ping {slowest_s * 1e3:.0f} ms, {slowest_s / idle_s:.0f} times idle; "
            f"{memory_mib:.0f} MiB",
        )


def limits(bridges):
    memory_mib = _under(at_the_limits, bridges)[1]
    yield memory_mib < MEMORY_LIMIT_MIB, f"{memory_mib:.0f} MiB at the stated limits"


def slow_fades(bridges):
    asker = Asker(bridges.broker)
    bridges.start({"count": 1000}, effects_dir=str(_effects(bridges)))
    fades = b"".join(command(f"desk/{n}", brightness=1 + n % 255, transition=1) for n in range(500))

    def median_s(effect, more=b""):
        send(command("desk", effect=effect) + more)
        return sorted(time.sleep(0.5) or asker.time_s(send, before=fades) for _ in range(5))[2]

    with publisher(bridges.broker) as send:
        quick_s = median_s("rainbow")
        for cause, slow_s in (("an own effect", median_s("slow")), ("gauges", median_s("rainbow", _gauges(200, 1000)))):
            times = f"{slow_s / quick_s:.1f} times as long ({slow_s * 1e3:.0f} ms)"
            yield slow_s < 2 * quick_s, f"500 fades take {times} with frames slowed by {cause}"


PARTS = (loads, slow_fades, limits)
