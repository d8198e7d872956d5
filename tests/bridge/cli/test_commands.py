from click.testing import CliRunner

from ledchain.chips.table import CHIPS
from ledchain.cli import main
from ledchain.cli.status import _chain_lines
from tests.support.process import ROOT


def invoke(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_chips_lists_every_part():
    assert [line.split()[0] for line in invoke("chips").output.splitlines()[1:]] == [chip.id for chip in CHIPS]


def test_check_shows_how_a_config_is_understood_but_not_its_password():
    result = invoke("check", "-c", ROOT / "config/full.yaml")
    assert result.exit_code == 0
    assert "desk/corners (Corners): LEDs 59-55, 0-4" in result.output
    assert "change me" not in result.output


def test_check_recommends_keep_picture_only_where_it_is_absent(tmp_path):
    (file := tmp_path / "led.yaml").write_text("chains: [{name: Desk, chip: apa102, count: 6}]")
    assert "keep_picture: true" in invoke("check", "-c", file).output
    for example in (ROOT / "config").glob("*.yaml"):
        assert "keep_picture" not in invoke("check", "-c", example).output


def test_a_bad_config_exits_with_status_2(tmp_path):
    result = invoke("check", "-c", tmp_path / "none.yaml")
    assert (result.exit_code, result.stderr) == (
        2,
        f"{tmp_path}/none.yaml: cannot be read: No such file or directory\n",
    )


def test_a_light_that_is_no_topic_is_refused_before_connecting():
    result = invoke("set", "desk/#")
    assert result.exit_code == 2
    assert "must be an address" in result.stderr


def test_onoff_without_a_step_or_move_is_refused_before_connecting():
    result = invoke("set", "desk", "--onoff")
    assert result.exit_code == 2
    assert "--onoff needs" in result.stderr


def test_check_shows_the_voltage_the_whites_the_unused_leds_and_the_supply(tmp_path):
    (file := tmp_path / "led.yaml").write_text(
        "chains:\n"
        "- {name: A, chip: ws2814, count: 9, white_die: 3000K, unused: 0-1, supply: {gpio: 17, active_low: true}}\n"
        "- {name: B, chip: bb4516a, count: 9, device: simulated, calibration: datasheet, max_current_ma: 2A}\n"
    )
    output = invoke("check", "-c", file).output
    assert "24 V, no current limit, white die 3000 K" in output
    assert "unused, and never lit: LEDs 0-1" in output
    assert "supply on GPIO17, on when low, settle 0.3 s, linger 10 s" in output
    assert "5 V, at most 2000 mA, calibration datasheet" in output


def test_check_warns_of_a_supply_on_a_chip_select_and_takes_the_config(tmp_path):
    (file := tmp_path / "led.yaml").write_text("chains: [{name: Desk, chip: apa102, count: 6, supply: {gpio: 8}}]")
    result = invoke("check", "-c", file)
    assert result.exit_code == 0
    assert "Warning: Chain desk: the supply's GPIO8 is a chip select of SPI0" in result.output


def test_check_shows_each_output(tmp_path):
    (file := tmp_path / "led.yaml").write_text(
        "chains:\n"
        "- {name: A, chip: ws2812b, keep_picture: true, max_current_ma: 8A, outputs: [\n"
        "    {count: 20, reverse: true, max_current_ma: 1A},\n"
        "    {device: 'ddp://wled.test', chip: sk6812-rgbw, count: 9, start: 4, release: true, supply: {gpio: 17}}]}\n"
        "- {name: B, chip: ws2812b, keep_picture: true, count: 4, device: 'ddp://wled.test'}\n"
    )
    lines = invoke("check", "-c", file).output.splitlines()[2:-1]
    assert lines.pop(3).endswith(" Hz, order grb, reversed")
    assert lines == [
        "Chain a (A): 29 LEDs on 2 outputs",
        "  gamma 2.2, power_on restore, on_exit keep, at most 8000 mA for all together",
        "  output 1, LEDs 0-19: 20 × ws2812b on /dev/spidev0.0",
        "    5 V, at most 1000 mA, calibration none",
        "  output 2, LEDs 20-28: 9 × sk6812-rgbw on ddp://wled.test",
        "    from the board's LED 4, released while dark",
        "    5 V, no current limit, white die neutral",
        "    supply on GPIO17, on when high, settle 0.3 s, linger 10 s",
        "Chain b (B): 4 × ws2812b on ddp://wled.test",
        "  from the board's LED 0, held while dark, gamma 2.2, power_on restore, on_exit keep",
        "  5 V, no current limit, calibration none",
    ]


def test_status_copes_with_an_older_bridge_and_with_a_state_from_before_a_reload():
    chain = {"name": "Desk", "count": 4, "chip": "apa102"}
    state = {"available": True, "leds_asleep": 0, "current_ma": 20}
    assert list(_chain_lines(chain, state)) == ["Desk: 4 × apa102, about 20 mA"]
    output = {"device": "simulated", "first": 0, "count": 2, "chip": "apa102", "reverse": False}
    _, *outputs = _chain_lines(chain | {"outputs": [output, output | {"first": 2}]}, state)
    assert [line.rpartition(", ")[2] for line in outputs] == ["not ready yet"] * 2
