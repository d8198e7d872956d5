import numpy as np
import pytest

from ledchain.chips.clocked import ClockedEncoder
from ledchain.chips.decoder import decoder_for
from ledchain.chips.frame import Frame
from ledchain.chips.table import find_chip
from tests.support.rig import Rig

WHITE, ASLEEP = (31, 255, 255, 255), None


def encoded(*leds, order="bgr"):
    rows = np.array([led or (0, 0, 0, 0) for led in leds], np.uint8)
    frame = Frame(rows[:, 0], rows[:, 1:].T, np.array([led is ASLEEP for led in leds]))
    return ClockedEncoder(len(leds), order).encode(frame)


@pytest.mark.parametrize(
    ("leds", "wire"),
    [
        ([(5, 0x11, 0x22, 0x33)], "00000000 e5332211 0000000000"),
        ([WHITE, ASLEEP, ASLEEP], "00000000 ffffffff a0000000 a0000000 0000000000"),
        ([WHITE, ASLEEP, (31, 0x1F, 0x1F, 0x1F)], "00000000 ffffffff a0000000 ff1f1f1f 0000000000"),
    ],
    ids=["blue, green, red", "the datasheets' first sleep case", "their second"],
)
def test_frames_are_the_datasheets_bytes(leds, wire):
    assert encoded(*leds) == bytes.fromhex(wire)


def test_the_colour_order_can_be_changed():
    assert encoded((1, 1, 2, 3), order="gbr")[4:8] == bytes.fromhex("e1020301")


@pytest.mark.parametrize(("count", "zeros"), [(16, 5), (17, 6), (240, 19), (3000, 192)])
def test_the_tail_is_zeros_and_grows_with_the_chain(count, zeros):
    assert encoded(*[WHITE] * count)[4 + 4 * count :] == bytes(zeros)


@pytest.mark.parametrize("chip", ["ab-pl1515", "apa102"])
def test_the_last_of_240_changes_and_a_241st_stays_dark(chip):
    chain = Rig(chip=chip, count=240, wired=241)
    chain.send("desk/239", color="red")
    assert chain.lit() == [239]
    chain.send("desk", "ON")
    assert chain.lit() == list(range(240))


def test_the_decoder_leaves_the_far_end_unchanged_without_enough_clocks():
    leds = decoder_for(find_chip("apa102"), 240)
    leds.feed(bytes(4) + b"\xff" * 4 * 240 + bytes(4), 0, 0)
    assert leds.modes()[-4:] == ["lit", "dark", "dark", "dark"]


def test_the_decoder_takes_a_frame_split_anywhere():
    wire = encoded(WHITE, (1, 0, 0, 0), (2, 0, 0, 9))
    for cut in range(len(wire)):
        leds = decoder_for(find_chip("apa102"), 3)
        leds.feed(wire[:cut], 0, 0)
        leds.feed(wire[cut:], 1, 1)
        assert leds.modes() == ["lit", "dark", "lit"]


@pytest.mark.parametrize(("after_s", "mode", "faults"), [(0.0009, "dark", 1), (0.001, "lit", 0)])
def test_the_decoder_needs_a_millisecond_to_wake(after_s, mode, faults):
    leds = decoder_for(find_chip("bb4516a"), 1)
    leds.feed(encoded((0, 0, 0, 0)), 0, 0)
    leds.feed(encoded(WHITE), after_s, after_s)
    assert (leds.modes(), len(leds.faults)) == ([mode], faults)
