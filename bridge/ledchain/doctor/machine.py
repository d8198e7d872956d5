"""Whether this machine can drive the chains of a config."""

import grp
import os
import pwd
import re
import stat
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, Self

from ledchain.chips import transfer
from ledchain.config import Config
from ledchain.doctor import Finding
from ledchain.doctor.labels import label_of
from ledchain.doctor.pi import Pi
from ledchain.output.spi import BUFSIZ_FILE, bus_of, read_bufsiz
from ledchain.output.splice import Run, runs_of

_REBOOT = "sudo reboot"

# For firmware from before core_freq_fixed: the settings that hold the core clock still.
_OLDER_CLOCK_SETTINGS = {
    "pi0": {"core_freq": "250"},
    "pi3": {"core_freq": "250"},
    "pi4": {"core_freq": "500", "core_freq_min": "500"},
}
# The core clock when idle and under load, where config.txt sets neither.
_DEFAULT_CORE_MHZ = {"pi0": (250, 400), "pi3": (250, 400), "pi4": (200, 500)}
_PI4_CORE_MHZ_FOR_4K = 550

# These buses idle a clock after each byte. A Pi 5 has none such.
_BUSES_WITHOUT_DMA = dict.fromkeys(("pi0", "pi1", "pi2", "pi3"), range(1, 3)) | {"pi4": range(1, 7)}


class Account(NamedTuple):
    name: str
    uid: int
    gids: frozenset[int]

    @classmethod
    def current(cls) -> Self:
        try:
            name = pwd.getpwuid(os.getuid()).pw_name
        except KeyError:
            name = str(os.getuid())
        return cls(name, os.getuid(), frozenset([os.getgid(), *os.getgroups()]))

    @classmethod
    def named(cls, name: str) -> Self:
        """Raises KeyError."""
        user = pwd.getpwnam(name)
        return cls(name, user.pw_uid, frozenset(os.getgrouplist(name, user.pw_gid)))


def check_machine(config: Config, account: Account, root: Path = Path("/")) -> list[Finding]:
    pi = Pi(root)
    findings: list[Finding] = []
    for chain in config.chains:
        for run in runs_of(chain.outputs):
            if run.settings.is_spi:
                label = label_of(chain, run.outputs)
                findings += [Finding(f"{label}: {fact}", fix) for fact, fix in _check_bus(run, pi, account, root)]
    return findings


def _check_bus(run: Run, pi: Pi, account: Account, root: Path) -> Iterator[Finding]:
    device = run.settings.device
    path = Path(device) if Path(device).is_relative_to(root) else root / device.lstrip("/")
    bus = match[1] if (match := re.search(r"/spidev(\d+)$", bus_of(str(path)))) else None
    try:
        status = path.stat()
    except OSError:
        yield Finding(f"{device} does not exist", enable_bus(pi, bus))
    else:
        yield Finding(f"{device} exists")
        yield _check_app_access(device, path) if pi.in_app else _check_access(device, status, account)
    bufsiz_file = root / BUFSIZ_FILE.relative_to("/")
    # Without the file, only cmdline.txt tells what the size will be.
    if run.spec.chip.needs_one_transfer and (not pi.in_app or bufsiz_file.exists()):
        yield _check_buffer(run, pi, read_bufsiz(bufsiz_file))
    if not run.spec.chip.pulses:
        return
    if pi.family in _OLDER_CLOCK_SETTINGS:
        yield _check_core_clock(pi)
    if bus and int(bus) in _BUSES_WITHOUT_DMA.get(pi.family, ()):
        yield Finding(
            f"SPI{bus} has no DMA on a {pi.model}, and its pauses break one-wire frames",
            "move the data wire to GPIO10 (pin 19) and set `device: /dev/spidev0.0`",
        )


def _edit_elsewhere(pi: Pi, file: str, edit: str) -> str:
    """Home Assistant OS gives its owner no shell, and an app no way to the boot partition."""
    return (
        f"shut the system down and put its card or disk into another computer. In {file} on the partition {pi.boot}, "
        f"{edit}. Then put it back and start the Pi"
    )


def _add_to_config_txt(pi: Pi, *lines: str) -> str:
    # `[all]` ends whatever model's section the file closes with.
    if pi.in_app:
        return _edit_elsewhere(pi, "config.txt", f"end with the lines `[all]` and `{'` and `'.join(lines)}`")
    text = "".join(f"\\n{line}" for line in ("[all]", *lines))
    return f"printf '{text}\\n' | sudo tee -a {pi.boot}/config.txt && {_REBOOT}"


