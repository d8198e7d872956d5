"""Showing one frame with no bridge, for as long as a `with` block lasts. The LEDs are dark afterwards."""

import contextlib
import itertools
import math
import threading
import time
from collections.abc import Iterator, Sequence

import click
import numpy as np

from ledchain.chips.frame import CHANNELS, MAX_LEVEL, Bytes, Frame
from ledchain.chips.table import Chip
from ledchain.errors import LedchainError, printable
from ledchain.layout.spec import ChainSpec
from ledchain.output.base import BOARD_FPS, BoardSettings, OutputSettings, SupplySettings
from ledchain.output.boards.board import REPEAT_S
from ledchain.output.boards.path import Path, reason_for
from ledchain.output.boards.stream import Stream
from ledchain.output.gpio import SupplyError, line_for
from ledchain.output.wire import Wire

_SEQUENCES = range(1, 16)
_BURST = 5  # WLED drops up to four frames whose numbers are just behind those of an earlier stream


@contextlib.contextmanager
def on_bus(frame: Frame, chip: Chip, settings: OutputSettings, ahead: Sequence[ChainSpec]) -> Iterator[None]:
    """`ahead` are the strips before this one on its wire, which stay dark."""
    if ahead:
        padded = np.pad(frame.pwm, ((0, chip.padding), (0, 0)))
        chip = ahead[0].chip
        frame = _behind(padded, bytes_of(ahead), chip.bytes_per_led)
    # In this order the channels go onto the wire as they stand, so the LEDs show what each byte means to them.
    plain = OutputSettings(device=settings.device, speed_hz=settings.speed_hz, color_order=CHANNELS[: chip.channels])
    wire = Wire(ChainSpec(id="", name="", chip=chip, count=len(frame.level)), plain)
    try:
        with contextlib.closing(wire), _powered(settings.supply):
            if settings.supply:
                wire.blank()
            wire.show(frame)
            try:
                yield
            finally:
                wire.darken()
    except OSError as error:
        raise _unusable(settings.device, error) from None


@contextlib.contextmanager
def on_board(frame: Frame, board: BoardSettings, supply: SupplySettings | None) -> Iterator[None]:
    """The stream ends with it, so the board is its own again."""
    channels, count = frame.pwm.shape
    lit, black = (Stream(range(board.start, board.start + count), channels) for _ in range(2))
    lit.put(board.start, frame.pwm.T.tobytes(), channels)
    try:
        with _powered(supply), contextlib.closing(Path(board.address)) as path:
            sender = _Sender(path, str(board.address))
            if error := sender.burst(lit):
                raise error
            try:
                with sender.repeating(lit):
                    yield
            finally:
                sender.burst(black)
    except SupplyError as error:
        raise _unusable(str(board.address), error) from None
    except OSError as error:
        raise LedchainError(f"cannot reach {board.address}: {reason_for(error)}") from None


def bytes_of(strips: Sequence[ChainSpec]) -> int:
    return sum(strip.count * strip.chip.bytes_per_led for strip in strips)


class _Sender:
    def __init__(self, path: Path, device: str) -> None:
        self._path = path
        self._device = device
        self._sequences = itertools.cycle(_SEQUENCES)

    def burst(self, stream: Stream) -> OSError | None:
        error = None
        for _ in range(_BURST):
            error = self._send(stream) or error
            time.sleep(1 / BOARD_FPS)
        return error

    @contextlib.contextmanager
    def repeating(self, stream: Stream) -> Iterator[None]:
        ended = threading.Event()
        thread = threading.Thread(target=self._repeat, args=(stream, ended), daemon=True)
        thread.start()
        try:
            yield
        finally:
            ended.set()
            thread.join()

    def _repeat(self, stream: Stream, ended: threading.Event) -> None:
        has_warned = False
        while not ended.wait(REPEAT_S):
            if (error := self._send(stream)) and not has_warned:  # a missing host shows only after seconds
                click.echo(printable(f"Warning: cannot reach {self._device}: {reason_for(error)}"), err=True)
                has_warned = True

    def _send(self, stream: Stream) -> OSError | None:
        errors = [self._path.send(packet) for packet in stream.packets(next(self._sequences))]
        return next(filter(None, errors), None)


def _behind(rows: Bytes, dark_bytes: int, width: int) -> Frame:
    """These bytes after so many zeros, regrouped into LEDs of the wire's first part."""
    count = math.ceil((dark_bytes + rows.size) / width)
    pwm = np.zeros(count * width, np.uint8)
    pwm[dark_bytes : dark_bytes + rows.size] = rows.T.ravel()
    return Frame(np.full(count, MAX_LEVEL, np.uint8), pwm.reshape(count, width).T.copy(), np.zeros(count, bool))


@contextlib.contextmanager
def _powered(supply: SupplySettings | None) -> Iterator[None]:
    if supply is None:
        yield
        return
    with contextlib.closing(line_for(supply)) as line:
        line.set(True)
        try:
            time.sleep(supply.settle_s)
            yield
        finally:
            line.set(False)


def _unusable(device: str, error: OSError) -> LedchainError:
    part = error.filename if isinstance(error, SupplyError) else device
    return LedchainError(f"cannot use {part}: {error.strerror}. `ledchain doctor` says how to fix it")
