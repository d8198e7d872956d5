"""A real bridge whose chain runs over several buses and boards."""

import math
import socket

import pytest

from tests.support.board import BLACK, LoopbackBoard
from tests.support.ddp import ddp_packet
from tests.support.waiting import until

ASLEEP, RED_WORD, BLUE_WORD = "a0000000", "ff0000ff", "ffff0000"
RED, BLUE = (255, 0, 0, 0), (0, 0, 255, 0)


@pytest.fixture
def board():
    with LoopbackBoard(3) as played:
        yield played


def over(*outputs, **keys):
    return {"outputs": outputs, "count": sum(output["count"] for output in outputs), **keys}


def on(device, count, **keys):
    return {"device": str(getattr(device, "path", None) or device.device), "count": count, **keys}


def free_port():
    with socket.socket(type=socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        return taken.getsockname()[1]


def expect_outputs(probe, *available):
    def latest():
        return probe.heard("chain/desk/state")[-1]

    probe.expect("chain/desk/state")
    until(lambda: tuple(output["available"] for output in latest()["outputs"]) == available, latest)
    return latest()


def test_one_light_runs_over_two_buses_and_a_board(bridges, probe, board):
    second = bridges.device("spidev1.0")
    bridges.start(over(on(bridges.spi, 2), on(second, 2, reverse=True), on(board, 2, start=1, chip="sk6812-rgbw")))
    board.expect(BLACK, BLACK, BLACK)
    probe.send("light/desk/set", {"color": "red", "leds": "1-2, 5"})
    bridges.spi.expect(ASLEEP, RED_WORD)
    second.expect(ASLEEP, RED_WORD)
    board.expect(BLACK, BLACK, RED)
    assert bridges.spi.decoded("ab-pl1515", 2).modes() == ["asleep", "lit"]
    probe.expect("chain/desk/state", available=True, leds_asleep=2, current_ma=65.002)
    (chain,) = probe.heard("info")[-1]["chains"]
    assert (chain["color_mode"], [output["first"] for output in chain["outputs"]]) == ("rgbw", [0, 2, 4])


def test_a_bus_that_hangs_or_fails_holds_up_no_other_output(bridges, probe, board):
    second = bridges.device("spidev1.0")
    bridge = bridges.start(over(on(bridges.spi, 1), on(second, 1), on(board, 3)))
    expect_outputs(probe, True, True, True)
    bridges.spi.hold.touch()
    probe.send("light/desk/set", {"color": "red"})
    until(bridges.spi.held.exists)
    probe.send("light/desk/set", {"color": "blue"})
    second.expect(BLUE_WORD)
    board.expect(BLUE, BLUE, BLUE)
    bridges.spi.fail.touch()
    bridges.spi.hold.unlink()
    state = expect_outputs(probe, False, True, True)
    assert (state["available"], "Input/output error" in state["outputs"][0]["fault"]) == (True, True)
    bridges.spi.fail.unlink()
    bridges.spi.expect(BLUE_WORD)
    expect_outputs(probe, True, True, True)
    assert bridge.log.count("Input/output error") == 1


def test_a_board_that_reboots_gets_its_picture_back(bridges, probe):
    with LoopbackBoard(1) as board:
        bridge = bridges.start(on(board, 1))
        probe.send("light/desk/set", {"color": "red"})
        board.expect(RED)
    assert "nothing listens" in expect_outputs(probe, False)["fault"]
    probe.send("light/desk/set", {"color": "blue"})
    with LoopbackBoard(1, port=board.port) as rebooted:
        rebooted.expect(BLUE)
        assert expect_outputs(probe, True)["available"]
    assert bridge.log.count("nothing listens") == 1


def test_going_from_one_output_to_several_and_reordering_them_keeps_the_picture(bridges, probe, board):
    bridge = bridges.start({"count": 2})
    probe.send("light/desk/set", {"color": "red"})
    probe.send("chain/desk/preset/set", {"save": "Red"})
    bridges.spi.expect(RED_WORD, RED_WORD)
    seen = len(bridges.spi.transfers())
    bridges.reload(bridge, over(on(bridges.spi, 2), on(board, 3, chip="sk6812-rgbw")))
    board.expect(BLACK, BLACK, BLACK)
    until(lambda: len(bridges.spi.transfers()) > seen)
    assert len({transfer.data for transfer in bridges.spi.transfers()[seen - 1 :]}) == 1
    bridges.reload(bridge, over(on(board, 3), on(bridges.spi, 2)))
    board.expect(RED, RED, BLACK)
    bridges.spi.expect(ASLEEP, ASLEEP)
    probe.send("light/desk/set", {"color": "blue"})
    board.expect(BLUE, BLUE, BLUE)
    probe.send("light/desk/set", {"preset": "Red"})
    until(lambda: board.frames[-1][1][:2] == [RED, RED])


def test_chains_share_a_board_and_a_reload_darkens_only_what_leaves(bridges, probe, board):
    desk, shelf = on(board, 2, power_on="on"), on(board, 1, name="Shelf", start=2, power_on="on")
    white = (255, 255, 255, 0)
    bridge = bridges.start(desk, shelf)
    board.expect(white, white, white)
    bridges.reload(bridge, desk | {"name": "Bench", "power_on": "restore"})
    board.expect(white, white, BLACK)
    assert {tuple(pixels[:2]) for _, pixels in board.frames} == {(white, white)}
    bridges.reload(bridge, {})
    board.expect(BLACK, BLACK, BLACK)


@pytest.mark.parametrize(("on_exit", "word", "pixel"), [("keep", RED_WORD, RED), ("off", ASLEEP, BLACK)])
def test_a_stop_ends_a_fade_on_every_output(bridges, probe, board, on_exit, word, pixel):
    bridge = bridges.start(over(on(bridges.spi, 1), on(board, 3), on_exit=on_exit))
    expect_outputs(probe, True, True)
    probe.send("light/desk/set", {"color": "red", "transition": 86400})
    board.expect(*[(1, 0, 0)] * 3)
    assert bridge.stop() == 0
    assert bridges.spi.words() == [word]
    board.expect(pixel, pixel, pixel)


def test_each_output_switches_its_own_supply(bridges, probe, board):
    first, second = bridges.device("gpiochip0"), bridges.device("gpiochip1")
    supplies = [{"gpio": 17, "chip": str(chip.path), "settle": 0.05, "linger": 0.05} for chip in (first, second)]
    bridges.start(over(on(bridges.spi, 1, supply=supplies[0]), on(board, 3, supply=supplies[1])))
    probe.expect("chain/desk/state", available=True, powered=False)
    probe.send("light/desk/set", {"color": "red", "leds": "1"})
    board.expect(RED, BLACK, BLACK)
    assert (first.last(), second.last(), bridges.spi.transfers()) == (b"\0", b"\1", [])
    probe.send("light/desk/0/set", {"color": "blue"})
    probe.send("light/desk/1/set", "OFF")
    bridges.spi.expect(BLUE_WORD)
    until(lambda: (first.last(), second.last()) == (b"\1", b"\0"))
    board.expect(BLACK, BLACK, BLACK)


def test_a_stream_goes_through_one_bridge_to_a_second_as_its_board(bridges, broker):
    inlet, between = free_port(), free_port()
    far = bridges.start({"count": 2, "ddp": {"port": between}}, id="far")
    far.expect_log("listening for DDP")
    near = bridges.start({"count": 2, "device": f"ddp://127.0.0.1:{between}", "ddp": {"port": inlet, "timeout": 60}})
    near.expect_log("listening for DDP")
    with socket.socket(type=socket.SOCK_DGRAM) as sender:
        sender.sendto(ddp_packet([255, 0, 0, 0, 0, 255]), ("127.0.0.1", inlet))
    bridges.spi.expect(RED_WORD, BLUE_WORD)


def test_a_reload_never_calls_a_working_bus_unavailable(bridges, probe):
    second = bridges.device("spidev1.0")
    chain = over(on(bridges.spi, 1), on(second, 1))
    bridge = bridges.start(chain)
    expect_outputs(probe, True, True)
    seen = len(probe.heard("chain/desk/state"))
    bridges.spi.hold.touch()
    bridges.reload(bridge, chain | {"gamma": 2})
    until(bridges.spi.held.exists)
    probe.send("light/desk/1/set", {"color": "blue"})
    probe.expect("chain/desk/state", leds_asleep=1)
    states = probe.heard("chain/desk/state")[seen:]
    assert all(output["available"] for state in states for output in state["outputs"])


def test_a_board_whose_supply_is_off_has_no_fault_and_can_be_switched_on(bridges, probe):
    port, supply = free_port(), {"gpio": 17, "chip": "simulated", "settle": 0}
    bridge = bridges.start({"count": 1, "device": f"ddp://127.0.0.1:{port}", "supply": supply})
    with LoopbackBoard(1) as witness:  # its frames count off the time in which the other's are refused
        bridges.reload(
            bridge, {"count": 1, "device": f"ddp://127.0.0.1:{port}", "supply": supply}, on(witness, 1, name="Shelf")
        )
        until(lambda: len(witness.frames) > 5)
    assert (expect_outputs(probe, True)["powered"], f"{port}: nothing listens" in bridge.log) == (False, False)
    probe.send("light/desk/set", {"color": "red"})
    assert "nothing listens" in expect_outputs(probe, False)["fault"]


@pytest.mark.parametrize(("start", "pixels"), [(0, (RED, BLACK, BLACK)), (2, (BLACK, BLACK, RED))])
def test_a_quick_restart_darkens_the_leds_of_a_board_that_it_no_longer_has(bridges, probe, board, start, pixels):
    board.timeout_s = math.inf
    bridge = bridges.start(on(board, 3))
    probe.send("light/desk/set", {"color": "red"})
    board.expect(RED, RED, RED)
    assert bridge.stop() == 0
    bridges.start(on(board, 1, start=start))
    board.expect(*pixels)


def test_a_chain_that_is_split_under_new_names_goes_on_in_the_part_that_has_its_first_leds(bridges, probe, board):
    bridge = bridges.start(over(on(bridges.spi, 1), on(board, 3)))
    probe.send("light/desk/set", {"color": "red", "leds": "0"})
    bridges.spi.expect(RED_WORD)
    bridges.reload(bridge, on(board, 3, name="Shelf"), on(bridges.spi, 1, name="Bench"))
    probe.expect("light/bench/state", state="ON")
    probe.expect("light/shelf/state", state="OFF")


def test_a_bus_that_is_added_has_no_tail_as_long_as_the_chain(bridges, board):
    on_board = on(board, 2000)
    assert bridges.start(over(on_board, chip="ws2812b")).stop() == 0
    bridge = bridges.start(over(on_board, on(bridges.spi, 2), chip="ws2812b"))
    until(bridges.spi.transfers)
    assert (len(bridges.spi.transfers()[0].data) < 1000, "driven before" in bridge.log) == (True, False)
