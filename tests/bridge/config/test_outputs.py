"""A chain's `outputs`, and boards as devices."""

import socket
from pathlib import Path

import pytest

from ledchain.config import ConfigError, parse_config
from ledchain.config.salvage import salvage_supplies
from ledchain.output.base import BoardAddress
from tests.support.process import ROOT

COVE = """chains:
  - name: Cove
    chip: ws2812b
    max_current_ma: 8A
    outputs:
      - {device: /dev/spidev0.0, count: 120, max_current_ma: 3A}
      - {device: /dev/spidev0.0, count: 30, color_order: rgb}
      - {device: /dev/spidev1.0, chip: ab-pl1515, count: 60, reverse: true}
      - {device: "ddp://WLED-cove.local:4048", chip: sk6812-rgbw, count: 90, start: 10, release: true}
"""


def chains(text, bufsiz=None):
    return parse_config(text.encode(), Path("test.yaml"), bufsiz).chains


def faults(text, bufsiz=None):
    with pytest.raises(ConfigError) as error:
        chains(text, bufsiz)
    return error.value.faults


def shelf(keys):
    return f"chains:\n  - {{name: Shelf, chip: ws2812b, count: 9, {keys}}}\n"


def test_outputs_are_numbered_through_and_take_the_chains_keys_as_defaults():
    (cove,) = chains(COVE)
    assert (cove.spec.count, cove.spec.chip.channels, cove.spec.max_current_ma, cove.spec.sleeps) == (
        300,
        4,
        8000,
        True,
    )
    assert [
        (leds.start, strip.chip.id, strip.max_current_ma, settings.color_order, settings.reverse, settings.fps)
        for leds, strip, settings in cove.outputs
    ] == [
        (0, "ws2812b", 3000, "grb", False, 100),
        (120, "ws2812b", None, "rgb", False, 100),
        (150, "ab-pl1515", None, "bgr", True, 100),
        (210, "sk6812-rgbw", None, "rgbw", False, 40),
    ]
    board = cove.outputs[3].settings.board
    assert (board.address, board.start, board.release) == (BoardAddress("wled-cove.local", 4048), 10, True)


def test_the_manuals_example_is_a_good_config():
    example = (ROOT / "docs/outputs.md").read_text().split("```")[1].removeprefix("yaml")
    assert [chain.spec.count for chain in chains(example)] == [90, 300]


def test_one_listed_output_is_the_same_as_none():
    listed = "chains: [{name: Shelf, max_current_ma: 900, outputs: [{chip: ws2812b, count: 9, volts: 12}]}]"
    assert chains(listed) == chains(shelf("volts: 12, max_current_ma: 900"))


def test_a_default_passes_over_the_outputs_that_it_does_not_fit():
    (cove,) = chains(COVE + "    white_die: 3000K\n    color_order: brg\n")
    assert [output.strip.white_die_kelvin for output in cove.outputs] == [None, None, None, 3000]
    assert [output.settings.color_order for output in cove.outputs] == ["brg", "rgb", "brg", "rgbw"]


def test_a_part_on_a_board_neither_sleeps_nor_has_a_level_and_fps_counts_for_it():
    (desk,) = chains('chains: [{name: Desk, chip: ab-pl1515, count: 5000, device: "ddp://[::1]:99", fps: 60}]')
    assert (desk.spec.sleeps, desk.spec.dimming, desk.output.fps) == (False, "pwm", 60)
    assert desk.output.device == "ddp://[::1]:99"


