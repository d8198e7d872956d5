"""The options that say how a change is made."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

_Command = TypeVar("_Command", bound=Callable[..., Any])

_OPTIONS = (
    click.option("--transition", metavar="SECONDS", help="How long the fade takes."),
    click.option("--sweep", metavar="SECONDS", help="From the first LED's turn to fade to the last one's."),
    click.option("--sweep-from", metavar="start|end|middle|ends", help="Where the sweep begins."),
    click.option("--sweep-steps", metavar="N|segments", help="Sweep in so many groups, or segment by segment."),
)


def pace_options(command: _Command) -> _Command:
    """Each comes to the command under its key in a message."""
    for option in reversed(_OPTIONS):
        command = option(command)
    return command
