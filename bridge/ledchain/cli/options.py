"""Finding the config file, for the commands that need one."""

from pathlib import Path

import click

SERVICE_FILE = Path("/etc/ledchain/ledchain.yaml")
DEFAULT_FILES = (Path("ledchain.yaml"), SERVICE_FILE)

config_option = click.option(
    "-c",
    "--config",
    "file",
    type=click.Path(path_type=Path, readable=False),
    envvar="LEDCHAIN_CONFIG",
    metavar="FILE",
    help=f"The config file. Default: $LEDCHAIN_CONFIG, ./{DEFAULT_FILES[0]} or {DEFAULT_FILES[1]}.",
)


def find_config(file: Path | None) -> Path | None:
    if file:
        return file
    for default in DEFAULT_FILES:
        try:
            if default.exists():
                return default
        except PermissionError:
            return default  # reading it will say so
    return None


def require_config(file: Path | None) -> Path:
    if found := find_config(file):
        return found
    raise click.UsageError("There is no config file here: name one with -c FILE, or write one with `ledchain init`.")
