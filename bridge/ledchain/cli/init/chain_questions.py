"""What `init` asks of a chain in the file. Scripts type the answers, so the questions keep their order."""

import contextlib
from typing import Any, NamedTuple

import click

from ledchain.chips.table import Chip
from ledchain.cli.board_names import typed_board
from ledchain.cli.init.asking import answer, can_ask
from ledchain.config import values
from ledchain.config.device import DEFAULT_DEVICE
from ledchain.doctor import wled
from ledchain.doctor.boards import describe
from ledchain.errors import printable
from ledchain.layout.spec import MAX_LEDS
from ledchain.output.base import BoardAddress

_CHAIN_FLAGS = ("chip", "count", "name", "device", "bare")
_CHIP_QUESTION = "Chip (`ledchain chips` lists them)"
_FIRST_QUESTION = f"{_CHIP_QUESTION}, or a WLED board's address"
_OFFER = "Press Enter to set up your LEDs from Home Assistant. Or answer, for a chain in the config file."


class ChainAnswers(NamedTuple):
    chip: Chip
    led_count: int
    name: str
    device: str
    is_on_a_board: bool

    @property
    def can_spread(self) -> bool:
        return self.is_on_a_board or not self.chip.has_level


def ask_chain(flags: dict[str, Any]) -> ChainAnswers | None:
    """None where the chains are left to Home Assistant."""
    wants_a_chain = any(flags[key] is not None for key in _CHAIN_FLAGS)
    if flags["remote_setup"] and not wants_a_chain:
        return None
    board, chip = None, None
    if flags["device"] is not None:
        board = answer(flags, "device", "", typed_board)
    elif flags["chip"] is None:
        if (first := _first_answer(flags, may_be_empty=not (wants_a_chain or flags["discovery"]))) is None:
            return None
        board, chip = (first, None) if isinstance(first, BoardAddress) else (None, first)
    offers = _offers(board) if board else {}
    return ChainAnswers(
        chip or answer(flags, "chip", _CHIP_QUESTION, values.chip, offers.get("chip")),
        answer(flags, "count", "Number of LEDs", values.integer(1, MAX_LEDS), offers.get("count")),
        answer(flags, "name", "Name of the chain", values.name, offers.get("name", "LEDs")),
        str(board or flags["device"] or DEFAULT_DEVICE),
        is_on_a_board=bool(board),
    )


def _first_answer(flags: dict[str, Any], may_be_empty: bool) -> Chip | BoardAddress | None:
    """One question takes a chip, a board or nothing, so that a bus needs no question more."""
    if not may_be_empty:
        return answer(flags, "chip", _FIRST_QUESTION, _chip_or_board)
    if not can_ask():
        raise click.UsageError("There is no terminal to ask on: give --chip, or --remote-setup for Home Assistant.")
    click.echo(_OFFER)
    return answer(flags, "chip", _FIRST_QUESTION, lambda text: _chip_or_board(text) if text.strip() else None, "")


def _chip_or_board(text: str) -> Chip | BoardAddress:
    try:
        return values.chip(text)
    except ValueError:
        if board := typed_board(text):
            return board
        raise


def _offers(board: BoardAddress) -> dict[str, str]:
    """Default answers, from those of the board's that a config can hold."""
    reply = wled.ask([board.host])[board.host]
    fact, fix = describe(board, reply)
    click.echo(printable(f"{fact}: {fix}" if fix else fact))
    if reply.outcome is not wled.Outcome.WLED:
        return {}
    offers = {"chip": "sk6812-rgbw" if reply.has_white else "ws2812b"}
    if 1 <= reply.count <= MAX_LEDS:
        offers["count"] = str(reply.count)
    with contextlib.suppress(ValueError):
        if (name := values.name(reply.name)) and name == printable(name):
            offers["name"] = name
    return offers
