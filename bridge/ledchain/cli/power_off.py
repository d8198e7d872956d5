"""`ledchain power-off`."""

import contextlib
from pathlib import Path

import click

from ledchain.cli.options import config_option, require_config
from ledchain.config import ConfigError, load_config
from ledchain.errors import LedchainError
from ledchain.output.gpio import SupplyError, line_for


@click.command("power-off")
@config_option
def command(file: Path | None) -> None:
    """Switch off the supplies that a stopped bridge has left on."""
    try:
        config = load_config(require_config(file))
    except ConfigError:  # the service runs this as it ends, and has named the fault already
        click.echo("Nothing was switched: the config cannot be read. `ledchain check` says why.", err=True)
        return
    failures = []
    for supply in {supply.line: supply for chain in config.chains if (supply := chain.output.supply)}.values():
        with contextlib.closing(line_for(supply)) as line:
            try:
                line.set(False)
                click.echo(f"GPIO{supply.gpio}: off")
            except SupplyError as error:
                failures.append(f"cannot use {error.filename}: {error.strerror}")
    if failures:
        raise LedchainError("\n".join(failures))
