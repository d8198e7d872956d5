"""The bridge: wires the config, the chains, the state file and MQTT together."""

import asyncio
import logging
import shlex
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from ledchain import __version__, systemd
from ledchain.chain import Chain
from ledchain.config import Config, ConfigError
from ledchain.effects.own import folder
from ledchain.mqtt import payloads
from ledchain.mqtt.inbox import Inbox
from ledchain.mqtt.session import Session
from ledchain.output.spi import require_free_bus
from ledchain.rack import Rack
from ledchain.setup.service import Setup
from ledchain.storage.library import Library
from ledchain.storage.store import Store
from ledchain.tasks import first_of, uninterrupted

_log = logging.getLogger(__name__)


class Bridge:
    """Create it inside the event loop. `read_config` is called now, and again at each reload."""

    def __init__(self, read_config: Callable[[], Config], root: Path = Path("/")) -> None:
        self._read_config = read_config
        self.config = config = read_config()
        self._store = Store(config.state_dir / f"{config.id}.json")
        self._library = Library(config.state_dir / f"{config.id}.presets.json")
        self.rack = Rack(self._store, self._on_reading, self._on_crash, self._library)
        self._effects = folder.OwnEffects()
        self._inbox = Inbox()
        self._setup = Setup(config, self.rack, self._inbox, lambda: self._session.offer_changed(), root)
        self._session = self._new_session()
        self._ended: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self._reload = asyncio.Event()
        self._reconnect = asyncio.Event()

    def stop(self) -> None:
        if not self._ended.done():
            self._ended.set_result(None)

    def reload(self) -> None:
        self._reload.set()

    async def run(self) -> None:
        """Run until `stop`. If any part dies, the rest is stopped and its exception is raised."""
        _log.info("ledchain %s is starting as %s", __version__, self.config.id)
        for chain in self.config.chains:
            for output in chain.outputs:
                if output.settings.is_spi:
                    require_free_bus(output.settings.device)
        with self._store.lock():
            self._effects = await asyncio.to_thread(folder.load, self.config.effects_dir)
            self._effects.offer()
            self._store.load()
            self._library.load()
            await self._setup.take_on(self.config)
            systemd.notify("READY=1")
            try:
                await first_of(
                    self._ended,
                    self._stay_connected(),
                    self._follow_reloads(),
                    self._setup.run(),
                    self._store.save_forever(self.rack.states, quiet=self._inbox.quiet),
                    systemd.feed_watchdog(self.rack.stuck_for_s),
                )
            finally:
                systemd.notify("STOPPING=1")
                await asyncio.gather(
                    self.rack.stop(), asyncio.to_thread(self._store.save, self.rack.states(), last=True)
                )
                self._effects.pool.close()

    async def _stay_connected(self) -> NoReturn:
        while True:
            await first_of(self._session.run(), self._reconnect.wait())
            self._reconnect.clear()
            self._session = self._new_session()

    async def _follow_reloads(self) -> NoReturn:
        while True:
            await self._reload.wait()
            self._reload.clear()
            try:
                config = await asyncio.to_thread(self._read_config)
            except ConfigError as error:
                _log.error("The config was not reloaded, and the old one stays:\n%s", error)
                continue
            if (config.id, config.state_dir) != (self.config.id, self.config.state_dir):
                _log.error("The config was not reloaded: a new `id` or `state_dir` needs a restart")
                continue
            effects = await asyncio.to_thread(folder.load, config.effects_dir)
            old = self.config
            await uninterrupted(self._take_on(config, effects))
            if config.mqtt.base_topic != old.mqtt.base_topic:
                _log.warning(
                    "Old topics and discovered entities stay until `ledchain forget %s --base-topic %s`",
                    *(old.id, shlex.quote(old.mqtt.base_topic)),
                )
            if config.mqtt != old.mqtt:
                self._reconnect.set()
            _log.info("Reloaded the config")

    async def _take_on(self, config: Config, effects: folder.OwnEffects) -> None:
        async with self._inbox.alone():
            self._effects, gone = effects, effects.offer()
            if config.effects_dir or self.config.effects_dir:
                for chain in self.rack.chains.values():
                    chain.renew_effects(gone)
                    self._on_command(chain)
            await self._setup.take_on(config)
            self.config = config

    def _new_session(self) -> Session:
        settings, chains = self.config.mqtt, self.rack.chains
        return Session(
            settings, self.config.id, self._info, chains, self._on_command, self._library, self._inbox, self._setup
        )

    def _info(self) -> payloads.Json:
        chains = [self.rack.chains[chain.spec.id] for chain in self.rack.configs]
        supplied = {chain.spec.id for chain in self.rack.configs if chain.supplies}
        outputs = {chain.spec.id: chain.outputs for chain in self.rack.configs}
        name, prefix = self.config.name, self.config.discovery_prefix
        info = payloads.info(name, chains, prefix, supplied, self._library.presets, outputs)
        return info | {"remote_setup": True} if self.config.remote_setup else info

    def _on_command(self, chain: Chain) -> None:
        self.rack.runners[chain.spec.id].frames.notify()
        self._session.outbox.chain_changed(chain)
        self._store.mark_changed()

    def _on_reading(self, chain: Chain) -> None:
        self._session.outbox.chain_changed(chain)

    def _on_crash(self, error: BaseException) -> None:
        if not self._ended.done():
            self._ended.set_exception(error)
