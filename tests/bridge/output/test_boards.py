"""Streaming to boards: the rules on a fake clock, and look-ups on loopback."""

import errno
import socket
import threading

import pytest

from ledchain.output.base import BoardAddress
from ledchain.output.boards import board as board_module
from ledchain.output.boards.board import Board, Claim
from ledchain.output.boards.keeper import Boards
from ledchain.output.boards.path import Path
from tests.support.board import BLACK, OWN_STATE, LoopbackBoard, Wled
from tests.support.waiting import until

RED, GREEN = (255, 0, 0, 0), (0, 255, 0, 0)


class Bench:
    """A board, the way to it, and its keeper."""

    ends = ()

    def __init__(self, count=4):
        self.now = 1000.0
        self.error = None
        self.wled, self.board = Wled(count), Board(BoardAddress("wled.local"))
        self.board.found(self, self.now)

    def send(self, packet):
        if not self.error:
            self.wled.take(packet, self.now)
        return self.error

    def forget_errors(self):
        pass

    def close(self):
        pass

    def claim(self, leds, channels=3):
        self.board.claims.append(claim := Claim(leds=leds, channels=channels, fps=40))
        self.board.refit(self.now)
        return claim

    def show(self, claim, pixel, *, holds=True):
        self.board.put(claim, 0, bytes(pixel[: claim.channels]) * len(claim.leds))
        claim.holds = holds
        self.run(0)

    def run(self, seconds):
        end = self.now + seconds
        while (due := self.board.due_s()) <= end:
            self.now = max(self.now, due)
            for packet in self.board.next_packets(self.now):
                self.board.send(packet, self.now)
        self.now = end
        return self.wled.shows(end)


