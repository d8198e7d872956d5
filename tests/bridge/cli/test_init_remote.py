"""`init` for set-up from Home Assistant: its questions, and what it does to a Pi's boot files."""

import errno
import os
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from ledchain.cli import main
from ledchain.config import load_config, parse_config
from ledchain.doctor.machine import Account, check_machine
from tests.support.new_pi import CMDLINE, CONFIG_TXT, new_pi, put

SPI = ("--remote-setup", "--spi")
RIGHT = {"config_txt": b"dtparam=spi=on\ncore_freq_fixed=1\n", "cmdline": b"rootwait spidev.bufsiz=65536\n"}


@pytest.fixture
def root(tmp_path):
    (tmp_path / "pi").mkdir()
    return tmp_path / "pi"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "led.yaml"


@pytest.fixture
def init(file, root, monkeypatch):
    async def accept(settings, bridge_id):
        return "the broker answers", ""

    def run(*flags, typed=None):
        terminal = SimpleNamespace(isatty=lambda: typed is not None)
        monkeypatch.setattr("ledchain.cli.init.asking.sys", SimpleNamespace(stdin=terminal))
        return CliRunner().invoke(main, ["init", "-c", str(file), "--force", "--root", str(root), *flags], input=typed)

    monkeypatch.setattr("ledchain.cli.init.check_broker", accept)
    return run


@pytest.fixture(autouse=True)
def commands_run(monkeypatch):
    """Nothing here may really reboot."""
    commands = []
    monkeypatch.setattr("ledchain.cli.init.ending.subprocess.run", lambda command, check: commands.append(command))
    return commands


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_enter_asks_only_for_the_broker_and_says_what_comes_next(init, file):
    result = init(typed="\nbroker.test\nleds\nsecret\n")
    config = load_config(file)
    assert (result.exit_code, config.remote_setup, list(config.chains)) == (0, True, [])
    assert (config.mqtt.host, config.mqtt.username, config.mqtt.password) == ("broker.test", "leds", "secret")
    assert f"add the bridge {config.id}" in result.output
    assert "SPI" not in result.output


def test_a_typed_chip_gets_no_question_about_spi(init, file, root):
    boot = new_pi(root)
    before = contents(boot)
    result = init(typed="apa102\n9\nDesk\n\n\n")
    assert (result.exit_code, load_config(file).remote_setup, contents(boot)) == (0, False, before)
    assert "SPI" not in result.output


@pytest.mark.parametrize("flags", ["--count 9", "--discovery"])
def test_flags_that_mean_a_chain_in_the_file_leave_no_such_choice(init, file, flags):
    result = init(*flags.split(), typed="\napa102\n9\n\n\n\n")
    assert ("Press Enter" in result.output, len(load_config(file).chains)) == (False, 1)


def test_the_flags_also_go_with_a_chain_in_the_file(init, file, root):
    boot = new_pi(root)
    init(*SPI, "--chip", "apa102", "--count", "9")
    assert (load_config(file).remote_setup, len(load_config(file).chains)) == (True, 1)
    assert b"65536" in (boot / "cmdline.txt").read_bytes()


@pytest.mark.parametrize(("flags", "fault"), [("", "or --remote-setup"), ("--remote-setup --discovery", "give one")])
def test_flags_that_do_not_settle_the_way_write_nothing(init, file, flags, fault):
    result = init(*flags.split())
    assert (result.exit_code, fault in result.stderr, file.exists()) == (2, True, False)


@pytest.mark.parametrize("model", ["Zero 2 W Rev 1.0", "3 Model B Rev 1.2", "4 Model B Rev 1.5", "5 Model B Rev 1.0"])
@pytest.mark.parametrize("folder", ["boot", "boot/firmware"])
def test_after_agreeing_a_long_one_wire_strip_lacks_only_the_reboot(init, file, root, model, folder):
    boot = new_pi(root, model, boot=folder)
    said = init(*SPI).output
    config = parse_config(b"chains: [{name: Desk, chip: ws2812b, count: 1000}]", file)
    fixes = [finding.mend for finding in check_machine(config, Account.current(), root) if finding.mend]
    assert [fix.partition(" (")[0] for fix in fixes] == ["sudo reboot"] * 2
    added = (boot / "config.txt").read_bytes().removeprefix(CONFIG_TXT).decode().splitlines()
    assert added[3:] == ["dtparam=spi=on", *["core_freq_fixed=1"] * (not model.startswith("5"))]
    assert all(f"{boot}/config.txt: add {line}" in said for line in added[3:])
    assert f"{boot}/cmdline.txt: add spidev.bufsiz=65536" in said

    once = contents(boot)
    assert "already right" in init(*SPI).output
    assert contents(boot) == once


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (b"a b", b"a b spidev.bufsiz=65536"),
        (b"a \xff \r\nnotes\r\n", b"a \xff spidev.bufsiz=65536 \r\nnotes\r\n"),
        (b"a spidev.bufsiz=8192 b\n", b"a spidev.bufsiz=65536 b\n"),
        (b"a spidev.bufsiz= b\n", b"a spidev.bufsiz=65536 b\n"),
        (b"a --b -- c\n", b"a --b spidev.bufsiz=65536 -- c\n"),
        (b"a spidev.bufsiz=131072\n", None),
        (b"a spidev.bufsiz=0x20000\n", None),
        (b"", None),
        (b"# notes\na\n", None),
    ],
)
def test_the_kernels_line_keeps_all_else(init, root, before, after):
    boot = new_pi(root, cmdline=before)
    init(*SPI)
    assert (boot / "cmdline.txt").read_bytes() == (after or before)


