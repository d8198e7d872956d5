"""What `init` does once the config is written: SPI, what to do next, and the reboot."""

import os
import shlex
import subprocess
from pathlib import Path

import click

from ledchain.cli.init import boot_files
from ledchain.cli.init.asking import can_ask
from ledchain.cli.init.whole_files import write_all
from ledchain.cli.options import SERVICE_FILE
from ledchain.config import Config
from ledchain.doctor.pi import Pi
from ledchain.errors import LedchainError, printable

LIVE_ROOT = Path("/")

_NEXT_STEPS = """
Next, in Home Assistant:
  1. Install the ledchain integration, as docs/home-assistant.md says, and restart Home Assistant.
  2. Under Settings > Devices & services > Discovered, add the bridge {id}.
  3. Choose Configure on it, and add a chain."""


def finish(config: Config, root: Path, spi: bool | None, reboot: bool | None, to_start: Path | None) -> None:
    """`to_start` is the config's file, unless a bridge already runs with it."""
    if not (config.remote_setup or spi):
        return  # scripts type the answers for a chain in the file, so it gets no question more
    try:
        needs_reboot = spi is not False and _prepare_spi(root, agreed=bool(spi))
    finally:
        if config.remote_setup:
            if to_start:
                _say(f"\nStart the bridge: {_start_command(to_start)}")
            click.echo(_NEXT_STEPS.format(id=config.id))
    if needs_reboot:
        _offer_reboot(root, reboot)


def _prepare_spi(root: Path, agreed: bool) -> bool:
    """Whether a reboot is due."""
    if not Pi(root).family:
        if agreed:
            _say("This is no Raspberry Pi, so no boot file is changed.")
        return False
    edits, obstacles = boot_files.plan(root)
    for obstacle in obstacles:
        _say(obstacle)
    if not edits:
        if not obstacles:
            _say("The boot files are already right for SPI.")
        return boot_files.spi_waits_for_a_reboot(root)
    _say("\nLEDs on this Pi's own pins need these changes. WLED boards need none.")
    for edit in edits:
        for change in edit.changes:
            _say(f"  {edit.file.path}: {change}")
    if not agreed and (refusal := _refusal(edits)):
        _say(f"Nothing is changed{refusal}")
        return False
    write_all(*(edit.file for edit in edits))
    _say("The changes are made.")
    return True


def _refusal(edits: list[boot_files.Edit]) -> str | None:
    """The end of a sentence, or None if the user agrees."""
    if not all(os.access(edit.file.path.parent, os.W_OK) for edit in edits):
        return ", as you may not write there. Make them with sudo, and reboot."
    if not can_ask():
        return " without --spi. Home Assistant shows the fix when a chain needs it."
    if not click.confirm("Turn SPI on with these changes?", default=True):
        return ". Home Assistant shows the fix when a chain needs it."
    return None


def _start_command(file: Path) -> str:
    is_service = file.resolve() == SERVICE_FILE
    return "sudo systemctl restart ledchain" if is_service else f"ledchain run -c {shlex.quote(str(file))}"


def _offer_reboot(root: Path, agreed: bool | None) -> None:
    is_live = root.resolve() == LIVE_ROOT  # a file tree elsewhere is not the machine that would reboot
    if is_live and agreed is None and can_ask():
        agreed = click.confirm("\nSPI needs a reboot. Reboot now?", default=True)
    if not (is_live and agreed):
        _say("\nSPI works after `sudo reboot`.")
        return
    _say("Rebooting.")
    try:
        subprocess.run(["systemctl", "reboot"], check=True)
    except (OSError, subprocess.CalledProcessError):
        raise LedchainError("cannot reboot: run `sudo reboot`") from None


def _say(text: str) -> None:
    click.echo("\n".join(map(printable, text.split("\n"))))
