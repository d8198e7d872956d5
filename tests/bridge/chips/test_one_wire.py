import itertools
import math

import pytest

from ledchain.chips.decoder import decoder_for
from ledchain.chips.one_wire import max_count
from ledchain.chips.table import CHIPS, find_chip, pi_speed_hz
from tests.support.rig import Rig

# 0 high, 0 low, 1 high and 1 low, in ns.
SK6812 = [(150, 450), (750, 1050), (450, 750), (450, 750)]
WINDOWS = {
    **dict.fromkeys(["ilpl-k501", "isd4516", "sk6812", "sk6812-rgbw"], SK6812),
    "ws2812b": [(220, 380), (580, 1000), (580, 1000), (580, 1000)],
    "ws2812b-old": [(250, 550), (700, 1000), (650, 950), (300, 600)],
    **dict.fromkeys(["ws2811", "ws2815"], ((220, 380), (580, 1600), (580, 1600), (220, 420))),
    "ws2811-old": [(175, 325), (925, 1075), (525, 675), (575, 725)],
    "ws2813": [(300, 450), (300, math.inf), (750, 1000), (300, math.inf)],
    **dict.fromkeys(["ws2814", "ws2805", "fw1906"], ((220, 380), (580, 1000), (580, 1000), (580, 1000))),
}


def wire_for(chip, color):
    chain = Rig(chip=chip, count=1, gamma=1)
    chain.send("desk", color=color)
    return chain.writes[-1]


@pytest.mark.parametrize(
    ("chip", "color", "quiet", "data"),
    [
        ("ilpl-k501", "#ff00a5", 120, "88888888 cccccccc c8c88c8c"),
        ("isd4516", "#ff00a5", 120, "cccccccc 88888888 c8c88c8c"),
        ("sk6812-rgbw", "#ff000001", 120, "88888888 cccccccc 88888888 8888888c"),
        ("ws2811", "#ff00a5", 120, "eeeeeeee 88888888 e8e88e8e"),
        ("ws2811-old", "#ff00a5", 120, "cccccccc 88888888 c8c88c8c"),
        ("ws2813", "#ff00a5", 120, "88888888 eeeeeeee e8e88e8e"),
        ("ws2815", "#ff00a5", 120, "88888888 eeeeeeee e8e88e8e"),
        ("ws2814", "#ff00a501", 120, "8888888c cccccccc 88888888 c8c88c8c"),
        ("ws2812b-old", "#800000", 240, "c0" * 8 + "f8" + "c0" * 15),
    ],
)
def test_frames_are_the_datasheets_bytes(chip, color, quiet, data):
    assert wire_for(chip, color) == bytes(quiet) + bytes.fromhex(data) + bytes(quiet)


@pytest.mark.parametrize("parent_mhz", [200, 250, 400, 500, 550])
@pytest.mark.parametrize("chip", [chip.id for chip in CHIPS if chip.pulses])
def test_pulses_lie_in_the_windows_on_every_pi_clock(chip, parent_mhz):
    bit_ns = 1e9 / pi_speed_hz(find_chip(chip).default_speed_hz, parent_mhz * 10**6)
    line = "".join(f"{byte:08b}" for byte in wire_for(chip, [0x55] * find_chip(chip).channels))
    before, *pulses, after = (len(list(run)) * bit_ns for _, run in itertools.groupby(line))
    assert min(before, after) >= 300_000
    assert len(pulses) == 2 * 8 * find_chip(chip).bytes_per_led - 1
    windows = WINDOWS[chip] * 4 * find_chip(chip).channels + WINDOWS[chip][:2] * 8 * find_chip(chip).padding
    for length, (shortest, longest) in zip(pulses, windows, strict=False):
        assert shortest <= length <= longest


@pytest.mark.parametrize(("bufsiz", "count"), [(4096, 321), (65536, 5441), (10**6, 5441)])
def test_the_longest_chain_fits_one_transfer(bufsiz, count):
    assert max_count(find_chip("ws2812b"), 3_200_000, bufsiz) == count


def test_the_decoder_notices_a_split_frame_and_a_slow_clock():
    wire = wire_for("ws2812b", "red")
    split, slow = decoder_for(find_chip("ws2812b"), 1), decoder_for(find_chip("ws2812b"), 1, speed_hz=2e6)
    split.feed(wire[:124], 0, 0)
    slow.feed(wire, 0, 0)
    assert "a transfer without a reset at both ends" in split.faults
    assert slow.faults == {"a pulse outside its window"}
