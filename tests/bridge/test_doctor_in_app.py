"""What doctor finds from inside the app's container, where there is no device tree and no boot partition."""

import os
from pathlib import Path

import pytest

from ledchain.config import parse_config
from ledchain.doctor.machine import Account, check_machine
from ledchain.doctor.pi import Pi
from ledchain.doctor.pins import pin_warnings

BUFSIZ = "sys/module/spidev/parameters/bufsiz"


def write(file, text):
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(text)


@pytest.fixture
def root(tmp_path):
    write(tmp_path / "data/options.json", "{}")
    write(tmp_path / "proc/cpuinfo", "Revision\t: d03115\nModel\t\t: Raspberry Pi 4 Model B Rev 1.5\n")
    write(tmp_path / BUFSIZ, "4096\n")
    write(tmp_path / "dev/spidev0.0", "")
    return tmp_path


def fixes(root, chip="ws2812b", count=60, bus=0):
    text = f"chains: [{{name: Desk, chip: {chip}, count: {count}, device: /dev/spidev{bus}.0}}]"
    findings = check_machine(parse_config(text.encode(), Path("led.yaml")), Account.current(), root)
    assert not [finding for finding in findings if "sudo" in finding.mend or "/boot" in finding.mend]
    return [finding.mend for finding in findings if finding.mend]


def test_the_core_clock_is_no_fault_as_it_cannot_be_seen(root):
    assert Pi(root).family == "pi4"
    assert fixes(root) == []


@pytest.mark.parametrize(("bus", "line"), [(0, "dtparam=spi=on"), (1, "dtoverlay=spi1-1cs")])
def test_a_missing_bus_is_turned_on_in_the_boot_partition(root, bus, line):
    (root / "dev/spidev0.0").unlink()
    [fix] = fixes(root, "apa102", bus=bus)
    assert f"In config.txt on the partition hassos-boot, end with the lines `[all]` and `{line}`" in fix


def test_a_small_buffer_is_raised_in_the_boot_partition(root):
    [fix] = fixes(root, count=600)
    assert "In cmdline.txt on the partition hassos-boot" in fix
    assert "spidev.bufsiz=65536" in fix
    write(root / BUFSIZ, "65536\n")
    assert fixes(root, count=600) == []


def test_a_buffer_whose_size_cannot_be_seen_is_no_fault(root):
    (root / BUFSIZ).unlink()
    assert fixes(root, count=600) == []


def test_a_bus_that_the_container_may_not_open_is_a_fault(root, monkeypatch):
    def refuse(*_):
        raise PermissionError

    with monkeypatch.context() as patch:
        patch.setattr(os, "open", refuse)
        [fix] = fixes(root)
    assert "restart the app" in fix


def test_a_supply_on_a_chip_select_is_no_fault_as_an_overlay_may_have_freed_it(root):
    config = parse_config(b"chains: [{name: Desk, chip: apa102, count: 3, supply: {gpio: 7}}]", Path("led.yaml"))
    assert list(pin_warnings(config, root)) == []
    (root / "data/options.json").unlink()
    assert len(list(pin_warnings(config, root))) == 1


def test_a_pc_is_not_told_to_edit_config_txt(root):
    write(root / "proc/cpuinfo", "model\t\t: 85\nmodel name\t: Intel(R) N100\n")
    [fix] = fixes(root, bus=1)
    assert "config.txt" not in fix


def test_a_pi_that_shows_its_boot_files_is_not_taken_for_the_app(root):
    write(root / "boot/firmware/config.txt", "dtparam=spi=on\n")
    assert not Pi(root).in_app
