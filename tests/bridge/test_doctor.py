import os
import re
import subprocess
from pathlib import Path

import pytest

from ledchain.config import parse_config
from ledchain.doctor.machine import Account, check_machine

MODELS = {3: "3 Model B Plus Rev 1.3", 4: "4 Model B Rev 1.5", 5: "5 Model B Rev 1.0", 0: "Zero 2 W Rev 1.0"}
ME = Account.current()


@pytest.fixture
def pi(tmp_path):
    def build(model, config_txt="", devices=("spidev0.0",), boot="boot/firmware", cmdline="console=tty1 rootwait\n"):
        files = {
            "proc/device-tree/model": f"Raspberry Pi {MODELS[model]}\0",
            f"{boot}/config.txt": config_txt,
            f"{boot}/cmdline.txt": cmdline,
            "sys/module/spidev/parameters/bufsiz": "4096\n",
            **{f"dev/{device}": "" for device in devices},
        }
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return tmp_path

    return build


def mends(root, chip="ab-pl1515", count=60, bus=0, account=ME):
    text = f"chains: [{{name: Desk, chip: {chip}, count: {count}, device: /dev/spidev{bus}.0}}]"
    findings = check_machine(parse_config(text.encode(), Path("led.yaml")), account, root)
    return [finding.mend for finding in findings if finding.mend]


def carry_out(mend, root):
    """Run a printed mend on the file tree, short of its reboot."""
    command = re.sub(r" && sudo reboot.*|sudo ", "", mend).replace(" /boot", f" {root}/boot")
    subprocess.run(command, shell=True, check=True)


@pytest.mark.parametrize("model", MODELS)
def test_a_clocked_chain_needs_only_its_device(pi, model):
    assert mends(pi(model), count=5000) == []


@pytest.mark.parametrize("boot", ["boot", "boot/firmware"])
@pytest.mark.parametrize(("bus", "setting"), [(0, "dtparam=spi=on"), (1, "dtoverlay=spi1-1cs")])
def test_the_mend_for_a_missing_bus_works_and_then_only_a_reboot_is_left(pi, boot, bus, setting):
    root = pi(4, f"#{setting}\n[pi5]\n{setting}", devices=(), boot=boot)
    [mend] = mends(root, bus=bus)
    assert setting in mend
    carry_out(mend, root)
    assert mends(root, bus=bus) == [f"sudo reboot (/{boot}/config.txt already turns SPI{bus} on)"]


@pytest.mark.parametrize("cmdline", ["rootwait\n", "spidev.bufsiz=5000 rootwait\r\n"])
def test_the_mend_for_a_small_buffer_keeps_cmdline_txt_one_line(pi, cmdline):
    root = pi(5, cmdline=cmdline)
    assert mends(root, "ws2812b", 321) == []
    [mend] = mends(root, "ws2812b", 600)
    carry_out(mend, root)
    assert (root / "boot/firmware/cmdline.txt").read_bytes().strip() == b"rootwait spidev.bufsiz=65536"
    assert mends(root, "ws2812b", 600)[0].startswith("sudo reboot")


@pytest.mark.parametrize(
    ("model", "config_txt", "faults"),
    [
        *[(0, "", 1), (3, "", 1), (4, "", 1), (5, "", 0)],
        *[(3, "core_freq=250", 0), (4, "core_freq=500", 1), (4, "core_freq=500\ncore_freq_min=500", 0)],
        *[(4, "[pi4]\ncore_freq_fixed=1", 0), (3, "[pi4]\ncore_freq_fixed=1", 1), (3, "include config.txt", 1)],
    ],
)
def test_one_wire_needs_a_fixed_core_clock_before_the_pi_5(pi, model, config_txt, faults):
    assert ["core_freq_fixed=1" in mend for mend in mends(pi(model, config_txt), "sk6812")] == [True] * faults


@pytest.mark.parametrize(("model", "faults"), [(3, 1), (4, 1), (5, 0)])
def test_one_wire_cannot_use_spi1_before_the_pi_5(pi, model, faults):
    root = pi(model, "core_freq_fixed=1", devices=["spidev1.0"])
    assert ["GPIO10" in mend for mend in mends(root, "sk6812", bus=1)] == [True] * faults
    assert mends(root, bus=1) == []


def test_access_goes_by_the_devices_group(pi):
    root = pi(4)
    device, gid = root / "dev/spidev0.0", os.getgid() or 4242
    os.chown(device, -1, gid)
    device.chmod(0o660)
    member, outsider = Account("pi", 54321, frozenset([gid])), Account("pi", 54321, frozenset())
    assert mends(root, account=member) == []
    assert re.match(r"sudo usermod -aG \S+ pi,", mends(root, account=outsider)[0])
    device.chmod(0o600)
    assert "udev/rules.d" in mends(root, account=member)[0]
