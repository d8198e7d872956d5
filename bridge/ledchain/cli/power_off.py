"""`ledchain power-off`."""

import contextlib
from pathlib import Path

import click

from ledchain.cli.options import config_option, require_config
from ledchain.cli.service import as_its_bridge, peek_made
from ledchain.config import ConfigError, load_config
from ledchain.config.made import supplies_of
from ledchain.config.salvage import Salvage, first_on_each_line, salvage_supplies
from ledchain.errors import LedchainError, printable
from ledchain.output.base import SupplySettings
from ledchain.output.gpio import SupplyError, line_for
from ledchain.storage import made_chains


@click.command("power-off")
@config_option
def command(file: Path | None) -> None:
    """Switch off the supplies that a stopped bridge has left on."""
    file = require_config(file)
    with as_its_bridge(file):
        supplies, complete = _named_in(file)
    failures = switch_off(supplies)
    if not complete:
        failures.append("A supply may still be on: the config's faults hide its line or its polarity")
        click.echo("\n".join(map(printable, failures)), err=True)
        raise SystemExit(ConfigError.exit_status)
    if failures:
        raise LedchainError("\n".join(failures))


def _named_in(file: Path) -> Salvage:
    try:
        config = load_config(file)
    except ConfigError as error:  # which is when the service runs this
        click.echo(str(error), err=True)
        return salvage_supplies(file)
    supplies = [supply for chain in config.chains for supply in chain.supplies]
    made = peek_made(made_chains.file_of(config.state_dir, config.id)) if config.remote_setup else {}
    return Salvage(supplies + supplies_of(made or {}), complete=made is not None)


def switch_off(supplies: list[SupplySettings]) -> list[str]:
    """Gives the failures. None of them keeps the other supplies on."""
    failures = []
    for supply in first_on_each_line(supplies):
        with contextlib.closing(line_for(supply)) as line:
            try:
                line.set(False)
                click.echo(f"GPIO{supply.gpio}: off")
            except SupplyError as error:
                failures.append(f"cannot use {error.filename}: {error.strerror}")
    return failures
