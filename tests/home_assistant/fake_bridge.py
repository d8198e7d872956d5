"""A bridge played from the test, on Home Assistant's MQTT mock. test_real_bridge.py checks it against the real one."""

import asyncio
import json
from pathlib import Path

from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_mqtt_message

FIXTURES = Path(__file__).with_name("fixtures")
WHITE = {"state": "OFF", "brightness": 255, "color_mode": "rgb", "color": {"r": 255, "g": 255, "b": 255}}
CHAIN_STATE = {"available": True, "sleeping": False, "leds_asleep": 6, "current_ma": 0.006, "limited": False}


def info():
    return json.loads((FIXTURES / "info-v1.json").read_text())


def stored_entry(**changes):
    return MockConfigEntry(**json.loads((FIXTURES / "entry-v1.json").read_text()) | changes)


async def call(hass, action, entity_id=None, **data):
    target = {"entity_id": entity_id} if entity_id else {}
    await hass.services.async_call(*action.split("."), {**target, **data}, blocking=True)


async def while_publishing(coroutine, publish):
    """The mock retains nothing, so repeat what a broker would replay until the coroutine ends."""
    task = asyncio.ensure_future(coroutine)
    while not task.done():
        publish()
        await asyncio.wait([task], timeout=0.02)
    return task.result()


class FakeBridge:
    def __init__(self, hass, mqtt_mock, bridge_id="test"):
        self.hass, self.mqtt, self.id = hass, mqtt_mock, bridge_id
        self.info = info()

    async def set_up(self, **entry):
        self.entry = stored_entry(**entry)
        self.entry.add_to_hass(self.hass)
        await while_publishing(self.hass.config_entries.async_setup(self.entry.entry_id), self.announce)
        await self.hass.async_block_till_done()

    def publish(self, topic, payload):
        raw = payload if isinstance(payload, str | bytes) else json.dumps(payload)
        async_fire_mqtt_message(self.hass, f"ledchain/{self.id}/{topic}", raw)

    def announce(self):
        for chain in self.info["chains"]:
            self.chain(chain["id"])
            for light in chain["lights"]:
                self.light(light["address"])
        self.publish("info", self.info)
        self.publish("status", "online")

    async def announce_changes(self):
        await while_publishing(self._settled(), self.announce)

    async def _settled(self):
        await self.hass.async_block_till_done()

    def light(self, address, **state):
        self.publish(f"light/{address}/state", WHITE | state)

    def chain(self, chain_id="desk", **state):
        self.publish(f"chain/{chain_id}/state", CHAIN_STATE | state)

    def take_sent(self):
        prefix = f"ledchain/{self.id}/"
        calls = [call.args for call in self.mqtt.async_publish.call_args_list if call.args[0].startswith(prefix)]
        self.mqtt.async_publish.reset_mock()
        return [(topic.removeprefix(prefix), json.loads(payload)) for topic, payload, *_ in calls]
