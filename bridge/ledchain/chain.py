"""A chain: its lights, its state, and the hand-over between the thread that commands it and the one that draws it.

The lock is held to change the state or to copy a view of it. It is never held while an effect runs.
"""

import threading
from collections.abc import Sequence
from dataclasses import replace

from ledchain.chips.frame import Bytes, Frame, Mask
from ledchain.draw.live_layer import LIVE_TIMEOUT_S
from ledchain.draw.view import View
from ledchain.errors import CommandError, quoted, suggestion
from ledchain.layout.spec import MAX_LIGHTS, Light, Segment
from ledchain.layout.sweep import Sweep
from ledchain.light.command import Command, Paint, Switch
from ledchain.light.commander import Commander
from ledchain.light.overlay import Overlay
from ledchain.light.state import LedState
from ledchain.output.reading import Reading
from ledchain.output.renderer import Picture, Renderer

_LONGEST_WAIT_S = 0.005  # for a command. Beside a longer one, the picture before it goes on


class Chain:
    """Only one thread at a time may command a chain and read its `state`. Another may render it."""

    def __init__(self, state: LedState) -> None:
        self.spec = spec = state.spec
        self.state = state
        self.reading = Reading()
        self.whole = Light(spec.id, spec.name, "chain", range(spec.count))
        self.frame: Frame | None = None  # the newest that was shown; `reading` has it only now and then
        self._renderer = Renderer(state)
        self._commander = Commander(state, self._renderer)
        self.segments: list[Light] = []
        self.offer_segments(())
        self.led_lights = {led: self.light(f"{spec.id}/{led}") for led in spec.led_lights}
        self._lock = threading.Lock()
        self._view: View | None = None  # the last that was drawn

    @property
    def lights(self) -> list[Light]:
        """The lights that publish a state."""
        return [self.whole, *self.segments, *self.led_lights.values()]

    def offer_segments(self, made: Sequence[Segment]) -> None:
        """Have these beside those of the config."""
        before = {(light.address, light.name, light.leds.runs): light for light in self.segments}
        parts = (*self.spec.segments, *made)
        lights = (Light(f"{self.spec.id}/{part.id}", part.name, "segment", part.leds) for part in parts)
        # One that has not changed stays the same object, and so is not published again.
        self.segments = [before.get((light.address, light.name, light.leds.runs), light) for light in lights]
        self.made_segments = self.segments[len(self.spec.segments) :]
        self._by_address = {light.address: light for light in (self.whole, *self.segments)}
        self._commander.offer_segments([light.leds for light in self.segments])

    def light(self, address: str) -> Light:
        """The light at this address. Any LED has one, whether it publishes a state or not."""
        if known := self._by_address.get(address):
            return known
        chain, _, part = address.partition("/")
        if chain != self.spec.id or not (part.isascii() and part.isdigit()):
            fix = suggestion(address, (light.address for light in (self.whole, *self.segments)))
            raise CommandError(f"there is no light {quoted(address)}: {fix}")
        if len(part) > 9 or (led := int(part)) >= self.spec.count:
            raise CommandError(f"there is no light {quoted(address)}: LEDs run from 0 to {self.spec.count - 1}")
        light = Light(f"{chain}/{led}", f"LED {led}", "led", (led,))
        return self._by_address.setdefault(light.address, light) if len(self._by_address) < MAX_LIGHTS else light

    def apply(self, commands: Sequence[tuple[Light, Command]], now_s: float) -> None:
        """Restore the commands' snapshots, then carry out the rest in order. No frame shows only some of them."""
        with self._lock:
            self._commander.apply(commands, now_s)

    def paint(self, paint: Paint, now_s: float) -> None:
        with self._lock:
            self._commander.paint(paint, now_s)

    def switch_sleep(
        self, switch: Switch, transition_s: float | None, now_s: float, sweep: Sweep | None = None
    ) -> None:
        with self._lock:
            if switch is Switch.ON or (switch is Switch.TOGGLE and not self.state.sleeping):
                self._commander.sleep(transition_s, now_s, sweep)
            else:
                self._commander.wake(transition_s, now_s, sweep)

    def show_overlay(self, overlay: Overlay, now_s: float) -> None:
        """Raises CommandError."""
        with self._lock:
            self._renderer.overlays.show(overlay, now_s)

    def clear_overlay(self, overlay_id: str | None, transition_s: float | None, now_s: float) -> None:
        with self._lock:
            self._renderer.overlays.clear(overlay_id, transition_s, now_s)

    def renew_effects(self, gone: Sequence[int]) -> None:
        with self._lock:
            self._commander.renew_effects(gone)

    def show_live(
        self, pixels: Bytes, now_s: float, leds: Mask | None = None, timeout_s: float = LIVE_TIMEOUT_S
    ) -> None:
        """Show a streamed frame for a while, over the state. A chain that was put to sleep stays asleep."""
        if not self.state.sleeping:
            self._renderer.show_live(pixels, now_s, leds, timeout_s)

    def postpone(self, since_s: float, until_s: float) -> None:
        """Nothing can show in this time: the fades, overlays and flashes that began in it wait. For any thread."""
        with self._lock:
            self._renderer.postpone(since_s, until_s)

    def settle(self, now_s: float) -> None:
        """End every fade and flash at its target, a live frame, and the overlays that have a duration."""
        with self._lock:
            self._renderer.overlays.settle()
            self._renderer.end_live(now_s)
            self._renderer.before_change(self.whole.selection, 0, now_s)

    def carry_on_from(self, earlier: "Chain") -> None:
        """Continue the effects and fades of the chain that this one replaces. Neither may be rendering."""
        count = min(self.spec.count, earlier.spec.count)
        self.state.effect.began_s[:count] = earlier.state.effect.began_s[:count]
        self.state.remembered_effect.began_s[:count] = earlier.state.remembered_effect.began_s[:count]
        self.state.clock_s = earlier.state.clock_s
        self.reading = replace(earlier.reading, frame=None)
        self._renderer.overlays.carry_on_from(earlier._renderer.overlays)  # whatever the chip
        if self.spec.chip == earlier.spec.chip:
            self._renderer.carry_on_from(earlier._renderer)
            if self.spec.count == earlier.spec.count:
                self.reading = earlier.reading

    def take_touched(self) -> Mask:
        """The LEDs that commands have reached since the last call."""
        return self._commander.take_touched()

    def render(self, now_s: float) -> Picture:
        if not self._lock.acquire(timeout=_LONGEST_WAIT_S if self._view else -1) and self._view:
            return self._renderer.render_view(self._view, now_s)._replace(changes_at_s=now_s)
        try:
            self._view = view = self._renderer.view(now_s)
        finally:
            self._lock.release()
        return self._renderer.render_view(view, now_s)

    def needs_power(self, picture: Picture, now_s: float) -> bool:
        """For the picture that was last rendered."""
        return self._view is not None and picture.awake is not None and self._view.needs_power(picture.awake, now_s)

    def render_ahead(self, then_s: float) -> Picture | None:
        """A picture to come of the view last drawn, if only effects move until then."""
        if self._view and self._view.only_effects_move(self._renderer.rendered_s, then_s):
            return self._renderer.render_view(self._view, then_s)
        return None
