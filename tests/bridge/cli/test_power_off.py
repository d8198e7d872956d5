"""`ledchain power-off` with a bad config."""

import pytest
from click.testing import CliRunner

from ledchain.cli import main, power_off
from ledchain.output.gpio import SimulatedLine

CONFIG = """\
mqtt:
  password: secret
chains:
  - name: Desk
    chip: apa102
    count: 6
    supply:
      gpio: 17
      linger: 5
      active_low: true
  - {name: Shelf, chip: sk9822, count: 8, device: /dev/spidev1.0, supply: {gpio: 27}}
"""
DESK, SHELF = (17, True), (27, False)


@pytest.fixture
def switched(monkeypatch):
    """Each line that is taken, with its polarity."""
    lines = []
    monkeypatch.setattr(
        power_off, "line_for", lambda supply: lines.append((supply.gpio, supply.active_low)) or SimulatedLine()
    )
    return lines


def run(folder, old, new):
    assert old in CONFIG
    (file := folder / "led.yaml").write_bytes(CONFIG.replace(old, new, 1).encode("latin-1"))
    return CliRunner().invoke(main, ["power-off", "-c", str(file)])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("mqtt:", "no_such_key: 1\nmqtt:"),
        ("apa102", "apa999"),
        ("count: 6", "count: many"),
        ("linger: 5", "linger: long"),
        ("linger", "lingre"),
        ("Desk", "Küche"),
    ],
)
def test_a_fault_elsewhere_keeps_no_supply_on(tmp_path, switched, old, new):
    result = run(tmp_path, old, new)
    assert (result.exit_code, result.stdout, switched) == (0, "GPIO17: off\nGPIO27: off\n", [DESK, SHELF])
    assert "led.yaml:" in result.stderr


@pytest.mark.parametrize(
    ("old", "new", "off"),
    [
        ("gpio: 17", "gpio: pin 11", [SHELF]),
        ("gpio: 17", "gpio: 20", [SHELF]),
        ("gpio: 17", "gpio: 27", []),
        ("true", "ture", [SHELF]),
        ("active_low", "inverted", [SHELF]),
        ("  active_low", "active_low", [SHELF]),
        ("true\n", "true\n    chip: gpiochip2\n", [SHELF]),
        ("supply:", "suply:", [SHELF]),
        ("chains:", "chians:", []),
        (CONFIG, "", []),
        ("secret", "@secret", [DESK, SHELF]),
        ("count: 6", "count 6", [DESK, SHELF]),
        ("    count", "\tcount", [DESK, SHELF]),
        ("name: Desk", "name: 'Desk", [DESK, SHELF]),
        ("count: 8,", "count: 8],", [DESK]),
        ("      active_low", "\tactive_low", []),
    ],
)
def test_a_supply_in_doubt_is_left_alone_and_the_status_says_so(tmp_path, switched, old, new, off):
    result = run(tmp_path, old, new)
    assert (result.exit_code, switched) == (2, off)
    assert "may still be on" in result.stderr


def test_a_missing_config_is_a_failure(tmp_path):
    result = CliRunner().invoke(main, ["power-off", "-c", str(tmp_path / "none.yaml")])
    assert (result.exit_code, "cannot be read" in result.stderr) == (2, True)
