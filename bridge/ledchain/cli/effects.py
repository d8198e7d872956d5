"""`ledchain effects`."""

import time
from collections.abc import Callable
from pathlib import Path

import click
import numpy as np
from rich.console import Console
from rich.live import Live
from rich.text import Text

from ledchain.cli.options import config_option, find_config
from ledchain.color.palettes import PALETTES
from ledchain.config import ConfigError, load_config
from ledchain.draw.sample import sample
from ledchain.effects.own import folder
from ledchain.effects.registry import EFFECTS, NAMES
from ledchain.errors import printable
from ledchain.messages import fields

_FPS = 20
_SHADES = " .:-=+*#%@"


@click.command("effects")
@click.argument("name", required=False)
@config_option
@click.option("--palettes", "list_palettes", is_flag=True, help="List the palettes instead.")
@click.option("--palette", default="default", help="Preview with this palette.")
@click.option("--count", type=click.IntRange(1, 1000), default=60, help="LEDs in the preview. Default: 60.")
@click.option("--seconds", type=click.FloatRange(0.1, 3600), default=10, help="Its length. Default: 10.")
def command(name: str | None, file: Path | None, list_palettes: bool, palette: str, count: int, seconds: float) -> None:
    """List the effects, or preview the one with this NAME. The config's effects_dir counts too."""
    folder.load(_effects_dir(file)).offer()
    if name is None:
        click.echo("\n".join(PALETTES if list_palettes else EFFECTS))
        return
    name, colors = NAMES[fields.effect(name)], fields.palette(palette)
    _play(lambda time_s: sample(name, colors, count, time_s), seconds)
    if getattr(EFFECTS.get(name), "fault", ""):
        raise SystemExit(1)


def _effects_dir(file: Path | None) -> Path | None:
    try:
        return load_config(found).effects_dir if (found := find_config(file)) else None
    except ConfigError as error:
        if file:
            raise
        click.echo(f"Your own effects are left out: {printable(str(error).splitlines()[0])}", err=True)
        return None


def _play(colors_at: Callable[[float], np.ndarray], seconds: float) -> None:
    """In colour on a terminal; elsewhere as lines of shades, with time running down."""
    console = Console()
    if not console.is_terminal:
        for time_s in np.arange(0, seconds, 0.25).tolist():
            shades = np.ceil(colors_at(time_s).max(axis=1) / 255 * (len(_SHADES) - 1)).astype(int)
            click.echo("".join(_SHADES[shade] for shade in shades))
        return
    began_s = time.monotonic()
    with Live(console=console, auto_refresh=False) as live:
        while (time_s := time.monotonic() - began_s) < seconds:
            live.update(
                Text.assemble(*(("█", "rgb({},{},{})".format(*led)) for led in colors_at(time_s))), refresh=True
            )
            time.sleep(1 / _FPS)
