"""The overlay layer: alerts, status LEDs and gauges, as they come and go."""

import math
from collections.abc import Iterable
from dataclasses import replace

from ledchain.draw.overlay_view import OverlayView
from ledchain.draw.shading import Shading
from ledchain.errors import CommandError, quoted
from ledchain.layout.led_lists import LedList
from ledchain.layout.spec import MAX_RANGES
from ledchain.light.overlay import MAX_OVERLAYS, Overlay
from ledchain.light.state import LedState


class OverlayLayer:
    """They are kept in the state, oldest first."""

    def __init__(self, state: LedState, dimmer: Shading) -> None:
        self._state = state
        self._shading = dimmer
        self._leaving: list[Overlay] = []  # cleared or replaced, and still fading
        self._view: OverlayView | None = None
        self._first_end_s = math.inf

    def show(self, overlay: Overlay, now_s: float) -> None:
        """Raises CommandError."""
        self._drop_ended(now_s)
        overlays = self._state.overlays
        if overlay.id not in overlays and len(overlays) >= MAX_OVERLAYS:
            raise CommandError(
                f"overlay {quoted(overlay.id)} is refused: a chain has at most {MAX_OVERLAYS}; clear one first"
            )
        if _ranges((overlays | {overlay.id: overlay}).values()) > MAX_RANGES:
            raise CommandError(
                f"overlay {quoted(overlay.id)} is refused: a chain's overlays have at most {MAX_RANGES} ranges of "
                "LEDs in all; clear one first"
            )
        replaced = overlays.pop(overlay.id, None)
        overlays[overlay.id] = overlay = overlay.shown(now_s, replaced)
        if replaced and overlay.fade_s:
            # Under its successor it holds still, or the picture would show through halfway.
            fade_out_s = 0 if replaced.leds == overlay.leds else overlay.fade_s
            replaced = replace(replaced, priority=min(replaced.priority, overlay.priority))
            self._let_go(replaced, now_s + overlay.fade_s, fade_out_s)
        self.redraw()

    def clear(self, overlay_id: str | None, transition_s: float | None, now_s: float) -> None:
        """With no id, all of them."""
        overlays = self._state.overlays
        cleared = [overlay for overlay in self._leaving if overlay_id in (None, overlay.id)]
        self._leaving = [overlay for overlay in self._leaving if overlay_id not in (None, overlay.id)]
        cleared += [overlays.pop(key) for key in list(overlays) if overlay_id in (None, key)]
        for overlay in cleared:
            if fade_s := overlay.fade_s if transition_s is None else transition_s:
                self._let_go(overlay, now_s + fade_s * overlay.opacity_at(now_s), fade_s)
        self.redraw()

    def postpone(self, since_s: float, until_s: float) -> None:
        """Those that began in this time begin at its end instead."""
        overlays = self._state.overlays
        waiting = [one for one in overlays.values() if math.isfinite(one.began_s) and since_s <= one.began_s < until_s]
        self._state.overlays = overlays | {overlay.id: overlay.begun_at(until_s) for overlay in waiting}
        self.redraw()

    def settle(self) -> None:
        """Leave only what a restart would bring back."""
        lasting = (overlay for overlay in self._state.overlays.values() if overlay.duration_s is None)
        self._state.overlays = {overlay.id: replace(overlay, began_s=-math.inf) for overlay in lasting}
        self._leaving = []
        self.redraw()

    def carry_on_from(self, earlier: "OverlayLayer") -> None:
        count = self._state.spec.count
        self._state.overlays = {overlay.id: overlay for overlay in fitted(earlier._state.overlays.values(), count)}
        self._leaving = fitted(earlier._leaving, count)
        self.redraw()

    def redraw(self) -> None:
        self._view = None

    def view(self, now_s: float) -> OverlayView:
        """Those that have ended leave the state here."""
        if self._view is None or now_s >= self._first_end_s or self._view.sleeping != self._state.sleeping:
            self._drop_ended(now_s)
            listed = list(self._state.overlays.values())
            self._first_end_s = min((overlay.ends_s for overlay in (*self._leaving, *listed)), default=math.inf)
            self._view = OverlayView(self._leaving, listed, self._state.sleeping, self._state.spec, self._shading)
        return self._view

    def _let_go(self, overlay: Overlay, ends_s: float, fade_out_s: float) -> None:
        if ends_s < overlay.ends_s:
            overlay = replace(overlay, ends_s=ends_s, fade_out_s=fade_out_s)
        self._leaving = [*self._leaving, overlay][-MAX_OVERLAYS:]
        while _ranges(self._leaving) > MAX_RANGES:
            del self._leaving[0]

    def _drop_ended(self, now_s: float) -> None:
        # A new dict, as the thread that saves or publishes the state may be reading the old one.
        self._state.overlays = {key: one for key, one in self._state.overlays.items() if now_s < one.ends_s}
        self._leaving = [overlay for overlay in self._leaving if now_s < overlay.ends_s]
        self.redraw()


def fitted(overlays: Iterable[Overlay], count: int) -> list[Overlay]:
    """The overlays on a chain of this length, without those that have no LED on it."""
    shortened = (overlay.within(count) for overlay in overlays)
    return [overlay for overlay in shortened if overlay.leds]


def _ranges(overlays: Iterable[Overlay]) -> int:
    return sum(len(LedList.of(overlay.leds).runs) for overlay in overlays)