def enable_bus(pi: Pi, bus: str | None) -> str:
    """The fix for a missing bus, given by its number."""
    if not pi.family or bus is None:
        return "check `device`, and that SPI is turned on; `device: simulated` needs no hardware"
    if bus == "0":
        asked, line = pi.asks_for_spi0(), "dtparam=spi=on"
    else:
        asked, line = pi.has_overlay(f"spi{bus}-"), f"dtoverlay=spi{bus}-1cs"
    return f"{_REBOOT} ({pi.boot}/config.txt already turns SPI{bus} on)" if asked else _add_to_config_txt(pi, line)


def _check_access(device: str, status: os.stat_result, account: Account) -> Finding:
    shift = 6 if status.st_uid == account.uid else 3 if status.st_gid in account.gids else 0
    if account.uid == 0 or status.st_mode >> shift & 6 == 6:
        return Finding(f"user {account.name} may use {device}")
    fact = f"user {account.name} may not use {device}"
    if status.st_gid and status.st_mode & stat.S_IWGRP:
        group = next((known.gr_name for known in grp.getgrall() if known.gr_gid == status.st_gid), "spi")
        return Finding(fact, f"sudo usermod -aG {group} {account.name}, then log in again or restart the service")
    rule = 'SUBSYSTEM=="spidev", GROUP="spi", MODE="0660"'
    return Finding(
        fact,
        f"sudo groupadd -f spi && sudo usermod -aG spi {account.name} && "
        f"echo '{rule}' | sudo tee /etc/udev/rules.d/90-spi.rules && {_REBOOT}",
    )


def _check_app_access(device: str, path: Path) -> Finding:
    """An app is root and sees every device, but may open only those that its manifest lists."""
    try:
        os.close(os.open(path, os.O_RDWR | os.O_NONBLOCK))
    except PermissionError:
        return Finding(f"the app may not use {device}", "choose a bus from SPI0 to SPI6; if it is one, restart the app")
    except OSError as error:
        return Finding(f"{device} cannot be opened: {error.strerror}", "reboot the system")
    return Finding(f"the app may use {device}")


def _check_buffer(run: Run, pi: Pi, bufsiz: int) -> Finding:
    def most(size: int) -> int:
        return transfer.max_count(run.spec.chip, run.settings.speed_hz, size)

    fact = f"the SPI buffer of {bufsiz} bytes holds {most(bufsiz)} LEDs"
    if run.spec.count <= most(bufsiz):
        return Finding(fact)
    fact += f", not {run.spec.count}"
    if pi.in_app:
        return Finding(
            fact, _edit_elsewhere(pi, "cmdline.txt", "end the one line with a space and `spidev.bufsiz=65536`")
        )
    if run.spec.count <= most(pi.bufsiz_at_boot()):
        return Finding(fact, f"{_REBOOT} ({pi.boot}/cmdline.txt already raises it)")
    edit = "1s/ *spidev.bufsiz=[0-9]*//g; 1s/\\s*$/ spidev.bufsiz=65536/"
    return Finding(fact, f"sudo sed -i '{edit}' {pi.boot}/cmdline.txt && {_REBOOT}")


def core_clock_varies(pi: Pi) -> bool:
    """Whether config.txt leaves SPI's speed to change with the load, on a model where it does."""
    return pi.family in _OLDER_CLOCK_SETTINGS and not _core_clock_is_fixed(pi)


def _core_clock_is_fixed(pi: Pi) -> bool:
    if pi.number("core_freq_fixed", default=0) or pi.number("force_turbo", default=0):
        return True
    idle_mhz, busy_mhz = _DEFAULT_CORE_MHZ[pi.family]
    if pi.family == "pi4" and pi.number("hdmi_enable_4kp60", default=0):
        busy_mhz = _PI4_CORE_MHZ_FOR_4K
    idle_mhz = pi.number("core_freq_min", "gpu_freq_min", default=idle_mhz)
    busy_mhz = pi.number("core_freq", "gpu_freq", default=busy_mhz)
    return idle_mhz >= busy_mhz


def _check_core_clock(pi: Pi) -> Finding:
    if pi.in_app:
        return Finding("the app cannot see whether config.txt has core_freq_fixed=1, which one-wire timing needs")
    if _core_clock_is_fixed(pi):
        return Finding("the core clock is fixed")
    older = _OLDER_CLOCK_SETTINGS[pi.family]
    instead = " and ".join(f"{key}={value}" for key, value in older.items())
    return Finding(
        "the core clock slows when the Pi is idle, which spoils one-wire timing",
        f"{_add_to_config_txt(pi, 'core_freq_fixed=1')}  # older firmware needs {instead} instead",
    )
