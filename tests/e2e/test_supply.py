"""The supply through python-periphery, on a file that answers as a GPIO chip."""

import itertools
from pathlib import Path

import pytest

from tests.support.process import ledchain
from tests.support.waiting import until

WHITE = "ffffffff"


@pytest.fixture
def chip(bridges):
    return bridges.device("gpiochip0")


def supplied(chip, **keys):
    return {"supply": {"gpio": 17, "chip": str(chip.path), "settle": 0.05, "linger": 0, **keys}}


def levels(chip):
    return [level for level, _ in itertools.groupby(transfer.data[0] for transfer in chip.transfers())]


@pytest.mark.parametrize("active_low", [False, True])
def test_frames_are_sent_only_while_the_line_is_on(bridges, probe, chip, active_low):
    bridge = bridges.start(supplied(chip, active_low=active_low))
    probe.expect("chain/desk/state", available=True, powered=False, current_ma=0)
    assert "supply off" in ledchain("status", "-c", bridge.config).stdout
    probe.send("light/desk/set", "ON")
    bridges.spi.expect(*[WHITE] * 3)
    probe.send("light/desk/set", "OFF")
    until(lambda: levels(chip) == [active_low, not active_low, active_low])
    on, off = itertools.islice(itertools.dropwhile(lambda t: t.data[0] == active_low, chip.transfers()), 2)
    assert all(on.end_s + 0.04 < frame.start_s < off.start_s for frame in bridges.spi.transfers())


def test_a_reload_and_a_stop_leave_a_lit_chain_its_power_until_power_off(bridges, probe, chip):
    bridge = bridges.start(supplied(chip) | {"power_on": "on"})
    bridges.spi.expect(*[WHITE] * 3)
    seen = len(bridges.spi.transfers())
    bridges.reload(bridge, supplied(chip, linger=5) | {"name": "Bench"})
    until(lambda: len(bridges.spi.transfers()) > seen)
    assert bridge.stop() == 0
    assert (levels(chip), len({frame.data for frame in bridges.spi.transfers()[seen - 1 :]})) == ([1], 1)
    assert ledchain("power-off", "-c", bridge.config, env=bridges.environment).stdout == "GPIO17: off\n"
    assert levels(chip) == [1, 0]


@pytest.mark.parametrize("keys", [{"on_exit": "off"}, {}], ids=["on_exit", "lingering"])
def test_a_stop_switches_off_a_chain_that_ends_dark(bridges, probe, chip, keys):
    bridge = bridges.start(supplied(chip, linger=999) | {"power_on": "on", **keys})
    bridges.spi.expect(*[WHITE] * 3)
    probe.send("light/desk/set", "ON" if keys else "OFF")
    probe.ping()
    bridge.stop()
    assert (levels(chip), WHITE in bridges.spi.words()) == ([1, 0], False)


def test_a_missing_or_busy_line_is_named_by_the_bridge_and_the_doctor_and_it_recovers(bridges, probe, chip):
    busy = Path(f"{chip.path}.busy")
    chip.path.unlink()
    bridge = bridges.start(supplied(chip) | {"power_on": "on"})
    probe.expect("chain/desk/state", fault=f"cannot use the supply's GPIO17: {chip.path} does not exist")
    busy.touch()
    chip.path.touch()
    bridge.expect_log("in use by fan")
    doctor = ledchain("doctor", "-c", bridge.config, env=bridges.environment)
    assert (doctor.returncode, "GPIO17 is in use by fan" in doctor.stdout) == (1, True)
    busy.unlink()
    probe.expect("chain/desk/state", available=True, powered=True)
    bridges.spi.expect(*[WHITE] * 3)


def test_identify_switches_the_supply_on_and_off(bridges, chip):
    result = ledchain("identify", "-c", bridges.write_config(supplied(chip)), "--seconds", 0, env=bridges.environment)
    on, off = chip.transfers()
    assert (result.returncode, levels(chip)) == (0, [1, 0])
    assert on.end_s < bridges.spi.transfers()[0].start_s < bridges.spi.transfers()[-1].end_s < off.start_s


def test_the_doctor_warns_of_a_supply_on_a_chip_select(bridges):
    config = bridges.write_config({"supply": {"gpio": 8}})
    said = ledchain("doctor", "-c", config, "--root", bridges.folder).stdout
    assert "WARN   Chain desk: the supply's GPIO8 is a chip select of SPI0" in said


def test_power_off_drives_the_line_of_a_bad_config(bridges, chip):
    config = bridges.write_config(supplied(chip, active_low=True) | {"count": "many"})
    assert (ledchain("power-off", "-c", config, env=bridges.environment).returncode, levels(chip)) == (0, [1])
