"""The commands that talk to a running bridge, and the demo."""

import contextlib
import os
import pty
import re
import shlex
import socket
import subprocess

from tests.support.process import LEDCHAIN, ledchain
from tests.support.waiting import until


def test_set_sleep_wake_and_status_report_the_bridges_answer(bridges, broker):
    config = bridges.start({"segments": [{"name": "Left", "leds": "0-1"}]}).config
    result = ledchain("set", "desk/left", "--color", "red", "--brightness", 128, "-c", config)
    assert (result.returncode, result.stdout) == (0, "desk/left: ON, brightness 128, #ff0000\n")
    assert ledchain("sleep", "desk", "--port", broker.port).stdout == "desk: asleep\n"
    bridges.spi.expect(*["a0000000"] * 3)
    assert ledchain("wake", "-c", config).stdout == "desk: awake, ON, brightness 128, #ff0000\n"
    bridges.spi.expect("e60000f5", "e60000f5", "a0000000")
    status = ledchain("status", "-c", config).stdout
    assert ", 1 asleep," in status
    assert "desk/left  ON, brightness 128, #ff0000" in status


def test_set_steps_and_recolours_without_lighting_a_dark_light(bridges):
    config = bridges.start().config

    def answer(*arguments):
        return ledchain("set", "desk", *arguments, "-c", config).stdout

    assert answer("--step", 20) == "desk: OFF\n"
    assert answer("keep", "--color", "255,128,0") == "desk: OFF\n"
    assert answer("--step", 20, "--onoff") == "desk: ON, brightness 20, #ff8000\n"
    assert answer("--brightness-pct", 50, "--fill") == "desk: ON, brightness 128, #ff8000\n"
    assert answer("--brightness-step", -28) == "desk: ON, brightness 100, #ff8000\n"
    assert answer("--move", "stop") == "desk: ON, brightness 100, #ff8000\n"


def test_paint_and_effects_from_the_command_line(bridges):
    config = bridges.start().config
    assert ledchain("paint", "desk", "red", "off", "00f", "-c", config).returncode == 0
    bridges.spi.expect("ff0000ff", "a0000000", "ffff0000")
    assert "effect rainbow" in ledchain("set", "desk", "--effect", "rainbow", "--speed", 10, "-c", config).stdout
    until(lambda: len({transfer.data for transfer in bridges.spi.transfers()}) > 30)


def test_each_command_that_fades_takes_a_sweep(bridges):
    config = bridges.start().config
    assert (
        ledchain("set", "desk", "--color", "red", "--sweep", 600, "--sweep-from", "end", "-c", config).returncode == 0
    )
    bridges.spi.expect("a0000000", "a0000000", "ff0000ff")
    assert ledchain("preset", "save", "desk", "A", "-c", config).returncode == 0
    for command in ("paint desk red", "sleep", "wake", "preset recall desk A", "preset next desk"):
        assert "sweep_steps must be" in ledchain(*command.split(), "--sweep-steps", "many", "-c", config).stderr


def test_a_refusal_or_silence_is_reported_with_status_1(bridges, broker):
    bridge = bridges.start()

    def failure(*arguments):
        result = ledchain(*arguments, "-c", bridge.config)
        assert result.returncode == 1
        return result.stderr

    assert "did you mean 'desk'" in failure("set", "dsk")
    bridge.stop()
    assert "no answer from bridge 'test' in 2 s: it is offline" in failure("status", "--timeout", 2)
    broker.stop()
    assert "cannot be reached" in failure("wake")


def test_the_demo_plays_its_tour_beside_a_port_in_use_and_its_command_works():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        command = [LEDCHAIN, "demo", "--seconds", "120", "--port", str(taken.getsockname()[1])]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as demo:
            tour = ""
            for line in demo.stdout:
                tour += line
                if " set desk/left" in line:
                    break
            answer = subprocess.run(shlex.split(line), capture_output=True, text=True)
            demo.terminate()
            demo.communicate()  # it may still be printing, and a closed pipe would make it fail
    assert demo.returncode == 0
    assert "[############zzzzzz#zzzzz]" in tour
    assert "\x1b" not in tour
    assert answer.stdout.startswith("desk/left: ON, brightness 128, #ff0000")


def test_the_demo_draws_colours_levels_and_sleep_on_a_terminal():
    ours, theirs = pty.openpty()
    environment = {"TERM": "xterm", "COLORTERM": "truecolor", "LANG": "C.UTF-8"}
    command = [LEDCHAIN, "demo", "--seconds", "120", "--port", "0"]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, env=environment) as demo:
        os.close(theirs)
        screen = b""
        while not re.search(rb"38;2;\d+;\d+;\d+m" + "██".encode(), screen) or b"level" not in screen:
            screen += os.read(ours, 4096)
        demo.terminate()
        with contextlib.suppress(OSError):
            while os.read(ours, 4096):
                pass
    assert (demo.returncode, b"zz" in screen) == (0, True)


def test_the_demo_shows_two_outputs_with_one_reversed():
    command = [LEDCHAIN, "demo", "--two-outputs", "--seconds", "120", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as demo:
        lines = (line for line in demo.stdout if line.startswith("  ["))
        first, second = next(lines), next(lines)
        demo.terminate()
        demo.communicate()
    assert re.fullmatch(r"  \[#{6}\].*\(ws2812b, LEDs 5-0\)\n", first)
    assert re.fullmatch(r"  \[#{18}\].*\(ab-pl1515, LEDs 6-23\)\n", second)


def test_status_shows_each_output_with_its_fault(bridges, tmp_path):
    outputs = [{"device": "simulated", "count": 1}, {"device": str(tmp_path / "gone"), "count": 2, "reverse": True}]
    config = bridges.start({"outputs": outputs}).config
    until(lambda: "UNAVAILABLE: cannot" in ledchain("status", "-c", config).stdout)
    lines = ledchain("status", "-c", config).stdout.splitlines()
    assert lines[1].startswith("Desk: 3 LEDs on 2 outputs, ")
    assert lines[2] == "  output 1, LED 0: 1 × ab-pl1515 on simulated, available"
    assert lines[3].startswith(f"  output 2, LEDs 1-2: 2 × ab-pl1515 on {tmp_path}/gone, reversed, UNAVAILABLE: ")


def test_seconds_ends_the_demo():
    result = ledchain("demo", "--seconds", 0.5, "--port", 0)
    assert (result.returncode, result.stderr) == (0, "")