def test_config_txt_keeps_its_bytes_its_mode_and_its_neighbours(init, root):
    boot = new_pi(root, config_txt=b"# caf\xe9\r\ncore_freq_fixed=1\r\ndtparam=spi=off")
    put(boot / "config.txt.new", b"mine")
    (boot / "config.txt").chmod(0o755)
    init(*SPI)
    assert contents(boot)["config.txt"] == (
        b"# caf\xe9\r\ncore_freq_fixed=1\r\ndtparam=spi=off\r\n[all]\r\n# For ledchain\r\ndtparam=spi=on\r\n"
    )
    assert ((boot / "config.txt").stat().st_mode & 0o777, contents(boot)["config.txt.new"]) == (0o755, b"mine")


def test_the_command_line_is_the_one_that_config_txt_names(init, root):
    boot = new_pi(root, config_txt=b"os_prefix=current/\ncmdline=line.txt\n")
    put(boot / "current/line.txt", b"a\n")
    init(*SPI)
    assert (boot / "current/line.txt").read_bytes() == b"a spidev.bufsiz=65536\n"
    assert (boot / "cmdline.txt").read_bytes() == CMDLINE


def test_what_is_set_elsewhere_is_not_set_again(init, root):
    boot = new_pi(root, config_txt=b"force_turbo=1\n")
    put(root / "dev/spidev0.0")
    put(root / "sys/module/spidev/parameters/bufsiz", b"65536\n")
    before = contents(boot)
    assert ("reboot" in init(*SPI).output.replace(str(root.parent), ""), contents(boot)) == (False, before)


@pytest.mark.parametrize(
    ("flags", "typed"), [("--remote-setup", None), ("--remote-setup --no-spi", "\n\n"), ("", "\n\n\nn\n")]
)
def test_nothing_is_changed_without_agreement(init, root, flags, typed):
    boot = new_pi(root)
    before = contents(boot)
    result = init(*flags.split(), typed=typed)
    assert (result.exit_code, "Next, in Home Assistant" in result.output, contents(boot)) == (0, True, before)


def test_another_machine_keeps_its_boot_files(init, root):
    boot = new_pi(root)
    put(root / "proc/device-tree/model", b"Pine64 Rock64\0")
    before = contents(boot)
    assert ("no Raspberry Pi" in init(*SPI).output, contents(boot)) == (True, before)


def test_a_signpost_is_not_edited_and_a_missing_file_is_not_made(init, root):
    boot = new_pi(root, config_txt=b"DO NOT EDIT THIS FILE\n\nIt has moved.\n", boot="boot")
    (boot / "cmdline.txt").unlink()
    before = contents(boot)
    assert (init(*SPI).output.count("is left alone"), contents(boot)) == (2, before)


def test_a_link_out_of_the_tree_is_not_followed(init, root, tmp_path):
    boot = new_pi(root)
    (boot / "cmdline.txt").rename(tmp_path / "outside")
    (boot / "cmdline.txt").symlink_to(tmp_path / "outside")
    assert ("leads out" in init(*SPI).output, (tmp_path / "outside").read_bytes()) == (True, CMDLINE)


def test_a_disk_that_fills_at_the_second_file_changes_neither(init, root, monkeypatch):
    boot = new_pi(root)
    before = contents(boot)

    def sync(descriptor):
        if len(contents(boot)) == len(before) + 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr("os.fsync", sync)
    result = init(*SPI)
    assert (result.exit_code, "cmdline.txt: No space left" in result.stderr, contents(boot)) == (1, True, before)


@pytest.mark.parametrize(
    ("flags", "typed", "files", "reboots"),
    [
        ("--reboot", None, {}, True),
        ("--reboot", None, RIGHT, True),  # set, but the bus is not there yet
        ("", None, {}, False),
        ("", "\n\ny\n", {}, True),
        ("", "\n\nn\n", {}, False),
        ("--no-reboot", "\n\n", {}, False),
    ],
)
def test_it_reboots_only_when_told_to(init, root, monkeypatch, commands_run, flags, typed, files, reboots):
    new_pi(root, **files)
    monkeypatch.setattr("ledchain.cli.init.ending.LIVE_ROOT", root)
    result = init(*SPI, *flags.split(), typed=typed)
    assert (result.exit_code, commands_run) == (0, [["systemctl", "reboot"]] * reboots)
    assert ("`sudo reboot`" in result.output) != reboots


def test_a_scratch_tree_never_reboots_the_machine(init, root, commands_run):
    new_pi(root)
    assert (init(*SPI, "--reboot").exit_code, commands_run) == (0, [])
