"""What `dimming: spread` costs. The part yields as those of speed.py do."""

import time
import timeit

from tests.support.rig import FanRig

LEDS = 1000
# The outputs, each with whether it is spread, and the chain's keys.
ONE, MIXED = [(LEDS, True)], [(LEDS // 2, True), (LEDS // 2, False)]
CASES = {
    "rainbow": (ONE, {}, {"effect": "rainbow"}),
    "dim rainbow": (ONE, {}, {"effect": "rainbow", "brightness": 5}),
    "dim twinkle": (ONE, {}, {"effect": "twinkle", "brightness": 5}),
    "dim fade": (ONE, {}, {"color_temp": 2700, "brightness": 5, "transition": 6}),
    "over budget": (ONE, {"max_current_ma": 3000}, {"effect": "rainbow"}),
    "one output of two": (MIXED, {}, {"effect": "rainbow", "brightness": 5}),
}


def _rig(dimming, outputs, keys, command):
    outputs = ({"count": count, "dimming": dimming if spread else "pwm"} for count, spread in outputs)
    rig = FanRig(*outputs, chip="ws2812b", **keys)
    rig.send(**command)
    return rig


def _frames_s(rig):
    return timeit.timeit(lambda: rig.frame(0.001), number=100, timer=time.process_time)


def spread(bridges):
    for name, case in CASES.items():
        rigs = [_rig(dimming, *case) for dimming in ("spread", "pwm")]
        # In turns, so that a slow spell of the machine does not fall on one mode.
        ours, plain = map(min, zip(*([_frames_s(rig) for rig in rigs] for _ in range(40)), strict=True))
        limit = 1.7 if case[0] is MIXED else 1.3  # such a frame is rounded both ways
        yield ours <= limit * plain, f"{name}: {ours / plain:.2f} times a pwm frame ({ours * 1e4:.0f} µs)"


PARTS = (spread,)