@pytest.mark.parametrize("channels", [3, 4])
def test_a_long_picture_arrives_whole_from_its_first_led(channels):
    bench = Bench(1010)
    claim = bench.claim(range(10, 1010), channels)
    pixels = [(led % 256, led // 256, 7, 9 * (channels - 3)) for led in range(1000)]
    bench.board.put(claim, 0, b"".join(bytes(pixel[:channels]) for pixel in pixels))
    claim.holds = True
    assert bench.run(0) == [BLACK] * 10 + pixels
    assert len(bench.wled.frames) == 1


@pytest.mark.parametrize("pixel", [RED, BLACK])
def test_a_still_picture_is_sent_again_every_second(pixel):
    bench = Bench()
    bench.show(bench.claim(range(4)), pixel)
    bench.run(1)
    before = len(bench.wled.frames)
    assert bench.run(60) == [pixel] * 4
    assert len(bench.wled.frames) - before == 60


def test_a_faster_chain_gives_40_frames_a_second_and_its_last_one():
    bench = Bench()
    claim = bench.claim(range(4))
    for step in range(200):
        bench.show(claim, (step, 0, 0))
        bench.run(0.01)
    assert len(bench.wled.frames) in (80, 81)
    assert bench.run(0.025) == [(199, 0, 0, 0)] * 4


@pytest.mark.parametrize("last_shown", range(16))
def test_a_new_stream_shows_at_once_whatever_number_the_last_one_ended_on(last_shown):
    bench = Bench()
    bench.wled.last_shown = last_shown
    bench.show(bench.claim(range(4)), RED)
    assert bench.run(0.11) == [RED] * 4


def test_two_outputs_share_one_stream_and_neither_shows_before_both_have_a_picture():
    bench = Bench()
    colors, with_white = bench.claim(range(1)), bench.claim(range(2, 4), 4)
    bench.show(colors, RED)
    assert bench.run(1) == OWN_STATE
    bench.show(with_white, (0, 0, 0, 9))
    assert bench.run(1) == [RED, BLACK, (0, 0, 0, 9), (0, 0, 0, 9)]


def test_a_board_is_released_after_black_and_only_when_every_output_lets_go():
    bench = Bench()
    left, right = bench.claim(range(2)), bench.claim(range(2, 4))
    bench.show(left, BLACK, holds=False)
    bench.show(right, BLACK, holds=False)
    assert (bench.run(5), bench.wled.packets) == (OWN_STATE, 0)
    bench.show(right, RED)
    assert bench.run(5) == [BLACK, BLACK, RED, RED]
    bench.show(right, BLACK, holds=False)
    assert bench.run(1) == [BLACK] * 4
    assert bench.run(2) == OWN_STATE


def test_leds_that_stay_claimed_keep_their_light_and_the_others_go_dark():
    bench = Bench()
    old = bench.claim(range(4))
    bench.show(old, RED)
    old.is_over = True
    new = bench.claim(range(1, 3), 4)
    bench.show(new, RED)
    assert bench.run(1) == [BLACK, RED, RED, BLACK]
    assert all(pixels[1:3] == [RED, RED] for _, pixels in bench.wled.frames)
    new.is_over = True
    bench.board.refit(bench.now)
    assert bench.wled.shows(bench.now) == [BLACK] * 4


def test_a_fault_is_logged_once_and_the_picture_returns_before_it_is_called_over(caplog):
    bench = Bench()
    bench.show(bench.claim(range(4)), RED)
    for _ in range(10):  # the kernel tells of a missing host only now and then
        bench.error = OSError(errno.EHOSTUNREACH, "")
        bench.run(1)
        bench.error = None
        bench.run(3)
        assert bench.board.fault == "cannot reach ddp://wled.local: it does not answer on the network"
    assert (bench.run(0), len(caplog.records)) == ([RED] * 4, 1)
    bench.run(3)
    assert bench.board.is_available


@pytest.fixture
def names(monkeypatch):
    """The played look-ups: an address, or an event to wait for first."""
    known, look_up = {}, socket.getaddrinfo

    def played(host, port, **options):
        if isinstance(known.get(host), threading.Event):
            known[host].wait()
        if host not in known:
            raise socket.gaierror(socket.EAI_NONAME, "Name or service not known")
        return look_up(known[host], port, flags=socket.AI_NUMERICHOST, **options)

    monkeypatch.setattr(socket, "getaddrinfo", played)
    monkeypatch.setattr(board_module, "LOOK_UP_AGAIN_S", 0.02)
    return known


@pytest.fixture
def stream_to():
    crashes = []
    boards = Boards(crashes.append)

    def start(host, port):
        claim = Claim(leds=range(1), channels=3, fps=40)
        board = boards.claim(BoardAddress(host, port), claim)
        boards.refit()
        with boards.lock:
            board.put(claim, 0, bytes(GREEN[:3]))
            claim.holds = True
        boards.flush([board])
        return board

    yield start
    boards.close()
    assert not crashes


def test_a_slow_name_holds_up_no_other_board(names, stream_to):
    answered = threading.Event()
    names.update({"slow.local": answered, "quick.local": "127.0.0.1"})
    with LoopbackBoard(1) as slow, LoopbackBoard(1) as quick:
        waiting = stream_to("slow.local", slow.port)
        stream_to("quick.local", quick.port)
        quick.expect(GREEN)
        assert (waiting.is_available, waiting.fault) == (False, "")
        names["slow.local"] = "127.0.0.1"
        answered.set()
        slow.expect(GREEN)


def test_a_board_is_found_once_there_is_a_network_and_again_at_a_new_address(names, stream_to, caplog):
    with LoopbackBoard(1) as first:
        board = stream_to("wled.local", first.port)
        until(lambda: "its name is not found" in board.fault)
        names["wled.local"] = "127.0.0.1"
        first.expect(GREEN)
        assert board.is_available
    until(lambda: "nothing listens" in board.fault)
    with LoopbackBoard(1, "127.0.0.2", first.port) as moved:
        names["wled.local"] = "127.0.0.2"
        moved.expect(GREEN)
        assert board.is_available
    assert len([record for record in caplog.records if record.levelname == "WARNING"]) == 2


def test_a_name_that_is_lost_does_not_end_a_stream_that_works():
    bench = Bench()
    bench.show(bench.claim(range(4)), RED)
    bench.board.not_found(socket.gaierror(), bench.now)
    assert (bench.run(5), bench.board.is_available) == ([RED] * 4, True)


def test_leds_that_a_reload_drops_go_dark_though_a_packet_is_lost_and_then_leave_the_stream():
    bench = Bench()
    old = bench.claim(range(4))
    bench.show(old, RED)
    bench.run(1)
    old.is_over, bench.send = True, lambda packet: None
    bench.show(bench.claim(range(1, 3)), RED)
    del bench.send
    assert bench.run(1) == [BLACK, RED, RED, BLACK]
    assert bench.board.stream.leds == range(1, 3)


def test_an_error_from_before_a_release_is_no_fault_of_the_next_stream():
    with LoopbackBoard(1) as absent:
        board = Board(address := BoardAddress("127.0.0.1", absent.port))
    board.claims.append(claim := Claim(leds=range(1), channels=3, fps=40, holds=True))
    board.refit(0)
    board.found(Path(address), 0)

    def send(now_s):
        for packet in board.next_packets(now_s):
            board.send(packet, now_s)

    with LoopbackBoard(1, port=address.port):
        send(0)
    claim.holds = False
    send(1)  # the black frame, which is refused
    claim.holds = True
    with LoopbackBoard(1, port=address.port):
        send(3600)
    assert board.fault == ""
    board.close()
