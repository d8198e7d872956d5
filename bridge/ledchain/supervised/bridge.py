"""A bridge that drives its LEDs at once, and learns of its broker from the Supervisor while it runs."""

import asyncio
import logging
from dataclasses import replace
from pathlib import Path
from typing import NoReturn

from ledchain.app import Bridge
from ledchain.config import Config
from ledchain.mqtt.settings import MqttSettings
from ledchain.supervised.supervisor import NoBrokerError, Supervisor
from ledchain.tasks import first_of

_log = logging.getLogger(__name__)


class SupervisedBridge(Bridge):
    """The login stays in memory. The Supervisor tells nobody of a new one, so it is asked every `ask_every_s`."""

    def __init__(self, config: Config, root: Path, supervisor: Supervisor, ask_every_s: float) -> None:
        self.config = config
        super().__init__(lambda: self.config, root)
        self._supervisor = supervisor
        self._ask_every_s = ask_every_s

    async def _stay_connected(self) -> NoReturn:
        self.config = replace(self.config, mqtt=await self._first_broker())
        self._session = self._new_session()
        while True:
            await first_of(super()._stay_connected(), self._follow_the_broker())

    async def _first_broker(self) -> MqttSettings:
        said = set()
        while True:
            try:
                return await asyncio.to_thread(self._supervisor.broker)
            except NoBrokerError as error:
                if str(error) not in said:
                    said.add(str(error))
                    _log.warning("%s. The LEDs carry on, and the app keeps asking", error)
            await asyncio.sleep(self._ask_every_s)

    async def _follow_the_broker(self) -> NoReturn:
        while True:
            await asyncio.sleep(self._ask_every_s)
            try:
                broker = await asyncio.to_thread(self._supervisor.broker)
            except NoBrokerError:
                continue  # the broker outlives the Supervisor's updates, and the session says if it is gone
            if broker != self.config.mqtt:
                _log.info("The Supervisor names another broker or login")
                self.config = replace(self.config, mqtt=broker)
                self._reconnect.set()
