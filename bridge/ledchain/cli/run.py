"""`ledchain run`."""

import asyncio
import logging
import os
import signal
from pathlib import Path

import click

from ledchain import tasks
from ledchain.app import Bridge
from ledchain.cli.options import config_option, require_config
from ledchain.config import Config, load_config
from ledchain.output.spi import read_bufsiz


@click.command("run")
@config_option
def command(file: Path | None) -> None:
    """Run the bridge until SIGTERM or Ctrl-C."""
    config = load_config(require_config(file), read_bufsiz())
    stamp = "" if "JOURNAL_STREAM" in os.environ else "%(asctime)s "  # the journal adds its own
    logging.basicConfig(level=logging.INFO, format=stamp + "%(levelname)s %(message)s")
    tasks.run(_serve(config))


async def _serve(config: Config) -> None:
    bridge = Bridge(config)
    for number in (signal.SIGTERM, signal.SIGINT):
        asyncio.get_running_loop().add_signal_handler(number, bridge.stop)
    await bridge.run()
