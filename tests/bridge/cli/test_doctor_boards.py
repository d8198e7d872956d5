import socket
import threading

import pytest
from click.testing import CliRunner

from ledchain.cli import main
from ledchain.doctor import wled

OK = b"HTTP/1.1 200 OK\r\n\r\n"
RGBW = {"info.leds.rgbw": True}


@pytest.fixture
def doctor(tmp_path, board):
    def run(keys="", host="wled.test"):
        chain = f"name: Desk, chip: ws2812b, device: 'ddp://{host}', outputs: [{{count: 60, {keys}}}]"
        (file := tmp_path / "led.yaml").write_text(f"state_dir: .\nchains: [{{{chain}}}]")
        return CliRunner().invoke(main, ["doctor", "-c", str(file)], catch_exceptions=False)

    return run


def complaints(result):
    return [line.split()[0] for line in result.output.splitlines() if line.startswith(("FAULT", "WARN"))]


@pytest.mark.parametrize(
    ("settings", "keys"),
    [
        ({}, ""),
        ({"cfg.if.live.en": False}, ""),
        ({"cfg.if.live.dmx.addr": 2}, ""),
        (RGBW | {"cfg.if.live.dmx.addr": 3}, "chip: sk6812-rgbw"),
        ({"cfg.if.live.no-gc": False, "cfg.light.gc.col": 1}, ""),
        ({"cfg.hw.led.maxpwr": 850}, "max_current_ma: 400"),
        ({"cfg.hw.led.maxpwr": 850, "cfg.hw.led.ins": [{"ledma": 0}]}, ""),
        (RGBW | {"cfg.hw.led.rgbwm": 0, "cfg.hw.led.ins": [{"rgbwm": 2}]}, "chip: sk6812-rgbw"),
    ],
)
def test_settings_that_spoil_nothing_pass_with_no_word_of_spi(doctor, board, settings, keys):
    for path, value in settings.items():
        board.set(path, value)
    result = doctor(keys)
    assert (result.exit_code, complaints(result)) == (0, [])
    assert "ok     Board ddp://wled.test: WLED 'Shelf', 60 LEDs" in result.output
    assert "spi" not in result.output.lower()


@pytest.mark.parametrize(
    ("settings", "keys", "kind", "words"),
    [
        ({}, "start: 1", "FAULT", "has 60 LEDs, but Chain desk takes LEDs 1-60"),
        ({}, "chip: sk6812-rgbw", "FAULT", "drops the white"),
        ({"cfg.if.live.dmx.addr": 7}, "", "FAULT", "by 2 LEDs\n       set DMX start address"),
        ({"cfg.if.live.offset": -3}, "", "FAULT", "Realtime LED offset"),
        ({"state.lor": 2}, "", "FAULT", "live override"),
        ({"cfg.if.live.timeout": 10}, "", "FAULT", "after 1000 ms"),
        ({"cfg.if.live.timeout": 650}, "release: true", "WARN", "never leaves"),
        ({"cfg.if.live.mso": True}, "", "WARN", "Use main segment only"),
        ({"cfg.if.live.maxbri": False}, "", "WARN", "128 of 255\n       turn on Force max brightness"),
        ({"cfg.if.live.no-gc": False}, "", "WARN", "realtime gamma"),
        ({"cfg.hw.led.cct": True}, "", "WARN", "White Balance"),
        ({"cfg.hw.led.maxpwr": 850}, "", "WARN", "limit of 850 mA"),
        ({"cfg.hw.led.ins": [{"maxpwr": 500, "ledma": 55}]}, "", "WARN", "limit of 500 mA"),
        (RGBW, "", "WARN", "`chip` has none"),
        (RGBW | {"cfg.hw.led.ins": [{"rgbwm": 2}]}, "chip: sk6812-rgbw", "WARN", "Auto-calculate"),
        (RGBW | {"cfg.hw.led.cr": True}, "chip: ws2805", "WARN", "Calculate CCT from RGB"),
        (RGBW | {"cfg.hw.led.cb": 30}, "chip: fw1906", "WARN", "CCT blending"),
        ({}, "device: 'ddp://wled.test:4049'", "WARN", "not 4049"),
        ({"cfg": b"HTTP/1.1 503 Busy\r\n\r\n{}"}, "", "WARN", "not checked"),
    ],
)
def test_each_setting_that_spoils_the_picture_is_named(doctor, board, settings, keys, kind, words):
    for path, value in settings.items():
        board.set(path, value)
    result = doctor(keys)
    assert (complaints(result), result.exit_code) == ([kind], int(kind == "FAULT"))
    assert words in result.output


@pytest.mark.parametrize(
    "response",
    [
        b"",
        b"no HTTP\n",
        b"HTTP/1.1 302 Found\r\nLocation: /json/state\r\n\r\n",
        OK + b"<html>\xff",
        OK + b"[1]",
        OK + b"[" * 100_000,
        OK + b'{"leds": {"count": NaN}}',
        OK + b'{"leds": {"count": 60}}' + b" " * wled.MAX_BYTES,
    ],
    ids=range(8),
)
def test_another_firmware_is_fine(doctor, board, response):
    board.set("info", response)
    result = doctor()
    assert (complaints(result), board.asked) == ([], ["/json/info"])
    assert "fine if it only speaks DDP" in result.output


def test_a_board_with_no_web_server_is_fine(doctor, board):
    board.close()
    result = doctor()
    assert (result.exit_code, "fine if it only speaks DDP" in result.output) == (0, True)


def test_a_silent_board_is_a_warning(doctor, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        monkeypatch.setattr(wled, "HTTP_PORT", silent.getsockname()[1])
        monkeypatch.setattr(wled, "LIMIT_S", 0.5)
        assert complaints(doctor()) == ["WARN"]


def test_a_name_that_is_not_found_is_a_fault(doctor):
    result = doctor(host="gone.test")
    assert (result.exit_code, "FAULT  Board ddp://gone.test: its name is not found" in result.output) == (1, True)


def test_a_look_up_that_hangs_holds_up_no_other_board(board, monkeypatch):
    played, over = socket.getaddrinfo, threading.Event()

    def look_up(host, *arguments, **options):
        if host == "slow.test":
            over.wait()
        return played(host, *arguments, **options)

    monkeypatch.setattr("socket.getaddrinfo", look_up)
    monkeypatch.setattr(wled, "LIMIT_S", 1)
    answers = wled.ask(["slow.test", "wled.test"])
    over.set()
    assert [answer.outcome for answer in answers.values()] == [wled.Outcome.NOT_FOUND, wled.Outcome.WLED]


def test_a_boards_text_stays_text_and_odd_settings_are_passed_over(doctor, board):
    board.set("info.name", "\x1b[2J\nFAULT")
    board.set("cfg.if.live", {"dmx": [], "timeout": "soon", "offset": 1e400})
    board.set("cfg.hw.led.ins", [None, "x"])
    result = doctor()
    assert complaints(result) == []
    assert r"'\x1b[2J\nFAULT'" in result.output
