"""All that lies between a chain and its LEDs, and how it is handed over at a reload."""

import time
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from ledchain.chain import Chain
from ledchain.config import ChainConfig
from ledchain.output.base import Carrier
from ledchain.output.boards.keeper import Boards
from ledchain.output.boards.patch import Patch
from ledchain.output.bus import Bus
from ledchain.output.fan import BoardLink, Fan
from ledchain.output.link import Link
from ledchain.output.relay import Relays
from ledchain.output.sink import Direct, Sink
from ledchain.output.splice import Run, Splice, runs_of
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire
from ledchain.storage import tails
from ledchain.storage.store import Store


class Shared(NamedTuple):
    """What outlasts every chain."""

    store: Store
    relays: Relays
    boards: Boards
    on_crash: Callable[[BaseException], None]  # for any thread


class Harness:
    def __init__(self, config: ChainConfig, chain: Chain, shared: Shared) -> None:
        self._chain = chain
        self._shared = shared
        self._has_one_supply = len({output.settings.supply for output in config.outputs}) == 1
        self.links: list[tuple[Run, Link]] = []
        self._buses: list[Bus] = []
        only, *others = config.outputs
        if others or only.settings.board or only.settings.reverse:
            branches: dict[int, Bus | BoardLink] = {}  # by each output's first LED
            for run in runs_of(config.outputs):
                branches |= dict.fromkeys((output.leds.start for output in run.outputs), self._branch(run))
            self.sink: Sink = Fan(chain, [branches[first] for first in sorted(branches)], shared.boards)
        else:
            run = Run((only,))
            self.sink = Direct(chain, self._link(run, self._wire(run)))

    @property
    def supplies(self) -> list[Supply]:
        return [link.supply for _, link in self.links if link.supply]

    def begins_on_any_of(self, runs: Sequence[Run]) -> bool:
        """Only one new chain can have the first LEDs, so a chain that is split has one successor."""
        first, _ = self.links[0]
        return any(first.has_same_leds(run) for run in runs)

    def follow(self, earlier: Iterable["Harness"]) -> None:
        """Take over the LEDs that these leave, so that none blinks."""
        left = [pair for harness in earlier for pair in harness.links]
        for run, link in self.links:
            if before := next((old for old_run, old in left if old_run.has_same_leds(run)), None):
                if isinstance(link.wire, Wire) and isinstance(before.wire, Wire):
                    link.wire.follow(before.wire)
                if link.supply and before.supply:
                    link.supply.follow(before.supply)
        healths = {link.settings.device: link.health for _, link in left}
        for bus in self._buses:  # the chain reports before the bus has sent its first frame
            bus.health = healths.get(bus.link.settings.device, bus.health)

    def hold_supplies(self) -> None:
        for supply in self.supplies:
            supply.hold_if_lit(time.monotonic())

    def darken_all_but(self, coming: Sequence[Run]) -> None:
        """At its stop: the LEDs that no new chain will drive would stay lit for ever. A board sees to its own."""
        for run, link in self.links:
            driven = next((new.spec.count for new in coming if run.has_same_leds(new)), 0)
            if driven < run.spec.count and not run.settings.board:
                link.dark_from = driven

    def leave(self) -> None:
        """Let go of the relays and boards. Not before a successor holds them."""
        for supply in self.supplies:
            supply.leave()
        for _, link in self.links:
            if isinstance(link.wire, Patch):
                link.wire.claim.is_over = True

    def _branch(self, run: Run) -> Bus | BoardLink:
        if board := run.settings.board:
            driven = tails.driven_on_board(self._shared.store, board.address)
            patch = Patch(run.outputs[0], board, self._shared.boards, driven)
            return BoardLink(self._link(run, patch), patch)
        splice = Splice(run, self._chain.spec.count)
        self._buses.append(Bus(self._link(run, self._wire(run, splice)), splice, self._shared.on_crash))
        return self._buses[-1]

    def _wire(self, run: Run, splice: Splice | None = None) -> Wire:
        wire = Wire(run.spec, run.settings, sleepers=splice.sleepers if splice else None)
        wire.tail = tails.tail_of(self._shared.store, run.spec, run.settings)
        return wire

    def _link(self, run: Run, wire: Carrier) -> Link:
        supply = None
        if settings := run.settings.supply:
            leds = None if self._has_one_supply else np.r_[tuple(output.leds for output in run.outputs)]
            supply = Supply(self._chain, wire, settings, self._shared.relays.relay_for(settings), leds)
        link = Link(self._chain.spec.id, wire, run.settings, supply)
        self.links.append((run, link))
        return link
