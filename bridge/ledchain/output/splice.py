"""Outputs that follow one another on a wire, and the chain's frame as that wire must carry it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from ledchain.chips.frame import CHANNELS, Frame, Mask
from ledchain.layout.led_lists import Places
from ledchain.layout.spec import ChainSpec
from ledchain.output.base import ChainOutput, OutputSettings
from ledchain.output.spi import bus_of


@dataclass(frozen=True)
class Run:
    """All that a chain has on one wire. A board's output, or a simulated one, is a run by itself."""

    outputs: tuple[ChainOutput, ...]

    @property
    def settings(self) -> OutputSettings:
        return self.outputs[0].settings

    @property
    def spec(self) -> ChainSpec:
        """As the wire sees it: all of the first strip's part, which alone gets the Pi's own signal."""
        first = self.outputs[0].strip
        length = sum(output.strip.count * output.strip.chip.bytes_per_led for output in self.outputs)
        return replace(first, count=math.ceil(length / first.chip.bytes_per_led))

    def has_same_leds(self, other: "Run") -> bool:
        mine, theirs = self.settings, other.settings
        if mine.board and theirs.board:
            return (mine.board.address, mine.board.start) == (theirs.board.address, theirs.board.start)
        on_one_bus = mine.is_spi and theirs.is_spi and bus_of(mine.device) == bus_of(theirs.device)
        return on_one_bus and self.outputs[0].strip.chip == other.outputs[0].strip.chip


def runs_of(outputs: Iterable[ChainOutput]) -> list[Run]:
    by_wire: dict[str | int, list[ChainOutput]] = {}
    for place, output in enumerate(outputs):
        wire = bus_of(output.settings.device) if output.settings.is_spi else place
        by_wire.setdefault(wire, []).append(output)
    return [Run(tuple(on_wire)) for on_wire in by_wire.values()]


class Splice:
    """Turns a chain's frame into one for `run.spec`, whose bytes are right for every strip on the wire."""

    def __init__(self, run: Run, chain_count: int) -> None:
        spec = run.spec
        # Only one-wire parts differ in their channels, and those have no level and no sleep.
        self._leds = np.resize(np.concatenate([_in_wire_order(output) for output in run.outputs]), spec.count)
        sleeps = np.concatenate([np.full(output.strip.count, output.strip.chip.sleeps) for output in run.outputs])
        self.sleepers: Mask = np.resize(sleeps, spec.count)
        sources = np.concatenate([_sources(output, chain_count) for output in run.outputs])
        sources = np.pad(sources, (0, spec.count * spec.chip.bytes_per_led - len(sources)), constant_values=-1)
        columns = [run.settings.color_order.index(channel) for channel in CHANNELS[: spec.chip.channels]]
        columns += range(spec.chip.channels, spec.chip.bytes_per_led)  # further along, these are not padding
        self._sources = sources.reshape(spec.count, -1).T[columns]
        self._is_real = self._sources >= 0

    def frame_of(self, whole: Frame) -> Frame:
        pwm = whole.pwm.take(self._sources) * self._is_real
        return Frame(whole.level.take(self._leds), pwm, whole.asleep.take(self._leds))


def _in_wire_order(output: ChainOutput) -> Places:
    leds = np.arange(output.leds.start, output.leds.stop)
    return leds[::-1] if output.settings.reverse else leds


def _sources(output: ChainOutput, chain_count: int) -> Places:
    """For each byte that the strip takes, its place in a chain frame's `pwm`, read row by row; -1 for padding."""
    rows = np.array([CHANNELS.index(channel) for channel in output.settings.color_order])
    places = _in_wire_order(output)[:, None] + rows * chain_count
    sources: Places = np.pad(places, ((0, 0), (0, output.strip.chip.padding)), constant_values=-1).ravel()
    return sources
