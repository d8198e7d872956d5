"""The bridge: wires the config, the chains, the state file and MQTT together."""

import asyncio
import logging
import time

from ledchain import __version__
from ledchain.config import ChainConfig, Config
from ledchain.light.chain import Chain
from ledchain.light.command import Command, Switch
from ledchain.light.state import LedState
from ledchain.mqtt.session import Session
from ledchain.output.runner import Runner, output_for
from ledchain.output.wire import Wire
from ledchain.store import Store
from ledchain.tasks import first_of

_log = logging.getLogger(__name__)


class Bridge:
    """Create it inside the event loop."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.runners: dict[str, Runner] = {}
        self._chains: dict[str, Chain] = {}
        self._store = Store(config.state_dir / f"{config.id}.json")
        self._session = Session(config.mqtt, config.id, config.name, self._chains, self._on_command)
        self._ended: asyncio.Future[None] = asyncio.get_running_loop().create_future()

    def stop(self) -> None:
        if not self._ended.done():
            self._ended.set_result(None)

    async def run(self) -> None:
        """Run until `stop`. If any part dies, the rest is stopped and its exception is raised."""
        _log.info("ledchain %s is starting as %s", __version__, self.config.id)
        self._store.load()
        for chain_config in self.config.chains:
            self._start_chain(chain_config)
        try:
            await first_of(self._ended, self._session.run(), self._store.save_forever(self._states))
        finally:
            await asyncio.to_thread(self._store.save, self._states())
            await asyncio.gather(*map(self._stop_chain, self.config.chains))

    def _start_chain(self, config: ChainConfig) -> None:
        spec = config.spec
        chain = self._chains[spec.id] = Chain(self._store.state_for(spec))
        if config.power_on != "restore":
            chain.apply([(chain.whole, Command(switch=Switch[config.power_on.upper()]))], time.monotonic())
            self._store.mark_changed()
        wire = Wire(spec, config.output, output_for(spec, config.output))
        self.runners[spec.id] = Runner(chain, wire, config.output, self._on_reading, self._on_crash)
        _log.info("Chain %s: %d × %s on %s", spec.id, spec.count, spec.chip.id, config.output.device)

    async def _stop_chain(self, config: ChainConfig) -> None:
        runner = self.runners[config.spec.id]
        if config.on_exit == "off":  # after the last save, so the next start restores what was lit
            runner.chain.apply([(runner.chain.whole, Command(switch=Switch.OFF, transition_s=0))], time.monotonic())
            runner.notify()
        if await runner.stop():
            runner.wire.close()

    def _states(self) -> list[LedState]:
        return [chain.state for chain in self._chains.values()]

    def _on_command(self, chain: Chain) -> None:
        self.runners[chain.spec.id].notify()
        self._session.outbox.chain_changed(chain)
        self._store.mark_changed()

    def _on_reading(self, chain: Chain) -> None:
        self._session.outbox.chain_changed(chain)

    def _on_crash(self, error: BaseException) -> None:
        if not self._ended.done():
            self._ended.set_exception(error)
