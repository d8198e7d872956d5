"""The running chains: starting them, stopping them, and swapping them for those of a new config."""

import asyncio
import logging
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ledchain.chain import Chain
from ledchain.chips.frame import Bytes
from ledchain.config import ChainConfig
from ledchain.ddp.listener import Receiver
from ledchain.ddp.ports import Ports
from ledchain.errors import CommandError, printable
from ledchain.harness import Harness, Shared
from ledchain.layout.spec import ChainSpec
from ledchain.layout.sweep import NO_SWEEP
from ledchain.light import clocks
from ledchain.light.command import Command, Switch
from ledchain.light.state import LedState
from ledchain.messages.library_commands import look_up_preset
from ledchain.output.base import OutputSettings
from ledchain.output.boards.keeper import Boards
from ledchain.output.relay import Relays
from ledchain.output.runner import Runner, on_event_loop
from ledchain.output.splice import runs_of
from ledchain.storage import state_format, tails
from ledchain.storage.library import Library
from ledchain.storage.store import Store
from ledchain.trial import Trial

_log = logging.getLogger(__name__)


class _Slot(NamedTuple):
    config: ChainConfig
    chain: Chain
    harness: Harness


class Rack:
    def __init__(
        self,
        store: Store,
        on_reading: Callable[[Chain], None],
        on_crash: Callable[[BaseException], None],
        library: Library | None = None,
    ) -> None:
        self._library = library
        self.configs: Sequence[ChainConfig] = ()  # of the running chains, in the config's order
        self.chains: dict[str, Chain] = {}
        self.runners: dict[str, Runner] = {}
        self._slots: dict[str, _Slot] = {}
        self._trial: Trial | None = None
        self._ports = Ports(on_crash)
        from_any_thread = on_event_loop(on_crash)
        self._shared = Shared(store, Relays(), Boards(from_any_thread), from_any_thread)
        self._store = store
        self._on_reading = on_reading
        self._on_crash = on_crash

    def states(self) -> list[LedState]:
        return [chain.state for chain in self.chains.values()]

    def stuck_for_s(self) -> float:
        return max((runner.frames.overdue_s() for runner in self.runners.values()), default=0)

    async def configure(self, configs: Sequence[ChainConfig], fixed_ids: Collection[str] = ()) -> None:
        """Run these chains from now on. One whose config is the same is not touched.

        A new id on the LEDs of one that goes is that chain renamed, unless either is among the `fixed_ids`.
        """
        await self.end_trial()
        leaving = {chain_id: slot for chain_id, slot in self._slots.items() if slot.config not in configs}
        running = [slot.config for slot in self._slots.values()]
        coming = [config for config in configs if config not in running]
        coming_runs = [run for config in coming for run in runs_of(config.outputs)]
        for old in leaving.values():
            old.harness.darken_all_but(coming_runs)
        await asyncio.gather(*(self.runners[chain_id].stop() for chain_id in leaving))
        await tails.note_counts(self._store, [wire for config in coming for wire in _wires_of(config)])
        self._swap(leaving, coming, fixed_ids)
        self.configs = configs
        if self._library:
            self._library.share_room([self.chains[config.spec.id] for config in configs])
        for chain_id in self._library.chain_ids() if self._library else ():
            if chain_id not in self.chains:
                _log.warning(
                    "Presets and segments are set aside until a chain has the id %s again", printable(chain_id)
                )
        await self._ports.serve([receiver for key in self._slots if (receiver := self._receiver(key))])

    def put_by(self, chain_id: str, waiting: Collection[str]) -> None:
        """For a chain that has been removed. Those that are `waiting` do not run, but have not been."""
        self._store.put_by(chain_id, {*self.chains, *waiting})

    async def begin_trial(self, config: ChainConfig, pixels: Bytes) -> Trial:
        """On LEDs that no chain has. It ends at the next, and whenever the chains are configured."""
        await self.end_trial()
        self._trial = Trial(config, pixels, self._shared, self._on_crash)
        return self._trial

    async def end_trial(self) -> None:
        trial, self._trial = self._trial, None
        if trial:
            await trial.end()

    async def stop(self) -> None:
        await self.end_trial()
        await self._ports.serve([])
        for chain_id, chain in self.chains.items():  # or a fade to off would leave its LEDs lit
            chain.settle(time.monotonic())
            self.runners[chain_id].frames.notify()
        darkened = {key for key, slot in self._slots.items() if slot.config.on_exit == "off"}
        await asyncio.gather(*(runner.stop(0 if key in darkened else None) for key, runner in self.runners.items()))
        for chain_id, slot in self._slots.items():
            for supply in slot.harness.supplies:
                if chain_id in darkened or not supply.showing:
                    supply.leave()
        self._shared.relays.close()
        self._shared.boards.close()

    def _swap(self, leaving: Mapping[str, _Slot], coming: Sequence[ChainConfig], fixed_ids: Collection[str]) -> None:
        """Awaits nothing, so no command can fall between an old chain and its successor."""
        self._store.keep(slot.chain.state for slot in leaving.values())
        for chain_id in leaving:
            del self.chains[chain_id], self.runners[chain_id], self._slots[chain_id]
        kept_ids = {*fixed_ids, *(config.spec.id for config in coming)}
        gone = [slot for chain_id, slot in leaving.items() if chain_id not in kept_ids]
        slots = []
        for config in coming:
            renamed = None if config.spec.id in fixed_ids else _on_same_leds(gone, config)
            earlier = leaving.get(config.spec.id) or renamed
            chain = _successor(earlier.chain, config) if earlier else self._restored(config)
            if self._library:
                self._library.furnish(chain, earlier.chain.spec.id if earlier else None)
                if config.power_on_preset and not earlier:
                    _power_on_with(config.power_on_preset, chain, self._library)
            harness = Harness(config, chain, self._shared)
            harness.follow(old.harness for old in leaving.values())
            slots.append(_Slot(config, chain, harness))
        for old in leaving.values():
            old.harness.leave()
        self._shared.relays.close_unused()
        self._shared.boards.refit()
        tails.note_boards(self._store, self._shared.boards.claimed())
        for slot in slots:
            slot.harness.hold_supplies()
        for slot in slots:
            self._start(slot)
        self._store.mark_changed()

    def _start(self, slot: _Slot) -> None:
        config, chain, harness = slot
        chain_id = config.spec.id
        for _, strip, settings in config.outputs:
            _log.info("Chain %s: %d × %s on %s", chain_id, strip.count, strip.chip.id, settings.device)
        self._slots[chain_id], self.chains[chain_id] = slot, chain
        fastest = max((output.settings for output in config.outputs), key=lambda settings: settings.fps)
        self.runners[chain_id] = Runner(chain, harness.sink, fastest, self._on_reading, self._on_crash)

    def _receiver(self, chain_id: str) -> Receiver | None:
        config, chain, _ = self._slots[chain_id]
        on_frame = partial(self.runners[chain_id].frames.notify, commanded=False)
        return Receiver(config.ddp, chain, on_frame) if config.ddp else None

    def _restored(self, config: ChainConfig) -> Chain:
        chain = Chain(self._store.state_for(config.spec))
        clocks.hold_all(chain.state, time.monotonic())  # so its effects begin now
        if config.power_on != "restore":
            # No fade: it would set out from the stored light, which the LEDs must not show.
            command = Command(switch=Switch[config.power_on.upper()], transition_s=0, sweep=NO_SWEEP)
            chain.apply([(chain.whole, command)], time.monotonic())
        return chain


def _power_on_with(preset: str, chain: Chain, library: Library) -> None:
    command = Command(switch=Switch.KEEP, preset=preset, transition_s=0, sweep=NO_SWEEP)
    try:
        look_up_preset(command, chain, chain.whole, library)
    except CommandError as error:
        _log.warning("Chain %s: `power_on` falls back to restore, as %s", chain.spec.id, error)
    else:
        chain.apply([(chain.whole, command)], time.monotonic())


def _successor(earlier: Chain, config: ChainConfig) -> Chain:
    chain = Chain(state_format.state_from(state_format.record_of(earlier.state), config.spec))
    chain.carry_on_from(earlier)
    return chain


def _on_same_leds(slots: Sequence[_Slot], config: ChainConfig) -> _Slot | None:
    runs = runs_of(config.outputs)
    return next((slot for slot in slots if slot.harness.begins_on_any_of(runs)), None)


def _wires_of(config: ChainConfig) -> list[tuple[ChainSpec, OutputSettings]]:
    """The length that is stored under the chain's id can only have been that of its first wire."""
    first, *others = runs_of(config.outputs)
    return [(first.spec, first.settings), *((replace(run.spec, id=""), run.settings) for run in others)]
