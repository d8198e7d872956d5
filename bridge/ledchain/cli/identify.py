"""`ledchain identify`."""

import sys
import time
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import click
import numpy as np

from ledchain.chips import transfer
from ledchain.chips.frame import MAX_LEVEL, Frame
from ledchain.chips.pattern import USUAL_COUNT, pattern
from ledchain.chips.table import Chip
from ledchain.cli import showing
from ledchain.cli.board_names import typed_board
from ledchain.cli.options import config_option, find_config, require_config
from ledchain.cli.output_lines import output_line
from ledchain.cli.service import load_whole
from ledchain.config import ChainConfig, values
from ledchain.config.device import DEFAULT_DEVICE
from ledchain.errors import LedchainError, printable, suggestion
from ledchain.layout.spec import MAX_LEDS, ChainSpec
from ledchain.output.base import BoardAddress, BoardSettings, ChainOutput, OutputSettings
from ledchain.output.spi import read_bufsiz, require_free_bus
from ledchain.output.splice import runs_of

_BUS_ORDER = """\
Colour order: the first {channels} LEDs show one colour each. Their initials are the `color_order`, so
  green, red, blue is grb."""
_TWO_WHITES = " The yellowish white is warm, w, and the bluish one cold, c."
_BOARD_ORDER = """\
Colour order: the first {channels} LEDs should be {colors}. The order is set on the board, not in the config:
  in WLED it is Color Order, among the LED settings."""
_BOARD_NOTE = """\
A board lights no more LEDs than it is set up for. If the pattern flickers, stop the bridge that streams to it.
"""
_GUIDE = """\
The first {count} LEDs are lit.

{order}
Count: after those, every 100th LED has the colour of the second LED, every other 10th that of the
  first, and the rest are dim white. Count those marks, and the whites after the last one.
  If the far end stays dark, the chain is longer than that: see --max.
"""


class _Target(NamedTuple):
    chip: Chip
    settings: OutputSettings
    ahead: tuple[ChainSpec, ...] = ()  # the strips before it on its wire
    owner: str = "the chain's config"  # of the results


@click.command("identify")
@config_option
@click.option("--chain", "chain_id", help="Which chain of the config. Default: the first.")
@click.option("--output", "number", type=click.IntRange(1), metavar="N", help="Which of its outputs, from 1.")
@click.option("--chip", type=values.chip, metavar="CHIP", help="Use this chip, and no config.")
@click.option(
    "--device", help=f"A bus, or a board such as ddp://wled.local. Default: the chain's, or {DEFAULT_DEVICE}."
)
@click.option(
    "--max",
    "count",
    type=click.IntRange(4, MAX_LEDS),
    default=USUAL_COUNT,
    help=f"LEDs to light. Default: {USUAL_COUNT}.",
)
@click.option("--seconds", type=click.FloatRange(0, 86400), help="Show the pattern this long, and ask nothing.")
def command(
    file: Path | None,
    chain_id: str | None,
    number: int | None,
    chip: Chip | None,
    device: str | None,
    count: int,
    seconds: float | None,
) -> None:
    """Light a pattern that shows a chain's length and colour order."""
    try:
        board = typed_board(device or "")
    except ValueError as error:
        raise click.BadParameter(f"that {error}", param_hint="--device") from None
    if chip and number:
        raise click.UsageError("--output picks from the config, and --chip uses none: leave one out.")
    if board and not (chip or number or chain_id or find_config(file)):
        chip = values.chip("ws2812b")  # a board needs to know only the number of channels
    device = str(board) if board else device
    if chip:
        target = _Target(chip, OutputSettings(device=DEFAULT_DEVICE, speed_hz=chip.default_speed_hz, color_order=""))
    else:
        target = _from_config(_chain(require_config(file), chain_id), number, device)
    if device and device != target.settings.device:
        target = _moved(target, device, board)
    count = max(count, target.chip.channels)
    if on_board := target.settings.board:
        target = target._replace(chip=target.chip.on_board())
        shown = showing.on_board(_pattern(target.chip, count), on_board, target.settings.supply)
    else:
        count = _fitting(target, count)
        require_free_bus(target.settings.device)
        shown = showing.on_bus(_pattern(target.chip, count), target.chip, target.settings, target.ahead)
    with shown:
        _explain(target, count, seconds)


def _chain(file: Path, chain_id: str | None) -> ChainConfig:
    chains = {chain.spec.id: chain for chain in load_whole(file).config.chains}
    if not chains:
        raise click.UsageError("There is no chain yet: add one in Home Assistant, or give --chip.")
    if (chain := chains.get(chain_id or next(iter(chains)))) is None:
        raise click.BadParameter(suggestion(chain_id or "", chains), param_hint="--chain")
    return chain


