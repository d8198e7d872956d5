"""The bridge's path from message to decoded LEDs, with a fake clock and no threads or sockets."""

import errno
import json
import math
from pathlib import Path

from ledchain.chain import Chain
from ledchain.chips.decoder import decoder_for
from ledchain.chips.frame import Frame
from ledchain.config import parse_config
from ledchain.light.state import LedState
from ledchain.mqtt import payloads
from ledchain.mqtt.router import Extras, Router
from ledchain.mqtt.topics import Topics
from ledchain.output.budget import estimate_ma
from ledchain.output.frame_loop import FrameLoop
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire

HALVES = [{"name": "Left", "leds": "0-2"}, {"name": "Right", "leds": "3-5"}]


def chain_config(**keys):
    chain = {"name": "Desk", "chip": "ab-pl1515", "count": 6, "device": "simulated", "refresh": 0, **keys}
    return parse_config(json.dumps({"chains": [chain]}).encode(), Path("test.yaml")).chains[0]


class FanRig:
    """A chain with `outputs`, as far as its frames."""

    def __init__(self, *outputs, state=None, library=None, **keys):
        self.config = chain_config(outputs=outputs, count=sum(output["count"] for output in outputs), **keys)
        self.chain = Chain(state or LedState(self.config.spec))
        self.now = 1000.0
        self.errors = []
        if library:
            library.furnish(self.chain)
        self.router = Router(
            Topics("ledchain", "test"),
            {"desk": self.chain},
            lambda chain: None,
            lambda topic, payload: topic.endswith("/error") and self.errors.append(payload["message"]),
            lambda: self.now,
            Extras(library, lambda: None, lambda chain: None) if library else None,
        )

    def post(self, topic, payload):
        self.router.handle("ledchain/test/" + topic, json.dumps(payload).encode())

    def send(self, address="desk", **fields):
        self.post(f"light/{address}/set", fields)
        assert not self.errors
        return self.frame()

    def frame(self, later_s=0):
        self.now += later_s
        self.picture = self.chain.render(self.now)
        return self.picture.frame

    def currents_ma(self):
        frame = self.picture.frame
        return [
            estimate_ma(strip.chip, Frame(frame.level[leds], frame.pwm[:, leds], frame.asleep[leds]))
            for leds, strip, _ in self.config.outputs
        ]


class Rig:
    def __init__(self, wired=None, state=None, relay=None, library=None, **keys):
        config = chain_config(**keys)
        self.now = 1000.0
        self.writes = []
        self.events = []
        self.broken = False
        self.chain = Chain(state or LedState(config.spec))
        self.leds = decoder_for(config.spec.chip, wired or config.spec.count, config.output.color_order)
        wire = Wire(config.spec, config.output, self, self._wait)
        supply = Supply(self.chain, wire, config.output.supply, relay) if relay else None
        self.loop = FrameLoop(self.chain, wire, config.output, lambda: None, supply)
        self.library = library
        if library:
            library.furnish(self.chain)
        self.router = Router(
            Topics("ledchain", "test"),
            {"desk": self.chain},
            lambda chain: self.loop.notify(),
            lambda topic, payload: self.events.append((topic.removeprefix("ledchain/test/"), payload)),
            lambda: self.now,
            Extras(library, lambda: None, lambda chain: None) if library else None,
        )
        self.next_frame()

    def open(self):
        pass

    def close(self):
        pass

    def write(self, data):
        if self.broken:
            raise OSError(errno.EIO, "Input/output error")
        self.writes.append(data)
        self.leds.feed(data, self.now, self.now)
        assert not self.leds.faults

    def _wait(self, seconds):
        self.now += seconds

    def post(self, topic, payload):
        """Deliver a message, and send no frame yet."""
        raw = payload if isinstance(payload, str | bytes) else json.dumps(payload)
        self.router.handle("ledchain/test/" + topic, raw.encode() if isinstance(raw, str) else raw)

    def publish(self, topic, payload):
        self.post(topic, payload)
        self.next_frame()

    def send(self, address, payload=None, **fields):
        self.publish(f"light/{address}/set", fields if payload is None else payload)
        assert not self.errors

    def sleep(self, payload="ON"):
        self.publish("chain/desk/sleep/set", payload)

    def overlay(self, **fields):
        self.publish("chain/desk/overlay/set", fields)
        assert not self.errors

    def wake(self):
        self.sleep("OFF")

    def next_frame(self):
        if (due := self.loop.due_s()) < math.inf:
            self.now = max(self.now, due)
            self.loop.step(self.now)

    def run(self, seconds):
        """Let time pass, and return the light of every step on the way."""
        end, seen = self.now + seconds, []
        while self.loop.due_s() <= end:
            self.next_frame()
            seen.append(self.leds.light())
        self.now = max(self.now, end)
        return seen

    @property
    def errors(self):
        return [payload["message"] for topic, payload in self.events if topic == "error"]

    def state(self, address="desk"):
        return payloads.light_state(self.chain, self.chain.light(address))

    def snapshot(self, address="desk"):
        return payloads.snapshot(self.chain, self.chain.light(address))

    def modes(self):
        return self.leds.modes()

    def lit(self):
        return [led for led, mode in enumerate(self.modes()) if mode == "lit"]

    def shown(self, led=0):
        """The level, then each channel's PWM."""
        return (int(self.leds.level[led]), *self.leds.pwm[led].tolist())
