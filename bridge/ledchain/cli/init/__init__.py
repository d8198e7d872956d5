"""`ledchain init`."""

import os
import stat
from pathlib import Path
from typing import Any

import click

from ledchain import tasks
from ledchain.cli.init import bare_leds, ending
from ledchain.cli.init.asking import can_ask
from ledchain.cli.init.broker_questions import ask_broker
from ledchain.cli.init.chain_questions import ask_chain
from ledchain.cli.init.config_text import config_text
from ledchain.cli.init.whole_files import NewFile, write_all
from ledchain.cli.options import DEFAULT_FILES, SERVICE_FILE
from ledchain.config import load_config, parse_config
from ledchain.config.device import DEFAULT_DEVICE
from ledchain.config.reader import default_id
from ledchain.doctor.broker import check_broker
from ledchain.errors import LedchainError, printable

_ASKED = ("chip", "count", "name", "host", "username")  # with all these flags, nothing is


@click.command("init")
@click.option("-c", "--config", "file", type=click.Path(path_type=Path, dir_okay=False), help="The file to write.")
@click.option("--remote-setup", is_flag=True, help="Let Home Assistant add the chains. The file then needs none.")
@click.option("--spi/--no-spi", default=None, help="Turn a Pi's SPI on, with the buffer and clock for one-wire strips.")
@click.option("--reboot/--no-reboot", default=None, help="Reboot at the end, if SPI needs it.")
@click.option("--chip", help="One of `ledchain chips`.")
@click.option("--count", metavar="N", help="The number of LEDs.")
@click.option("--name", help="The chain's name.")
@click.option("--device", help=f"An SPI bus, or a board such as ddp://wled.local. Default: {DEFAULT_DEVICE}.")
@click.option("--bare/--diffused", default=None, help="How the LEDs are seen. Diffused 8-bit ones get dimming: spread.")
@click.option("--id", "bridge_id", help="The bridge's id. Default: the host name.")
@click.option("--host", help="The broker: a host, host:port, or a URL such as mqtts://broker.")
@click.option("--port", type=int, help="Default: 1883, or 8883 with --tls.")
@click.option("--username", help="The login. Its password is asked for, or comes from $LEDCHAIN_PASSWORD.")
@click.option("--tls", is_flag=True, help="Connect with TLS.")
@click.option("--discovery", is_flag=True, help="Announce the lights to Home Assistant's built-in MQTT integration.")
@click.option("--force", is_flag=True, help="Replace the file if it exists.")
@click.option("--root", type=click.Path(path_type=Path), default="/", hidden=True)
# The installer starts the service between the two, as the ending may reboot.
@click.option("--only", type=click.Choice(["config", "ending"]), hidden=True)
def command(file: Path | None, force: bool, root: Path, only: str | None, **flags: Any) -> None:
    """Write a config file. On a terminal, asks for what the flags leave open."""
    if flags["remote_setup"] and flags["discovery"]:
        raise click.UsageError("--remote-setup needs the ledchain integration, which --discovery replaces: give one.")
    file = file or (SERVICE_FILE if os.access(SERVICE_FILE.parent, os.W_OK) else DEFAULT_FILES[0])
    if only != "ending":
        if os.path.lexists(file) and not force and not (can_ask() and click.confirm(f"Replace {file}?")):
            raise LedchainError(f"{file} exists, and is left as it is: use --force to replace it")
        _make_config(file, flags)
    if only != "config":
        ending.finish(load_config(file), root, flags["spi"], flags["reboot"], to_start=None if only else file)


def _make_config(file: Path, flags: dict[str, Any]) -> None:
    asks = can_ask() and any(flags[key] is None for key in _ASKED)
    chain = ask_chain(flags)
    remote_setup = flags["remote_setup"] or not chain
    while True:
        text = config_text(flags["bridge_id"] or default_id(), ask_broker(flags), chain, remote_setup)
        config = parse_config(text.encode(), file)
        fact, fix = tasks.run(check_broker(config.mqtt, config.id))
        click.echo(printable(f"{fact}: {fix}" if fix else fact))
        if not (fix and can_ask() and click.confirm("Enter the broker again?", default=True)):
            break
        flags |= {"host": None, "username": None}
    bare = flags["bare"]
    if chain and chain.can_spread and bare is None and asks:
        _write(file, text)  # a script that does not know the last question may hang up on it
        bare = bare_leds.ask()
    _write(file, bare_leds.with_spread(text) if bare is False else text)
    click.echo(printable(f"Wrote {file}." + (" `ledchain doctor` checks the rest." if chain else "")))


def _write(file: Path, text: str) -> None:
    # It may hold a password. In the service's folder it gets that folder's group, which has to read it.
    is_shared = os.path.isdir(file.parent) and file.parent.stat().st_mode & stat.S_ISGID  # noqa: PTH112 (never raises)
    write_all(NewFile(file, text.encode(), 0o640 if is_shared else 0o600))