@pytest.mark.parametrize(
    ("text", "line", "said"),
    [
        (
            COVE + "      - {device: 'ddp://wled-cove.local.', count: 11}\n",
            10,
            "LEDs 10 to 10 of ddp://wled-cove.local",
        ),
        (
            COVE + "  - {name: B, chip: sk6812, count: 5, device: 'ddp://wled-cove.local', start: 99}",
            10,
            "`start: 100`",
        ),
        (COVE + "      - {device: /dev/spidev1.1, count: 5}\n", 10, "cannot follow the ab-pl1515 (clocked) on line 8"),
        (
            COVE + "      - {device: /dev/spidev1.0, count: 5, chip: apa102, speed_hz: 1MHz}\n",
            10,
            "give it there alone",
        ),
        (COVE + "      - {count: 5, supply: {gpio: 17}}\n", 10, "give both the same"),
        (
            COVE + "      - {device: simulated, count: 5, supply: {gpio: 20, chip: simulated}, fps: 3}\n",
            10,
            "unknown key",
        ),
        (COVE + "      - {device: 'ddp://b', count: 5, supply: {gpio: 20}}\n", 10, "belongs to /dev/spidev1.0"),
        (COVE + "      - {device: 'ddp://b'}\n", 10, "`count: 60`"),
        (COVE.replace("8A", "80A") + "      - {device: 'ddp://b', count: 9701}\n", 5, "a chain has at most 10000"),
        (COVE + "      - {device: simulated, count: 1}\n" * 29, 38, "32 outputs"),
        (COVE + "    count: 299\n", 10, "the outputs have 300 LEDs"),
        (COVE + "      - {device: simulated, count: x}\n    count: 305\n", 10, "whole number"),
        (COVE + "    color_order: xyz\n", 10, "each letter"),
        (
            COVE + "  - {name: B, chip: sk6812, count: 5, device: /dev/spidev1.0}",
            10,
            "same wire as the chain on line 8",
        ),
        (COVE.replace("8A", "300"), 4, "below the 330 mA"),
        (shelf("outputs: []"), 2, "needs at least one"),
        (shelf("start: 3"), 2, "is for a board"),
        (shelf("device: 'ddp://b', color_order: rgb"), 2, "set it on the board"),
        (shelf("device: 'http://WLED.local/#Colors', start: 3"), 2, "write ddp://wled.local"),
        (shelf("device: 'https://10.0.0.7:80'"), 2, "write ddp://10.0.0.7"),
        (shelf("device: '10.0.0.7:4049'"), 2, "write ddp://10.0.0.7:4049"),
        (shelf("device: wled.local/"), 2, "write ddp://wled.local"),
        (shelf("device: spidev0.0"), 2, "must be a path"),
        (shelf("device: simulated."), 2, "or `simulated`"),
        (shelf("device: 'simulated:'"), 2, "or `simulated`"),
        (shelf("device: 'ddp://192.168.1.255'"), 2, "broadcast"),
        (shelf("device: 'ddp://239.255.0.1'"), 2, "broadcast"),
        (shelf("device: 'ddp://0.0.0.0'"), 2, "broadcast"),
        (shelf("device: 'ddp://192.168.1'"), 2, "whole IP address"),
        (shelf("device: 'ddp://fd00::7'"), 2, "in brackets"),
        (shelf("device: 'ddp://b:0'"), 2, "port from 1"),
        (shelf("device: 'ddp://b/10'"), 2, "`start`"),
        (shelf("device: 'ddp://'"), 2, "host name or IP address"),
        (shelf("device: 'ddp://localhost', ddp: true"), 2, "stream to itself"),
        (shelf("device: 'ddp://127.0.0.9:77', ddp: {host: 0.0.0.0, port: 77}"), 2, "stream to itself"),
        (shelf(f"device: 'ddp://{socket.gethostname()}.local', ddp: {{host: 0.0.0.0}}"), 2, "stream to itself"),
        (shelf("device: 'ddp://127.0.0.1'") + "  - {name: B, chip: sk6812, count: 5, ddp: true}", 2, "port on line 3"),
    ],
)
def test_a_bad_output_gets_one_fault_with_its_line_and_the_fix(text, line, said):
    (fault,) = faults(text)
    assert (fault.line, said in fault.message) == (line, True), fault


@pytest.mark.parametrize("path", ["dev@x/spi", "a:/b", "./wled.local"])
def test_an_odd_path_is_still_a_path(path):
    (chain,) = chains(shelf(f"device: '{path}'"))
    assert chain.output.device == str(Path(path).absolute())


def test_a_login_in_a_boards_address_is_not_repeated():
    for scheme in ("ddp", "http"):
        assert "hunter2" not in str(faults(shelf(f"device: '{scheme}://me:hunter2@wled.local'")))


def test_the_spi_buffer_must_hold_all_that_hangs_on_one_wire():
    assert chains(COVE, 4096)
    (fault,) = faults(COVE + "      - {device: /dev/spidev0.0, count: 200}\n", 4096)
    assert (fault.line, "spidev.bufsiz" in fault.message) == (10, True)


def test_a_stream_may_come_in_and_go_on_to_a_board():
    assert chains(shelf("device: 'ddp://192.0.2.7', ddp: {host: 0.0.0.0}"))


def test_the_supplies_of_outputs_are_made_out_in_a_bad_config(tmp_path):
    file = tmp_path / "bad.yaml"
    outputs = "      - {device: 'http://a', count: 1, supply: {gpio: 5}}\n"
    outputs += "      - {device: 'ddp://b', count: 1, supply: {gpio: 6, active_low: maybe}}\n"
    file.write_text(COVE + outputs)
    supplies, complete = salvage_supplies(file)
    assert ([supply.line for supply in supplies], complete) == ([(None, 5)], False)


@pytest.mark.parametrize(
    "default", ["chip: nonsense", "device: 'http://b'", "volts: lots", "supply: {gpoi: 1, gpio: 6}"]
)
def test_a_bad_default_is_a_fault_though_every_output_has_its_own(default):
    output = "{chip: sk6812, count: 3, volts: 5, device: simulated, supply: {gpio: 5}}"
    (fault,) = faults(f"chains:\n  - name: A\n    outputs: [{output}]\n    {default}\n")
    assert fault.line == 4