def _from_config(chain: ChainConfig, number: int | None, device: str | None) -> _Target:
    outputs = chain.outputs
    number = number or _choose(outputs, device)
    if number > len(outputs):
        raise click.BadParameter(f"the chain has only\n{_listed(outputs)}", param_hint="--output")
    output = outputs[number - 1]
    if len(outputs) == 1:
        return _Target(output.strip.chip, output.settings)
    run = next(run for run in runs_of(outputs) if any(other is output for other in run.outputs))
    ahead = tuple(other.strip for other in run.outputs if other.leds.start < output.leds.start)
    if output is not run.outputs[-1]:
        click.echo("The pattern runs on into the next strip on this wire: count only as far as the joint.")
    return _Target(output.strip.chip, run.settings, ahead, f"output {number} of the chain's config")


def _choose(outputs: list[ChainOutput], device: str | None) -> int:
    numbers = [number for number, output in enumerate(outputs, 1) if output.settings.device == device]
    if len(outputs) == 1 or len(numbers) == 1:
        return numbers[0] if numbers else 1
    if not sys.stdin.isatty():
        raise click.UsageError(f"The chain has several outputs: choose one with --output N.\n{_listed(outputs)}")
    click.echo(_listed(outputs))
    number: int = click.prompt("Which output", type=click.IntRange(1, len(outputs)))
    return number


def _listed(outputs: list[ChainOutput]) -> str:
    return "\n".join(printable(f"  {output_line(number, output)}") for number, output in enumerate(outputs, 1))


def _moved(target: _Target, device: str, board: BoardAddress | None) -> _Target:
    settings = replace(
        target.settings,
        device=device,
        speed_hz=target.settings.speed_hz or target.chip.default_speed_hz,  # a board has none
        board=BoardSettings(address=board) if board else None,
    )
    return target._replace(chip=values.chip(target.chip.id), settings=settings, ahead=())


def _fitting(target: _Target, count: int) -> int:
    first = target.ahead[0].chip if target.ahead else target.chip
    if not first.needs_one_transfer:
        return count
    room = transfer.max_count(first, target.settings.speed_hz, read_bufsiz()) * first.bytes_per_led
    most = (room - showing.bytes_of(target.ahead)) // target.chip.bytes_per_led
    if most < target.chip.channels:
        raise LedchainError("One SPI transfer does not reach these LEDs. `ledchain doctor` says how to fix it")
    if count > most:
        click.echo(f"One SPI transfer holds only {most} of these LEDs here; spidev.bufsiz=65536 allows the most.")
    return min(count, most)


def _explain(target: _Target, count: int, seconds: float | None) -> None:
    names, board = _color_names(target.chip), target.settings.board
    order = (_BOARD_ORDER if board else _BUS_ORDER).format(channels=len(names), colors=", ".join(names))
    order += _TWO_WHITES if target.chip.has_two_whites else ""
    click.echo(_GUIDE.format(count=count, order=order) + (_BOARD_NOTE if board else ""))
    if seconds is None and sys.stdin.isatty():
        _ask(target)
    else:
        results = f"result in {target.owner} as" if board else f"results in {target.owner} as `color_order` and"
        click.echo(f"Put the {results} `count`.")
        seconds = 60 if seconds is None else seconds
        click.echo(f"The pattern ends in {seconds:g} s, or at Ctrl-C.")
        time.sleep(seconds)


def _color_names(chip: Chip) -> tuple[str, ...]:
    whites = ("warm", "cold") if chip.has_two_whites else ("white",)
    return ("red", "green", "blue", *whites)[: chip.channels]


def _pattern(chip: Chip, count: int) -> Frame:
    return Frame(np.full(count, MAX_LEVEL, np.uint8), pattern(chip.channels, count), np.zeros(count, bool))


def _ask(target: _Target) -> None:
    chip = target.chip
    left, seen = list(_color_names(chip)), []
    for place in ("first", "second", "third", "fourth")[: chip.channels - 1]:
        seen.append(click.prompt(f"The {place} LED is", type=click.Choice(left, case_sensitive=False)))
        left.remove(seen[-1])
    hundreds = click.prompt(f"How many {seen[1]} marks are there, not counting the second LED?", type=click.IntRange(0))
    after = f"after the last {seen[1]} mark" if hundreds else "not counting the first LED"
    tens = click.prompt(f"How many {seen[0]} marks, {after}?", type=click.IntRange(0, 9))
    rest = "after the last mark" if hundreds or tens else "in all"
    ones = click.prompt(f"How many LEDs {rest}?", type=click.IntRange(0, 9))
    colors = (*seen, *left)
    click.echo(f"\nPut this in {target.owner}:\n    count: {100 * hundreds + 10 * tens + ones}")
    if not target.settings.board:
        click.echo(f"    color_order: {''.join(color[0] for color in colors)}")
    elif colors != _color_names(chip):
        click.echo("The colours are swapped: change the colour order on the board, and try again.")
