"""`ledchain identify`."""

import contextlib
import sys
import time
from collections.abc import Iterator
from pathlib import Path

import click
import numpy as np

from ledchain.chips import transfer
from ledchain.chips.frame import CHANNELS, MAX_LEVEL, Frame
from ledchain.chips.table import Chip
from ledchain.cli.options import config_option, require_config
from ledchain.config import load_config, values
from ledchain.config.device import DEFAULT_DEVICE
from ledchain.errors import LedchainError, suggestion
from ledchain.layout.spec import MAX_LEDS, ChainSpec
from ledchain.output.base import OutputSettings, SupplySettings
from ledchain.output.gpio import SupplyError, line_for
from ledchain.output.spi import read_bufsiz, require_free_bus
from ledchain.output.wire import Wire

# Dim, as neither the chain's length nor its supply is known: about 0.7 mA an LED.
_MARK_PWM, _PLAIN_PWM = 24, 2
_COLOR_NAMES = ("red", "green", "blue", "white")

_GUIDE = """\
The first {count} LEDs are lit.

Colour order: the first {channels} LEDs show one colour each. Their initials are the `color_order`, so
  green, red, blue is grb.
Count: after those, every 100th LED has the colour of the second LED, every other 10th that of the
  first, and the rest are dim white. Count those marks, and the whites after the last one.
  If the far end stays dark, the chain is longer than that: see --max.
"""


@click.command("identify")
@config_option
@click.option("--chain", "chain_id", help="Which chain of the config. Default: the first.")
@click.option("--chip", type=values.chip, metavar="CHIP", help="Use this chip, and no config.")
@click.option("--device", help=f"Default: the chain's, or {DEFAULT_DEVICE}.")
@click.option("--max", "count", type=click.IntRange(4, MAX_LEDS), default=600, help="LEDs to light. Default: 600.")
@click.option("--seconds", type=click.FloatRange(0, 86400), help="Show the pattern this long, and ask nothing.")
def command(
    file: Path | None, chain_id: str | None, chip: Chip | None, device: str | None, count: int, seconds: float | None
) -> None:
    """Light a pattern that shows a chain's length and colour order."""
    speed_hz, supply = chip.default_speed_hz if chip else 0, None
    if chip is None:
        chains = {chain.spec.id: chain for chain in load_config(require_config(file)).chains}
        if (chain := chains.get(chain_id or next(iter(chains)))) is None:
            raise click.BadParameter(suggestion(chain_id or "", chains), param_hint="--chain")
        chip, device, speed_hz = chain.spec.chip, device or chain.output.device, chain.output.speed_hz
        supply = chain.output.supply
    device = device or DEFAULT_DEVICE
    if chip.needs_one_transfer and count > (most := transfer.max_count(chip, speed_hz, read_bufsiz())):
        click.echo(f"One SPI transfer holds only {most} of these LEDs here; spidev.bufsiz=65536 allows the most.")
        count = most
    require_free_bus(device)
    # In this order the channels go onto the wire as they stand, so the LEDs show what each byte means to them.
    settings = OutputSettings(device=device, speed_hz=speed_hz, color_order=CHANNELS[: chip.channels])
    wire = Wire(ChainSpec(id="", name="", chip=chip, count=count), settings)
    try:
        with _powered(wire, supply):
            wire.show(_pattern(chip, count))
            try:
                _explain(chip, count, seconds)
            finally:
                wire.darken()
    except OSError as error:
        part = error.filename if isinstance(error, SupplyError) else device
        raise LedchainError(f"cannot use {part}: {error.strerror}. `ledchain doctor` says how to fix it") from None
    finally:
        wire.close()


@contextlib.contextmanager
def _powered(wire: Wire, supply: SupplySettings | None) -> Iterator[None]:
    if supply is None:
        yield
        return
    with contextlib.closing(line_for(supply)) as line:
        line.set(True)
        try:
            time.sleep(supply.settle_s)
            wire.blank()
            yield
        finally:
            line.set(False)


def _explain(chip: Chip, count: int, seconds: float | None) -> None:
    click.echo(_GUIDE.format(count=count, channels=chip.channels))
    if seconds is None and sys.stdin.isatty():
        _ask(chip)
    else:
        click.echo("Put the results in the chain's config as `color_order` and `count`.")
        seconds = 60 if seconds is None else seconds
        click.echo(f"The pattern ends in {seconds:g} s, or at Ctrl-C.")
        time.sleep(seconds)


def _pattern(chip: Chip, count: int) -> Frame:
    pwm = np.full((chip.channels, count), _PLAIN_PWM, np.uint8)
    marks = np.eye(chip.channels, dtype=np.uint8) * _MARK_PWM
    pwm[:, 9::10], pwm[:, 99::100], pwm[:, : chip.channels] = marks[:, :1], marks[:, 1:2], marks
    return Frame(np.full(count, MAX_LEVEL, np.uint8), pwm, np.zeros(count, bool))


def _ask(chip: Chip) -> None:
    left, seen = list(_COLOR_NAMES[: chip.channels]), []
    for place in ("first", "second", "third")[: chip.channels - 1]:
        seen.append(click.prompt(f"The {place} LED is", type=click.Choice(left, case_sensitive=False)))
        left.remove(seen[-1])
    hundreds = click.prompt(f"How many {seen[1]} marks are there, not counting the second LED?", type=click.IntRange(0))
    after = f"after the last {seen[1]} mark" if hundreds else "not counting the first LED"
    tens = click.prompt(f"How many {seen[0]} marks, {after}?", type=click.IntRange(0, 9))
    rest = "after the last mark" if hundreds or tens else "in all"
    ones = click.prompt(f"How many LEDs {rest}?", type=click.IntRange(0, 9))
    order = "".join(color[0] for color in seen + left)
    click.echo(
        f"\nPut this in the chain's config:\n    count: {100 * hundreds + 10 * tens + ones}\n    color_order: {order}"
    )
