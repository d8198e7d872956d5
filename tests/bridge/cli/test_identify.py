import contextlib
import socket
from types import SimpleNamespace

import numpy as np
import pytest
from click.testing import CliRunner

from ledchain.cli import identify as identify_module
from ledchain.cli import main, showing
from ledchain.output.simulated import SimulatedOutput


@pytest.fixture
def ddp():
    with socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(10)
        yield receiver


@pytest.fixture
def file(tmp_path, ddp):
    board = f"device: 'ddp://127.0.0.1:{ddp.getsockname()[1]}', chip: sk6812-rgbw, count: 9, start: 5"
    (file := tmp_path / "led.yaml").write_text(
        f"chains: [{{name: Desk, outputs: [{{device: simulated, chip: apa102, count: 3}}, {{{board}}}]}}]"
    )
    return file


def identify(*arguments):
    return CliRunner().invoke(main, ["identify", "--seconds", "0", "--max", "5", *map(str, arguments)])


def received(ddp):
    packets = []
    ddp.setblocking(False)
    with contextlib.suppress(BlockingIOError):
        while True:
            packets.append(ddp.recv(2000))
    return packets


@pytest.mark.parametrize("flags", [(), ("--output", 3)])
def test_a_chain_with_several_outputs_needs_one_of_them_chosen(file, flags):
    result = identify("-c", file, *flags)
    assert result.exit_code == 2
    assert "--output" in result.stderr
    assert "output 2, LEDs 3-11: 9 × sk6812-rgbw" in result.stderr


def test_a_board_gets_the_pattern_from_its_start_and_then_black(file, ddp):
    result = identify("-c", file, "--output", 2)
    first, *_, last = received(ddp)
    assert first[2:10] == last[2:10] == bytes.fromhex("1b01 00000014 0014")
    assert first[10:] == bytes.fromhex("18000000 00180000 00001800 00000018 02020202")
    assert last[10:] == bytes(20)
    assert "set on the board" in result.output
    assert "color_order" not in result.output


def test_the_pattern_is_repeated_while_it_is_looked_at(file, ddp, monkeypatch):
    seen = []
    monkeypatch.setattr(showing, "REPEAT_S", 0.01)
    monkeypatch.setattr("ledchain.cli.identify._explain", lambda *_: seen.extend(ddp.recv(2000) for _ in range(20)))
    identify("-c", file, "--output", 2)
    assert [packet[10:] for packet in seen] == [seen[0][10:]] * 20


def test_a_board_needs_no_config(ddp, monkeypatch):
    monkeypatch.setattr("ledchain.cli.options.DEFAULT_FILES", ())
    assert identify("--device", f"127.0.0.1:{ddp.getsockname()[1]}").exit_code == 0
    assert received(ddp)[0][10:19] == bytes.fromhex("180000 001800 000018")


def test_a_board_gets_two_whites_as_one(ddp):
    identify("--chip", "fw1906", "--device", f"127.0.0.1:{ddp.getsockname()[1]}")
    assert received(ddp)[0][10:] == bytes.fromhex("18000000 00180000 00001800 00000018 02020202")


@pytest.mark.parametrize(("ahead", "dark_bytes"), [("fw1906", 6), ("ws2805", 5), ("ws2812b", 3)])
def test_each_of_five_dies_is_shown_and_asked_for(tmp_path, monkeypatch, ahead, dark_bytes):
    writes = []
    monkeypatch.setattr(SimulatedOutput, "write", lambda _, data: writes.append(data))
    monkeypatch.setattr("ledchain.output.wire.SpiOutput", lambda *_: SimulatedOutput(None))
    monkeypatch.setattr(identify_module, "require_free_bus", lambda _: None)
    monkeypatch.setattr(identify_module, "sys", SimpleNamespace(stdin=SimpleNamespace(isatty=lambda: True)))
    outputs = f"[{{chip: {ahead}, count: 1}}, {{chip: fw1906, count: 7}}]"
    (file := tmp_path / "led.yaml").write_text(f"chains: [{{name: Desk, outputs: {outputs}}}]")
    answers = "green\nred\nblue\ncold\n0\n0\n7\n"
    result = CliRunner().invoke(main, ["identify", "-c", str(file), "--output", "2", "--max", "4"], answers)
    assert result.output.endswith("count: 7\n    color_order: grbcw\n")
    sent = np.packbits(np.unpackbits(np.frombuffer(writes[0].strip(b"\0"), np.uint8))[1::4]).tobytes()
    marks = bytes.fromhex("180000000000 001800000000 000018000000 000000180000 000000001800")
    assert sent == bytes(dark_bytes) + marks


def test_a_board_that_is_not_there_is_reported(file, ddp, board):
    ddp.close()
    assert "nothing listens for DDP there" in identify("-c", file, "--output", 2).stderr
    assert "its name is not found" in identify("--chip", "ws2812b", "--device", "ddp://gone.test").stderr
