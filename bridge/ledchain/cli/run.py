"""`ledchain run`."""

import asyncio
import ctypes
import gc
import logging
import os
import signal
import sys
from pathlib import Path

import click

from ledchain import tasks
from ledchain.app import Bridge
from ledchain.cli.options import config_option, require_config
from ledchain.config import Config, load_config
from ledchain.doctor.machine import Account, check_machine
from ledchain.doctor.state_files import stray_file_warnings
from ledchain.errors import printable
from ledchain.output.spi import read_bufsiz

_SWITCH_S = 0.0005  # the longest that a busy thread makes the event loop wait, at each of its system calls
_M_ARENA_MAX = -8  # for glibc's mallopt

_log = logging.getLogger(__name__)


@click.command("run")
@config_option
@click.option("--root", type=click.Path(path_type=Path), default="/", hidden=True)
def command(file: Path | None, root: Path = Path("/")) -> None:
    """Run the bridge until SIGTERM or Ctrl-C. SIGHUP reloads the config."""
    prepare_process()
    tasks.run(_serve(require_config(file), root))


def prepare_process() -> None:
    """For running a bridge, once all is imported."""
    stamp = "" if "JOURNAL_STREAM" in os.environ else "%(asctime)s "  # the journal adds its own
    logging.basicConfig(level=logging.INFO, format=stamp + "%(levelname)s %(message)s")
    sys.setswitchinterval(_SWITCH_S)
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(_M_ARENA_MAX, 1)  # or each thread keeps the memory of its busiest moment to itself
    gc.freeze()  # or each full collection would go through all that was imported, with every thread stopped


async def _serve(file: Path, root: Path = Path("/")) -> None:
    bridge = Bridge(lambda: _read(file), root)
    for number, action in ((signal.SIGTERM, bridge.stop), (signal.SIGINT, bridge.stop), (signal.SIGHUP, bridge.reload)):
        asyncio.get_running_loop().add_signal_handler(number, action)
    await bridge.run()


def _read(file: Path) -> Config:
    config = load_config(file, read_bufsiz())
    for finding in (*check_machine(config, Account.current()), *stray_file_warnings(config)):
        if finding.mend:
            _log.warning("%s. To fix it: %s", printable(finding.fact), printable(finding.mend))
    if config.discovery_prefix:
        _log.info("Discovery is on. With the ledchain integration installed too, each light would be there twice")
    return config
