"""What effects, overlays, snapshots, presets and the card cost. Each part yields as those of speed.py do."""

import statistics
import time
import timeit

from ledchain.effects.registry import EFFECTS
from ledchain.storage.library import Library
from tests.bench.speed import effect_cpu_s
from tests.bench.tools import packet
from tests.support.rig import Rig


def _best_s(work, number=20):
    return min(timeit.repeat(work, number=number, repeat=7, timer=time.process_time)) / number


def effects(bridges):
    def frame_s(rig):
        return timeit.timeit(lambda: rig.chain.render(rig.now + 3.3), number=100, timer=time.process_time)

    rigs = {effect: Rig(count=1000) for effect in EFFECTS}
    for effect, rig in rigs.items():
        rig.send("desk", effect=effect)
    # In turns, so that a slow spell of the machine does not fall on one effect.
    rounds = [{effect: frame_s(rig) for effect, rig in rigs.items()} for _ in range(20)]
    costs = {effect: min(times[effect] for times in rounds) for effect in EFFECTS}
    shares = sorted(((cost / costs["rainbow"], effect) for effect, cost in costs.items()), reverse=True)
    yield (
        shares[0][0] <= 2.7,
        "times the rainbow's frame: " + ", ".join(f"{name} {share:.1f}" for share, name in shares),
    )


def overlays(bridges):
    def hundred(**look):
        overlays = ({"id": n, "leds": f"{10 * n}-{10 * n + 4}", "color": "red", **look} for n in range(100))
        return b"".join(packet("ledchain/test/chain/desk/overlay/set", overlay) for overlay in overlays)

    # In turns, as one sample of each scatters by a factor of two.
    covers = (b"", hundred(), hundred(effect="blink"))
    rounds = [[effect_cpu_s(bridges, 1000, more=cover) for cover in covers] for _ in range(5)]
    plain, still, blinking = map(statistics.median, zip(*rounds, strict=True))
    for kind, covered, limit in (("still", still, 1.4), ("blinking", blinking, 13)):
        yield (
            covered <= limit * plain,
            f"100 {kind} overlays take {covered / plain:.1f} times the rainbow's CPU ({covered * 1e6:.0f} µs a frame)",
        )


def snapshots(bridges):
    def costs_s(count):
        rig = Rig(count=count, library=Library(bridges.folder / f"{count}.json"))
        rig.post("chain/desk/pixels/set", {"colors": [[n * 7 % 256, n * n % 251, n % 199] for n in range(count)]})
        rig.post("light/desk/set", {"leds": f"0-{count // 2}", "effect": "fire"})
        return (
            _best_s(lambda: rig.post("light/desk/set", {"snapshot": rig.snapshot()}), 5),
            _best_s(
                lambda: rig.post("chain/desk/preset/set", {"save": "A"}) or rig.post("light/desk/set", {"preset": "A"}),
                5,
            ),
        )

    for kind, small, large in zip(("snapshot", "preset"), costs_s(1000), costs_s(10_000), strict=True):
        yield (
            large <= 10 * small,
            f"a {kind} of 10,000 LEDs and its recall take {large / small:.1f} times 1,000's ({small * 1e3:.1f} ms)",
        )


def feed(bridges):
    plain, probe = effect_cpu_s(bridges, 1000), bridges.broker.probe(topics="ledchain/test/chain/desk/feed")
    watched = effect_cpu_s(bridges, 1000, every_second=packet("ledchain/test/chain/desk/watch/set", {}))
    rate = len(probe.messages) / 7  # the seconds that it ran
    yield rate >= 19, f"{rate:.1f} pictures a second of 1,000 LEDs, for {watched / plain:.1f} times the rainbow's CPU"


PARTS = (effects, overlays, snapshots, feed)
