import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.ddp.stream import OutOfRangeError, Stream
from tests.support.ddp import ddp_packet
from tests.support.rig import Rig

RED_BLUE = [255, 0, 0, 0, 0, 255]


def frames(*packets):
    stream = Stream(2)
    return [frame.T.tolist() for packet in packets if (frame := stream.feed(packet, 0)) is not None]


@pytest.mark.parametrize("kind", [0x0B, 0x8B, 0x00, 0x01])
@pytest.mark.parametrize("header", [{}, {"flags": 0x51}, {"destination": 255}])
def test_every_senders_rgb_is_taken(kind, header):
    assert frames(ddp_packet(RED_BLUE, kind=kind, **header)) == [[[255, 0, 0], [0, 0, 255]]]


@pytest.mark.parametrize("kind", [0x1B, 0x9B])
def test_rgbw_is_taken(kind):
    assert frames(ddp_packet(range(8), kind=kind)) == [[[0, 1, 2, 3], [4, 5, 6, 7]]]


def test_a_pixel_may_straddle_packets_and_the_push_may_come_alone():
    parts = ddp_packet([1, 2, 3, 4], flags=0x40), ddp_packet([5, 6], offset=4, flags=0x40)
    assert frames(*parts) == []
    assert frames(*parts, ddp_packet(kind=0)) == [[[1, 2, 3], [4, 5, 6]]]


def test_a_sender_that_never_pushes_is_shown_when_its_next_frame_begins():
    assert frames(*(ddp_packet([n] * 6, flags=0x40) for n in (1, 2))) == [[[1, 1, 1], [1, 1, 1]]]


def test_a_late_packet_does_not_replace_a_newer_frame():
    shown = frames(*(ddp_packet([n] * 6, sequence=n) for n in (14, 1, 15, 2)))
    assert [frame[0][0] for frame in shown] == [14, 1, 2]


@pytest.mark.parametrize(
    "packet",
    [
        *(ddp_packet(RED_BLUE)[:length] for length in (0, 9, 15)),
        *(ddp_packet(RED_BLUE, flags=flags) for flags in (0x01, 0x81, 0x43, 0x45)),
        *(ddp_packet(RED_BLUE, destination=destination) for destination in (246, 250, 251)),
        ddp_packet(),
    ],
)
def test_short_and_foreign_packets_are_dropped(packet):
    assert frames(packet) == []


@pytest.mark.parametrize("offset", [6, 2**32 - 1])
def test_data_past_the_chain_is_refused(offset):
    with pytest.raises(OutOfRangeError):
        frames(ddp_packet(RED_BLUE, offset))


@given(
    st.lists(
        st.binary(max_size=20)
        | st.builds(ddp_packet, st.binary(max_size=9), st.integers(0, 9), kind=st.integers(0, 255))
    )
)
def test_any_packets_give_whole_frames_or_none(packets):
    with contextlib.suppress(OutOfRangeError):
        assert all(len(frame) == 2 and len(frame[0]) in (3, 4) for frame in frames(*packets))


def stream(chain, data, **header):
    chain.chain.show_live(Stream(chain.chain.spec.count).feed(ddp_packet(data, **header), 0), chain.now)
    chain.loop.notify(commanded=False)
    chain.next_frame()


def test_a_stream_wakes_the_leds_leaves_the_state_and_gives_way_after_its_silence():
    chain = Rig(count=2)
    chain.send("desk/0", color="lime")
    state, frame = chain.state(), chain.writes[-1]
    stream(chain, [128, 0, 0, 0, 0, 255])
    chain.run(2.4)
    assert chain.leds.light().ravel() == pytest.approx([128 / 255, 0, 0, 0, 0, 1], abs=0.001)
    assert (chain.chain.reading.live, chain.state()) == (True, state)
    chain.run(0.2)
    assert (chain.writes[-1], chain.chain.reading.live, chain.loop.due_s()) == (frame, False, math.inf)


def test_sleep_ends_a_stream_and_keeps_it_out():
    chain = Rig(count=2)
    stream(chain, RED_BLUE)
    chain.sleep()
    stream(chain, RED_BLUE)
    assert (chain.modes(), chain.chain.reading.live) == (["asleep"] * 2, False)


def test_a_stream_obeys_the_budget():
    chain = Rig(count=10, max_current_ma=100)
    stream(chain, [255] * 30)
    assert chain.chain.reading.limited
    assert 95 <= chain.leds.light().sum() * 20 + 15 <= 100


@pytest.mark.parametrize(("chip", "pwm"), [("ws2812b", (255, 101, 100)), ("sk6812-rgbw", (200, 1, 0, 100))])
def test_white_goes_to_the_white_die_or_is_mixed_in(chip, pwm):
    chain = Rig(chip=chip, count=1)
    stream(chain, [200, 1, 0, 100], kind=0x1B)
    assert chain.shown()[1:] == pwm


def test_a_fading_sleep_sets_out_from_the_stream():
    chain = Rig(count=2)
    chain.send("desk", "ON")
    stream(chain, [3] * 6)
    chain.sleep({"state": "ON", "transition": 5})
    assert chain.leds.light() == pytest.approx(3 / 255, rel=0.02)
