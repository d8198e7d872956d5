"""`python -m ledchain.supervised`: the entry point of the app's image."""

import asyncio
import os
import signal
from pathlib import Path

import click

# First, as it must come before NumPy.
from ledchain.cli import power_off, run

# isort: split
from ledchain import tasks
from ledchain.app import Bridge
from ledchain.errors import ConflictError, LedchainError, printable
from ledchain.supervised.bridge import SupervisedBridge
from ledchain.supervised.options import read_options
from ledchain.supervised.supervisor import Supervisor


@click.command()
@click.option("--supervisor", "url", required=True, help="The Supervisor's URL.")
@click.option("--root", type=click.Path(path_type=Path), default="/", hidden=True)
@click.option("--ask-every", "ask_every_s", default=5.0, hidden=True)
def main(url: str, root: Path, ask_every_s: float) -> None:
    """Run the bridge as an app of Home Assistant OS."""
    # Own effects would inherit the token, under its name and its old one.
    os.environ.pop("HASSIO_TOKEN", None)
    supervisor = Supervisor(url, os.environ.pop("SUPERVISOR_TOKEN", ""))
    run.prepare_process()
    try:
        tasks.run(_serve(supervisor, root, ask_every_s))
    except LedchainError as error:
        click.echo("\n".join(map(printable, str(error).split("\n"))), err=True)
        raise SystemExit(error.exit_status) from None


async def _serve(supervisor: Supervisor, root: Path, ask_every_s: float) -> None:
    config, names_broker = read_options(root)
    bridge = Bridge(lambda: config, root) if names_broker else SupervisedBridge(config, root, supervisor, ask_every_s)
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, bridge.stop)
    try:
        await bridge.run()
    except ConflictError as error:
        # No restart will follow, and a GPIO line can stay on after its process has ended.
        failures = power_off.switch_off([supply for chain in bridge.rack.configs for supply in chain.supplies])
        raise ConflictError("\n".join([str(error), *failures])) from None


main()
