"""The integration with Mosquitto and a real bridge."""

import asyncio
import json
import uuid

from homeassistant.components import mqtt
from homeassistant.core import callback
from homeassistant.setup import async_setup_component
from pytest_homeassistant_custom_component.common import MockConfigEntry

from tests.home_assistant.dialog import Dialog
from tests.home_assistant.fake_bridge import call, stored_entry
from tests.support.waiting import eventually


class Home:
    def __init__(self, hass, bridges, probe):
        self.hass, self.bridges, self.probe = hass, bridges, probe
        broker = {"broker": "127.0.0.1", "port": bridges.broker.port, "protocol": "5"}
        self.entries = MockConfigEntry(domain="mqtt", data=broker), stored_entry()

    async def start(self, *chains):
        self.bridge = await asyncio.to_thread(
            self.bridges.start, *({"refresh": 0.03} | chain for chain in chains), name="Study"
        )
        await self._connect()
        await eventually(lambda: {light.state for light in self.hass.states.async_all("light")} == {"off"})

    async def start_for_setup(self, *chains, made=()):
        """A bridge with `remote_setup`, these chains in its file, and the `made` ones."""
        self.bridge = await asyncio.to_thread(self.bridges.start_for_setup, *chains)
        await self._connect()
        link = self.entries[1].runtime_data
        await eventually(lambda: link.reachable and link.setup.current)
        for chain in made:
            await link.setup.async_ask({"chain": chain})
        await self.hass.async_block_till_done()

    async def configure(self, *options):
        return await Dialog(self.hass, self.entries[1]).open(*options)

    @property
    def made(self):
        """The made chains by id, as the bridge last published them."""
        return self.entries[1].runtime_data.setup.current.chains

    async def _connect(self):
        for entry in self.entries:
            entry.add_to_hass(self.hass)
            assert await self.hass.config_entries.async_setup(entry.entry_id)
        assert await async_setup_component(self.hass, "scene", {})
        self.replies = []
        await mqtt.async_subscribe(self.hass, "ledchain/test/reply", callback(lambda m: self.replies.append(m.payload)))
        await self.hass.async_block_till_done()

    async def do(self, action, entity_id=None, **data):
        """Call an action, and wait until the bridge has carried it out and Home Assistant has heard the result."""
        await call(self.hass, action, entity_id, **data)
        reply_id = uuid.uuid4().hex

        async def answered():  # asked again and again, as the subscription takes a moment to reach the broker
            await mqtt.async_publish(self.hass, "ledchain/test/ping/set", json.dumps({"reply_id": reply_id}))
            return any(reply_id in reply for reply in self.replies)

        await eventually(answered)

    async def frame(self):
        """The frame that shows every command so far: refresh repeats it, and the third from now is surely it."""
        count = len(self.bridges.spi.transfers())
        await eventually(lambda: len(self.bridges.spi.transfers()) >= count + 3)
        return self.bridges.spi.last()
