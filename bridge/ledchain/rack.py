"""The running chains: starting them, stopping them, and swapping them for those of a new config."""

import asyncio
import logging
import time
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ledchain.chain import Chain
from ledchain.config import ChainConfig
from ledchain.ddp.listener import Receiver
from ledchain.ddp.ports import Ports
from ledchain.errors import CommandError, printable
from ledchain.light import clocks
from ledchain.light.command import Command, Switch
from ledchain.light.state import LedState
from ledchain.messages.library_commands import look_up_preset
from ledchain.output.base import SIMULATED
from ledchain.output.relay import Relays
from ledchain.output.runner import Runner
from ledchain.output.spi import bus_of
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire
from ledchain.storage import state_format, tails
from ledchain.storage.library import Library
from ledchain.storage.store import Store

_log = logging.getLogger(__name__)


class _Slot(NamedTuple):
    config: ChainConfig
    chain: Chain
    wire: Wire
    supply: Supply | None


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
        self._ports = Ports(on_crash)
        self._relays = Relays()
        self._store = store
        self._on_reading = on_reading
        self._on_crash = on_crash

    def states(self) -> list[LedState]:
        return [chain.state for chain in self.chains.values()]

    def stuck_for_s(self) -> float:
        return max(runner.frames.overdue_s() for runner in self.runners.values())

    async def configure(self, configs: Sequence[ChainConfig]) -> None:
        """Run these chains from now on. One whose config is the same is not touched."""
        leaving = {chain_id: slot for chain_id, slot in self._slots.items() if slot.config not in configs}
        running = [slot.config for slot in self._slots.values()]
        coming = [config for config in configs if config not in running]
        await asyncio.gather(*(self.runners[key].stop(_left_over(old.config, coming)) for key, old in leaving.items()))
        await tails.note_counts(self._store, [(config.spec, config.output) for config in coming])
        self._swap(leaving, coming)
        self.configs = configs
        if self._library:
            self._library.share_room([self.chains[config.spec.id] for config in configs])
        for chain_id in self._library.chain_ids() if self._library else ():
            if chain_id not in self.chains:
                _log.warning(
                    "Presets and segments are set aside until a chain has the id %s again", printable(chain_id)
                )
        await self._ports.serve([receiver for key in self._slots if (receiver := self._receiver(key))])

    async def stop(self) -> None:
        await self._ports.serve([])
        for chain_id, chain in self.chains.items():  # or a fade to off would leave its LEDs lit
            chain.settle(time.monotonic())
            self.runners[chain_id].frames.notify()
        darkened = {key for key, slot in self._slots.items() if slot.config.on_exit == "off"}
        await asyncio.gather(*(runner.stop(0 if key in darkened else None) for key, runner in self.runners.items()))
        for chain_id, slot in self._slots.items():
            if slot.supply and (chain_id in darkened or not slot.supply.showing):
                slot.supply.leave()
        self._relays.close()

    def _swap(self, leaving: Mapping[str, _Slot], coming: Sequence[ChainConfig]) -> None:
        """Awaits nothing, so no command can fall between an old chain and its successor."""
        self._store.keep(slot.chain.state for slot in leaving.values())
        for chain_id in leaving:
            del self.chains[chain_id], self.runners[chain_id], self._slots[chain_id]
        coming_ids = {config.spec.id for config in coming}
        gone = [slot for chain_id, slot in leaving.items() if chain_id not in coming_ids]
        slots = []
        for config in coming:
            earlier = leaving.get(config.spec.id) or _on_same_leds(gone, config)  # the second: under a new name
            chain = _successor(earlier.chain, config) if earlier else self._restored(config)
            if self._library:
                self._library.furnish(chain, earlier.chain.spec.id if earlier else None)
                if config.power_on_preset and not earlier:
                    _power_on_with(config.power_on_preset, chain, self._library)
            slots.append(self._wired(config, chain, _on_same_leds(list(leaving.values()), config)))
        for old in leaving.values():  # only now that its successor holds the relay
            if old.supply:
                old.supply.leave()
        self._relays.close_unused()
        for slot in slots:
            if slot.supply:
                slot.supply.hold_if_lit(time.monotonic())
        for slot in slots:
            self._start(slot)
        self._store.mark_changed()

    def _wired(self, config: ChainConfig, chain: Chain, before: _Slot | None) -> _Slot:
        wire, settings = Wire(config.spec, config.output), config.output.supply
        wire.tail = tails.tail_of(self._store, config.spec, config.output)
        supply = Supply(chain, wire, settings, self._relays.relay_for(settings)) if settings else None
        if before:
            wire.follow(before.wire)
            if supply and before.supply:
                supply.follow(before.supply)
        return _Slot(config, chain, wire, supply)

    def _start(self, slot: _Slot) -> None:
        config, chain, wire, supply = slot
        spec = config.spec
        _log.info("Chain %s: %d × %s on %s", spec.id, spec.count, spec.chip.id, config.output.device)
        self._slots[spec.id], self.chains[spec.id] = slot, chain
        self.runners[spec.id] = Runner(chain, wire, config.output, self._on_reading, self._on_crash, supply)

    def _receiver(self, chain_id: str) -> Receiver | None:
        config, chain, _, _ = self._slots[chain_id]
        on_frame = partial(self.runners[chain_id].frames.notify, commanded=False)
        return Receiver(config.ddp, chain, on_frame) if config.ddp else None

    def _restored(self, config: ChainConfig) -> Chain:
        chain = Chain(self._store.state_for(config.spec))
        clocks.hold_all(chain.state, time.monotonic())  # so its effects begin now
        if config.power_on != "restore":
            # No fade: it would set out from the stored light, which the LEDs must not show.
            command = Command(switch=Switch[config.power_on.upper()], transition_s=0)
            chain.apply([(chain.whole, command)], time.monotonic())
        return chain


def _power_on_with(preset: str, chain: Chain, library: Library) -> None:
    command = Command(switch=Switch.KEEP, preset=preset, transition_s=0)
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
    return next((slot for slot in slots if _same_leds(slot.config, config)), None)


def _same_leds(old: ChainConfig, new: ChainConfig) -> bool:
    real = SIMULATED not in (old.output.device, new.output.device)
    return real and old.spec.chip == new.spec.chip and bus_of(old.output.device) == bus_of(new.output.device)


def _left_over(old: ChainConfig, coming: Sequence[ChainConfig]) -> int | None:
    """The first of this chain's LEDs that no new chain will drive, and that would stay lit for ever."""
    driven = next((new.spec.count for new in coming if _same_leds(old, new)), 0)
    return driven if driven < old.spec.count else None
