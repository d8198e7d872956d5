"""A bridge's config and made chains, for a command that may look at them from another account."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from ledchain.cli.options import SERVICE_FILE
from ledchain.config import load_config
from ledchain.errors import printable
from ledchain.output.spi import buses_under
from ledchain.setup.roster import Roster
from ledchain.storage import made_chains
from ledchain.storage.stored_file import FormatError

STATE_DIR = Path("/var/lib/ledchain")  # config/ledchain.service sets it, and it is the user's home too


def is_the_services(file: Path, root: Path = Path("/")) -> bool:
    return os.path.realpath(file) == os.path.realpath(root / SERVICE_FILE.relative_to("/"))


@contextmanager
def as_its_bridge(file: Path, root: Path = Path("/")) -> Iterator[None]:
    """The service's config is read with the default `state_dir`, and any `~`, as the service has them."""
    before = dict(os.environ)
    if is_the_services(file, root):
        os.environ.update(dict.fromkeys(("STATE_DIRECTORY", "HOME"), str(root / STATE_DIR.relative_to("/"))))
    try:
        yield
    finally:
        os.environ.clear()
        os.environ.update(before)


def load_whole(file: Path, bufsiz: int | None = None, root: Path = Path("/")) -> Roster:
    """Raises ConfigError."""
    with as_its_bridge(file, root):
        config = load_config(file, bufsiz)
        made = peek_made(made_chains.file_of(config.state_dir, config.id)) if config.remote_setup else None
        return Roster.of(config, made or {}, buses_under(root))


def peek_made(file: Path) -> dict[str, made_chains.Keys] | None:
    """None, after a warning, if the file cannot be read."""
    try:
        return made_chains.peek(file)
    except FormatError as error:
        click.echo(printable(f"Warning: the made chains are left out, as {file} cannot be used: {error}"), err=True)
        return None
