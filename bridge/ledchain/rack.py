"""The running chains: starting them, stopping them, and swapping them for those of a new config."""

import asyncio
import logging
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import NoReturn

from ledchain import state_format
from ledchain.config import ChainConfig
from ledchain.ddp.listener import listen
from ledchain.light.chain import Chain
from ledchain.light.command import Command, Switch
from ledchain.light.state import LedState
from ledchain.output.base import SIMULATED
from ledchain.output.runner import Runner
from ledchain.output.spi import bus_of
from ledchain.output.wire import Wire
from ledchain.store import Store

_log = logging.getLogger(__name__)


class Rack:
    def __init__(
        self, store: Store, on_reading: Callable[[Chain], None], on_crash: Callable[[BaseException], None]
    ) -> None:
        self.chains: dict[str, Chain] = {}
        self.runners: dict[str, Runner] = {}
        self._configs: dict[str, ChainConfig] = {}
        self._listeners: dict[str, asyncio.Task[NoReturn]] = {}
        self._store = store
        self._on_reading = on_reading
        self._on_crash = on_crash

    def states(self) -> list[LedState]:
        return [chain.state for chain in self.chains.values()]

    def stuck_for_s(self) -> float:
        return max(runner.frames.overdue_s() for runner in self.runners.values())

    async def configure(self, configs: Sequence[ChainConfig]) -> None:
        """Run these chains from now on. One whose config is the same is not touched."""
        leaving = {chain_id: old for chain_id, old in self._configs.items() if old not in configs}
        coming = [config for config in configs if config != self._configs.get(config.spec.id)]
        await asyncio.gather(*(self._stop_chain(key, _left_over(old, coming)) for key, old in leaving.items()))
        # Nothing is awaited from here on, so no command can fall between an old chain and its successor.
        chains, runners = dict(self.chains), dict(self.runners)
        self._store.keep(chains[chain_id].state for chain_id in leaving)
        for chain_id in leaving:
            del self.chains[chain_id], self.runners[chain_id], self._configs[chain_id]
        ids = {config.spec.id for config in configs}
        for config in coming:
            spec, wire = config.spec, Wire(config.spec, config.output)
            same_leds = next((key for key, old in leaving.items() if _same_leds(old, config)), None)
            if same_leds:
                wire.follow(runners[same_leds].wire)
            renamed = same_leds if same_leds not in ids else None
            earlier = chains.get(spec.id) or chains.get(renamed or "")
            chain = self._successor(earlier, config) if earlier else self._restored(config)
            self._start_chain(config, chain, wire)
        self._store.mark_changed()

    async def stop(self) -> None:
        await asyncio.gather(*map(self._stop_listening, list(self._listeners)))
        for chain_id, chain in self.chains.items():  # or a fade to off would leave its LEDs lit
            chain.settle(time.monotonic())
            self.runners[chain_id].frames.notify()
        await asyncio.gather(
            *(self._stop_chain(key, 0 if config.on_exit == "off" else None) for key, config in self._configs.items())
        )

    def _start_chain(self, config: ChainConfig, chain: Chain, wire: Wire) -> None:
        spec = config.spec
        _log.info("Chain %s: %d × %s on %s", spec.id, spec.count, spec.chip.id, config.output.device)
        self._configs[spec.id], self.chains[spec.id] = config, chain
        runner = self.runners[spec.id] = Runner(chain, wire, config.output, self._on_reading, self._on_crash)
        if config.ddp:
            on_frame = partial(runner.frames.notify, commanded=False)
            self._listeners[spec.id] = asyncio.create_task(listen(config.ddp, chain, on_frame))
            self._listeners[spec.id].add_done_callback(self._listener_ended)

    def _listener_ended(self, task: asyncio.Task[NoReturn]) -> None:
        if not task.cancelled() and (error := task.exception()):
            self._on_crash(error)

    async def _stop_listening(self, chain_id: str) -> None:
        if listener := self._listeners.pop(chain_id, None):
            listener.cancel()
            await asyncio.wait([listener])

    async def _stop_chain(self, chain_id: str, dark_from: int | None) -> None:
        await self._stop_listening(chain_id)
        await self.runners[chain_id].stop(dark_from)

    def _restored(self, config: ChainConfig) -> Chain:
        chain = Chain(self._store.state_for(config.spec))
        if config.power_on != "restore":
            # No fade: it would set out from the stored light, which the LEDs must not show.
            command = Command(switch=Switch[config.power_on.upper()], transition_s=0)
            chain.apply([(chain.whole, command)], time.monotonic())
        return chain

    def _successor(self, earlier: Chain, config: ChainConfig) -> Chain:
        chain = Chain(state_format.state_from(state_format.record_of(earlier.state), config.spec))
        chain.carry_on_from(earlier)
        return chain


def _same_leds(old: ChainConfig, new: ChainConfig) -> bool:
    real = SIMULATED not in (old.output.device, new.output.device)
    return real and old.spec.chip == new.spec.chip and bus_of(old.output.device) == bus_of(new.output.device)


def _left_over(old: ChainConfig, coming: Sequence[ChainConfig]) -> int | None:
    """The first of this chain's LEDs that no new chain will drive, and that would stay lit for ever."""
    driven = next((new.spec.count for new in coming if _same_leds(old, new)), 0)
    return driven if driven < old.spec.count else None
