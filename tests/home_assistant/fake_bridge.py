"""A bridge played from the test, on Home Assistant's MQTT mock. test_real_bridge.py checks it against the real one."""

import asyncio
import json
from pathlib import Path

from homeassistant.components import mqtt
from homeassistant.core import callback
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_fire_mqtt_message

FIXTURES = Path(__file__).with_name("fixtures")
WHITE = {"state": "OFF", "brightness": 255, "color_mode": "rgb", "color": {"r": 255, "g": 255, "b": 255}}
CHAIN_STATE = {"available": True, "sleeping": False, "leds_asleep": 6, "current_ma": 0.006, "limited": False}
PART = {"id": "apa102", "part": "APA102", "order": "bgr", "has_level": True, "has_dies": False}
SETUP = {"chains": [], "set_aside": {}, "buses": [], "free_buses": [], "parts": [PART], "findings": []}
WITH_SETUP = {"features": ["setup"], "remote_setup": True}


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
        self.answers, self.refusal = True, None
        self._sent = []

    async def set_up(self, **entry):
        for topic in ("+/set", "+/+/set", "+/+/+/set"):
            await mqtt.async_subscribe(self.hass, f"ledchain/{self.id}/{topic}", self._on_command)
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
        """The commands since the last time, without what only asks for an answer."""
        sent, self._sent = self._sent, []
        return sent

    @callback
    def _on_command(self, message):
        topic, payload = message.topic.removeprefix(f"ledchain/{self.id}/"), json.loads(message.payload)
        reply = {"reply_id": payload.pop("reply_id")} if isinstance(payload, dict) else {}
        if topic != "ping/set":
            self._sent.append((topic, payload["commands"] if reply and topic == "batch/set" else payload))
            if self.refusal:
                self.publish("error", {"topic": message.topic, "message": self.refusal})
                reply = reply and reply | {"error": self.refusal}
        if reply and self.answers:
            self.hass.loop.call_soon(self.publish, "reply", reply)
