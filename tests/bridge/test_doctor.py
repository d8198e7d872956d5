import os
import re
import subprocess
from pathlib import Path

import pytest

from ledchain.config import parse_config
from ledchain.doctor.machine import Account, check_machine
from ledchain.doctor.pins import pin_warnings
from ledchain.doctor.supply import check_supplies

MODELS = {3: "3 Model B Plus Rev 1.3", 4: "4 Model B Rev 1.5", 5: "5 Model B Rev 1.0", 0: "Zero 2 W Rev 1.0"}
ME = Account.current()


@pytest.fixture
def pi(tmp_path):
    def build(model, config_txt="", devices=("spidev0.0",), boot="boot/firmware", cmdline="console=tty1 rootwait\n"):
        files = {
            "proc/device-tree/model": f"Raspberry Pi {MODELS.get(model, model)}\0",
            "proc/device-tree/serial-number": "10000000a1b2c3d4\0",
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


def fixes(root, chip="ab-pl1515", count=60, bus=0, account=ME):
    text = f"chains: [{{name: Desk, chip: {chip}, count: {count}, device: /dev/spidev{bus}.0}}]"
    findings = check_machine(parse_config(text.encode(), Path("led.yaml")), account, root)
    return [finding.mend for finding in findings if finding.mend]


def carry_out(fix, root):
    """Run a printed fix on the file tree, short of its reboot."""
    command = re.sub(r" && sudo reboot.*|sudo ", "", fix).replace(" /boot", f" {root}/boot")
    subprocess.run(command, shell=True, check=True)


@pytest.mark.parametrize("model", MODELS)
def test_a_clocked_chain_needs_only_its_device(pi, model):
    assert fixes(pi(model), count=5000) == []


@pytest.mark.parametrize("boot", ["boot", "boot/firmware"])
@pytest.mark.parametrize(("bus", "setting"), [(0, "dtparam=spi=on"), (1, "dtoverlay=spi1-1cs")])
def test_the_mend_for_a_missing_bus_works_and_then_only_a_reboot_is_left(pi, boot, bus, setting):
    root = pi(4, f"#{setting}\n[pi5]\n{setting}", devices=(), boot=boot)
    [fix] = fixes(root, bus=bus)
    assert setting in fix
    carry_out(fix, root)
    assert fixes(root, bus=bus) == [f"sudo reboot (/{boot}/config.txt already turns SPI{bus} on)"]


@pytest.mark.parametrize("cmdline", ["rootwait\n", "spidev.bufsiz=5000 rootwait\r\n"])
def test_the_mend_for_a_small_buffer_keeps_cmdline_txt_one_line(pi, cmdline):
    root = pi(5, cmdline=cmdline)
    assert fixes(root, "ws2812b", 321) == []
    [fix] = fixes(root, "ws2812b", 600)
    carry_out(fix, root)
    assert (root / "boot/firmware/cmdline.txt").read_bytes().strip() == b"rootwait spidev.bufsiz=65536"
    assert fixes(root, "ws2812b", 600)[0].startswith("sudo reboot")


@pytest.mark.parametrize(
    ("model", "config_txt", "faults"),
    [
        *[(0, "", 1), (3, "", 1), (4, "", 1), (5, "", 0)],
        *[(3, "core_freq=250", 0), (4, "core_freq=500", 1), (4, "core_freq=500\ncore_freq_min=500", 0)],
        *[(4, "[pi4]\ncore_freq_fixed=1", 0), (3, "[pi4]\ncore_freq_fixed=1", 1), (3, "include config.txt", 1)],
        *[(0, "force_turbo=1", 0), (4, "force_turbo=1", 0), (4, "force_turbo=1\nforce_turbo=0", 1)],
        *[(3, "core_freq=400\ncore_freq_min=400", 0), (4, "core_freq=250\ncore_freq_min=250", 0)],
        *[(3, "core_freq=400\ncore_freq_min=300", 1), (3, "core_freq=250\ncore_freq_min=200", 1)],
        *[(4, "core_freq_min=500", 0), (4, "core_freq_min=500\nhdmi_enable_4kp60=1", 1), (4, "core_freq=fast", 1)],
        *[(4, "core_freq_min=500\ngpu_freq=600", 1), ("Compute Module 0 Rev 1.0", "", 1)],
    ],
)
def test_one_wire_needs_a_fixed_core_clock_before_the_pi_5(pi, model, config_txt, faults):
    assert ["core_freq_fixed=1" in fix for fix in fixes(pi(model, config_txt), "sk6812")] == [True] * faults


@pytest.mark.parametrize(
    ("model", "filters", "applies"),
    [
        *[(4, "[EDID=DEL-U2422H] [pi4]", False), (4, "[EDID=DEL-U2422H] [all] [pi4]", True), (4, "[pi5] [pi4]", True)],
        *[(4, "[gpio4=1] [pi4]", False), (4, "[none] [pi4]", False), (4, "[pi4] [tryboot]", False)],
        *[(4, "[HDMI:1]", True), (3, "[pi4] [HDMI:1]", False)],
        *[(4, "[0xa1b2c3d4]", True), (4, "[0x12345678] [pi4]", False), (4, "[pi3] [0xa1b2c3d4]", False)],
        *[("Compute Module 3 Plus Rev 1.0", section, True) for section in ("[cm3+]", "[pi3+]", "[pi3]")],
        *[("Compute Module 3 Rev 1.0", "[cm3]", True), ("Compute Module 3 Rev 1.0", "[cm3+]", False)],
        *[("Compute Module 4S Rev 1.0", "[cm4s]", True), ("Compute Module 4 Rev 1.0", "[cm4s]", False)],
        *[("Compute Module 0 Rev 1.0", section, True) for section in ("[cm0]", "[pi02]", "[pi0]")],
        *[("Compute Module 0 Rev 1.0", "[pi1]", False), (3, "[cm3+]", False)],
    ],
)
def test_a_setting_counts_only_where_all_its_filters_hold(pi, model, filters, applies):
    root = pi(model, "\n".join([*filters.split(), "core_freq_fixed=1"]))
    assert (fixes(root, "sk6812") == []) == applies


@pytest.mark.parametrize(("board_type", "applies"), [("0x11", True), ("17", True), ("0x14", False), ("x", False)])
def test_board_type_goes_by_the_revision_code(pi, board_type, applies):
    root = pi(4, f"[board-type={board_type}]\ncore_freq_fixed=1")
    assert fixes(root, "sk6812") != []
    (root / "proc/device-tree/system").mkdir()
    (root / "proc/device-tree/system/linux,revision").write_bytes(bytes.fromhex("00c03115"))
    assert (fixes(root, "sk6812") == []) == applies


@pytest.mark.parametrize(
    ("model", "bus", "faults"),
    [(3, 1, 1), (3, 2, 1), (4, 0, 0), *[(4, bus, 1) for bus in range(1, 7)], (5, 1, 0), (5, 3, 0)],
)
def test_one_wire_can_use_only_spi0_before_the_pi_5(pi, model, bus, faults):
    root = pi(model, "core_freq_fixed=1", devices=[f"spidev{bus}.0"])
    assert ["GPIO10" in fix for fix in fixes(root, "sk6812", bus=bus)] == [True] * faults
    assert fixes(root, bus=bus) == []


def test_access_goes_by_the_devices_group(pi):
    root = pi(4)
    device, gid = root / "dev/spidev0.0", os.getgid() or 4242
    os.chown(device, -1, gid)
    device.chmod(0o660)
    member, outsider = Account("pi", 54321, frozenset([gid])), Account("pi", 54321, frozenset())
    assert fixes(root, account=member) == []
    assert re.match(r"sudo usermod -aG \S+ pi,", fixes(root, account=outsider)[0])
    device.chmod(0o600)
    assert "udev/rules.d" in fixes(root, account=member)[0]


def test_a_ws2801_needs_room_in_the_buffer_but_no_fixed_clock(pi):
    root = pi(4)
    assert fixes(root, "ws2801", 1365) == []
    [fix] = fixes(root, "ws2801", 1366)
    assert "spidev.bufsiz=65536" in fix


@pytest.mark.parametrize(
    ("device", "config_txt", "held"),
    [
        ("spidev0.0", "", [7, 8, 9]),
        ("spidev0.0", "dtoverlay=spi0-1cs", [8, 9]),
        ("spidev0.0", "dtparam=spi=on\ndtoverlay=spi0-0cs", [9]),
        ("spidev0.0", "dtoverlay=spi0-1cs,cs0_pin=17,no_miso", [17]),
        ("spidev1.0", "", [18, 19]),
        ("spidev1.1", "", [17, 18, 19]),
        ("spidev1.0", "dtparam=spi=on\ndtoverlay=spi1-3cs", [7, 8, 9, 16, 17, 18, 19]),
    ],
)
def test_a_supply_on_a_pin_that_a_bus_holds_is_warned_of(pi, device, config_txt, held):
    def is_warned_of(gpio):
        text = f"chains: [{{name: Desk, chip: apa102, count: 6, device: /dev/{device}, supply: {{gpio: {gpio}}}}}]"
        return any(pin_warnings(parse_config(text.encode(), Path("led.yaml")), root))

    root = pi(4, config_txt)
    assert [gpio for gpio in (7, 8, 9, 16, 17, 18, 19, 27) if is_warned_of(gpio)] == held


def with_outputs(outputs):
    return parse_config(f"chains: [{{name: Desk, chip: ws2812b, outputs: [{outputs}]}}]".encode(), Path("led.yaml"))


def test_every_bus_is_checked_and_a_buffer_must_hold_all_of_its_wire(pi):
    config = with_outputs(
        "{device: 'ddp://127.0.0.1', count: 900}, {count: 200}, {count: 100, chip: sk6812-rgbw},"
        "{device: /dev/spidev1.0, count: 9}"
    )
    assert [fact for fact, fix in check_machine(config, ME, pi(5)) if fix] == [
        "Chain desk, outputs 2, 3: the SPI buffer of 4096 bytes holds 321 LEDs, not 334",
        "Chain desk, output 4: /dev/spidev1.0 does not exist",
    ]


def test_boards_need_no_spi(pi):
    assert check_machine(with_outputs("{device: 'ddp://127.0.0.1', count: 900}"), ME, pi(3, devices=())) == []


def test_a_later_outputs_supply_and_bus_are_checked(pi, tmp_path):
    first = "{device: simulated, count: 9}"
    [warning] = pin_warnings(
        with_outputs(f"{first}, {{device: /dev/spidev1.0, count: 9, supply: {{gpio: 18}}}}"), pi(5)
    )
    assert warning.fact.startswith("Chain desk, output 2: the supply's GPIO18 is a chip select of SPI1")
    config = with_outputs(f"{first}, {{count: 9, supply: {{gpio: 17, chip: {tmp_path}/gone}}}}")
    [finding] = check_supplies(config, ME)
    assert finding.fact.startswith("Chain desk, output 2: the supply's GPIO17 cannot be used")
