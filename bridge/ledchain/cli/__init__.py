"""The `ledchain` command: one module for each of its commands."""

import importlib
import os
from typing import Any

import click

from ledchain import __version__
from ledchain.errors import LedchainError, printable

# Each is imported only when it is used, which keeps the others' libraries out of the running bridge.
_COMMANDS = (
    *("init", "check", "doctor", "identify", "run", "power-off"),
    *("set", "paint", "notify", "preset", "segment", "sleep", "wake", "status", "forget"),
    *("chips", "effects", "demo"),
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"ledchain.cli.{cmd_name.replace('-', '_')}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except LedchainError as error:
            click.echo("\n".join(map(printable, str(error).split("\n"))), err=True)
            ctx.exit(error.exit_status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="ledchain")
def main() -> None:
    """Addressable LED chains on a Raspberry Pi, as MQTT and Home Assistant lights."""


# Before NumPy loads: its BLAS would start a thread and a buffer for each core, and the bridge uses none.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
