import os
import pty
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from ledchain.chips.table import CHIPS
from ledchain.cli import main
from ledchain.cli.init import bare_leds
from ledchain.config import load_config


@pytest.fixture
def file(tmp_path, monkeypatch):
    async def accept(settings, bridge_id):
        return "the broker answers", ""

    monkeypatch.setattr("ledchain.cli.init.check_broker", accept)
    return tmp_path / "led.yaml"


@pytest.fixture
def terminal(monkeypatch):
    monkeypatch.setattr("ledchain.cli.init.asking.sys", SimpleNamespace(stdin=SimpleNamespace(isatty=lambda: True)))


def init(file, *flags, chip="apa102"):
    return CliRunner().invoke(main, ["init", "-c", str(file), "--chip", chip, "--count", "9", *flags])


@pytest.mark.parametrize("chip", CHIPS, ids=lambda chip: chip.id)
def test_calibration_is_written_for_the_parts_that_have_data(file, chip):
    init(file, chip=chip.id)
    spec = load_config(file).chains[0].spec
    has_data = chip.id in ("ab-pl1515", "bb4516a", "n0m67s13ic", "ilpl-k501", "isd4516")
    assert (spec.chip, spec.calibration) == (chip, "datasheet" if has_data else "none")


def test_a_name_in_another_script_gets_its_own_id(file):
    init(file, "--name", "Кухня")
    assert load_config(file).chains[0].spec.id == "kukhnya"


@pytest.mark.parametrize(
    ("flags", "broker"),
    [
        ("localhost", ("localhost", 1883, False, None)),
        ("localhost --tls", ("localhost", 8883, True, None)),
        ("localhost:1884", ("localhost", 1884, False, None)),
        ("mqtt://localhost:1884", ("localhost", 1884, False, None)),
        ("mqtts://localhost", ("localhost", 8883, True, None)),
        ("wss://localhost --port 8884", ("localhost", 8884, True, "/mqtt")),
        ("ws://[::1]:9001/broker", ("::1", 9001, False, "/broker")),
    ],
)
def test_the_broker_may_be_a_url(file, flags, broker):
    init(file, "--host", *flags.split())
    mqtt = load_config(file).mqtt
    assert (mqtt.host, mqtt.port, bool(mqtt.tls), mqtt.websocket_path) == broker


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("localhost:1884 --port 1883", "another port than --port"),
        ("mqtt://localhost --tls", "against --tls"),
        ("mqtt://me:hunter2@localhost", "must not hold a login"),
    ],
)
def test_an_address_that_cannot_be_meant_writes_nothing(file, flags, fault):
    result = init(file, "--host", *flags.split())
    assert (result.exit_code, file.exists()) == (2, False)
    assert fault in result.stderr
    assert "hunter2" not in result.output


def init_with(file, *flags, typed=None):
    return CliRunner().invoke(main, ["init", "-c", str(file), *flags], input=typed)


@pytest.mark.parametrize("device", ["ddp://wled.test", "WLED.test", "http://wled.test:8080/settings?x#y"])
def test_a_board_gives_its_name_count_and_white(file, board, device):
    board.set("info.leds.rgbw", True)
    init_with(file, "--device", device)
    [chain] = load_config(file).chains
    assert (chain.spec.name, chain.spec.count, chain.spec.chip.id) == ("Shelf", 60, "sk6812-rgbw")
    assert chain.output.device == "ddp://wled.test"
    assert "color_order" not in file.read_text()


def test_the_first_question_takes_a_board(file, board, terminal):
    result = init_with(file, typed="192.168.1\nhttp://wled.test/\n\n30\n\n\n\n")
    assert "must have a whole IP address" in result.output
    [chain] = load_config(file).chains
    assert (chain.spec.name, chain.spec.count, chain.spec.chip.id) == ("Shelf", 30, "ws2812b")


@pytest.mark.parametrize("name", ["", " ", "a\x1b[2J", "x" * 101, "\ud800", 7])
def test_a_name_that_a_config_cannot_hold_is_not_offered(file, board, name):
    board.set("info.name", name)
    init_with(file, "--device", "wled.test")
    assert load_config(file).chains[0].spec.name == "LEDs"


def test_a_board_that_only_speaks_ddp_needs_the_chip_and_count(file, board):
    board.close()
    assert "give --chip" in init_with(file, "--device", "wled.test").stderr
    assert "only speaks DDP" in init(file, "--device", "wled.test").output
    assert load_config(file).chains[0].output.device == "ddp://wled.test"


@pytest.mark.parametrize(
    ("chip", "flags", "dimming"),
    [
        ("ws2812b", "--diffused", "spread"),
        ("ws2812b", "--bare", "fine"),
        ("ws2812b", "", "fine"),
        ("apa102", "--diffused", "fine"),
        ("apa102", "--diffused --device wled.test", "spread"),
    ],
)
def test_diffused_leds_with_no_level_are_spread(file, board, chip, flags, dimming):
    init(file, *flags.split(), chip=chip)
    assert load_config(file).chains[0].spec.dimming == dimming


@pytest.mark.parametrize(("typed", "spread"), [("n\n", True), ("what\nNO\n", True), ("\n", False), ("", False)])
def test_the_last_question_is_whether_the_leds_are_bare(file, terminal, typed, spread):
    result = init_with(file, typed=f"ws2812b\n30\nDesk\n\n\n{typed}")
    assert (result.exit_code, "seen bare" in result.output) == (0, True)
    assert ("dimming spread" in CliRunner().invoke(main, ["check", "-c", str(file)]).output) == spread


@pytest.mark.parametrize(
    ("chip", "flags"), [("apa102", ""), ("ws2812b", "--bare"), ("ws2812b", "--name A --host a --username=")]
)
def test_a_level_the_flag_or_flags_for_all_else_spare_that_question(file, terminal, chip, flags):
    result = init_with(file, "--chip", chip, "--count", "9", *flags.split(), typed="\n\n\n")
    assert (result.exit_code, "seen bare" in result.output) == (0, False)


def test_a_terminal_that_never_answers_that_question_counts_as_bare(monkeypatch):
    ours, theirs = pty.openpty()
    with os.fdopen(ours), os.fdopen(theirs) as terminal:
        monkeypatch.setattr("sys.stdin", terminal)
        monkeypatch.setattr(bare_leds, "PATIENCE_S", 0)
        assert bare_leds.ask()
