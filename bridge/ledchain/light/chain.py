"""A chain: its lights, its state, and the one lock between the threads that command and draw it."""

import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.errors import CommandError, quoted, suggestion
from ledchain.light.command import Command, Switch
from ledchain.light.render import Picture, Renderer
from ledchain.light.spec import Light
from ledchain.light.state import LedState


@dataclass(frozen=True, kw_only=True)
class Reading:
    """What the frame loop last saw on the wire."""

    available: bool = False
    leds_asleep: int = 0
    current_ma: float = 0
    limited: bool = False


class Chain:
    """Only one thread may command a chain and read its `state`. Any thread may render it."""

    def __init__(self, state: LedState) -> None:
        self.spec = spec = state.spec
        self.state = state
        self.reading = Reading()
        self.whole = Light(spec.id, spec.name, "chain", range(spec.count))
        self.segments = [Light(f"{spec.id}/{s.id}", s.name, "segment", s.leds) for s in spec.segments]
        self._by_address = {light.address: light for light in (self.whole, *self.segments)}
        self.led_lights = {led: self.light(f"{spec.id}/{led}") for led in spec.led_lights}
        self._renderer = Renderer(state)
        self._touched = np.zeros(spec.count, bool)
        self._lock = threading.Lock()

    @property
    def lights(self) -> list[Light]:
        """The lights that publish a state."""
        return [self.whole, *self.segments, *self.led_lights.values()]

    def light(self, address: str) -> Light:
        """The light at this address. Any LED has one, whether it publishes a state or not."""
        if known := self._by_address.get(address):
            return known
        chain, part = self.spec.id, address.partition("/")[2]
        if not (part.isascii() and part.isdigit()):
            mend = suggestion(address, (light.address for light in (self.whole, *self.segments)))
            raise CommandError(f"there is no light {quoted(address)}: {mend}")
        if len(part) > 9 or (led := int(part)) >= self.spec.count:
            raise CommandError(f"there is no light {quoted(address)}: LEDs run from 0 to {self.spec.count - 1}")
        light = Light(f"{chain}/{led}", f"LED {led}", "led", (led,))
        return self._by_address.setdefault(light.address, light)

    def apply(self, commands: Sequence[tuple[Light, Command]], now_s: float) -> None:
        """Carry out the commands in their order. No frame shows only some of them."""
        with self._lock:
            for light, command in commands:
                self.state.apply(light, command)
                self._touched[light.selection] = True

    def switch_sleep(self, switch: Switch, transition_s: float | None, now_s: float) -> None:
        with self._lock:
            if switch is Switch.ON or (switch is Switch.TOGGLE and not self.state.sleeping):
                self.state.sleep()
            else:
                self.state.wake()
            self._touched[:] = True

    def take_touched(self) -> Mask:
        """The LEDs that commands have reached since the last call."""
        touched, self._touched = self._touched, np.zeros_like(self._touched)
        return touched

    def render(self, now_s: float) -> Picture:
        with self._lock:
            return self._renderer.render(now_s)
