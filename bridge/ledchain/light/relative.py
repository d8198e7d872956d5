"""Dimming by a step, or for as long as a button is held: each as the plain command that it amounts to."""

import math

import numpy as np

from ledchain.layout.spec import Light
from ledchain.light.command import MAX_TRANSITION_S, Command, Switch
from ledchain.light.stage import NO_LIMIT, Limit, Underway
from ledchain.light.state import LedState

# What shows may be this far from the LEDs' proportions through rounding alone; `dimming: steps` is that coarse.
_ROUNDING = {"steps": 17.0}
_FINE_ROUNDING = 1.5
_ALTERNATES_WITHIN_S = 10
_HALFWAY = 128


def stepped(state: LedState, light: Light, command: Command, limit: Limit = NO_LIMIT) -> Command | None:
    """None where the light stays as it is."""
    if not command.step or (brightness := _start(state, light, command.step, command.through_off)) is None:
        return None
    wanted = (limit.shown(brightness) if command.step < 0 else brightness) + command.step
    if wanted <= 0 and command.through_off:
        return Command(switch=Switch.OFF, transition_s=command.transition_s)
    wanted = min(max(wanted, 1), 255)
    if command.step < 0:
        wanted = max(min(limit.needed_for(brightness, wanted), brightness + command.step), 1)
    return Command(brightness=wanted, transition_s=command.transition_s)


def moved(state: LedState, light: Light, command: Command, limit: Limit = NO_LIMIT) -> Command | None:
    """A fade to the end of the range, at the command's pace. None where the light stays as it is."""
    pace = command.move_per_s
    if not pace or (brightness := _start(state, light, pace, command.through_off)) is None:
        return None
    end = 255 if pace > 0 else 0 if command.through_off else 1
    transition_s = min((end - (brightness if pace > 0 else limit.shown(brightness))) / pace, MAX_TRANSITION_S)
    return Command(switch=Switch.ON if end else Switch.OFF, brightness=end or None, transition_s=transition_s)


class Moves:
    """Each light's last move, so that one button can dim and brighten in turn."""

    def __init__(self) -> None:
        self._last: dict[str, tuple[float, float]] = {}  # by address: its pace, and when it ended or will

    def note(self, light: Light, pace: float, ends_s: float, now_s: float) -> None:
        """A pace of 0 ends the move that is under way."""
        self._last = {key: move for key, move in self._last.items() if now_s - move[1] <= _ALTERNATES_WITHIN_S}
        if pace:
            self._last[light.address] = pace, ends_s
        elif last := self._last.get(light.address):
            self._last[light.address] = last[0], now_s

    def direction(self, state: LedState, light: Light, limit: Limit, now_s: float) -> int:
        brightness = _start(state, light, 1, through_off=True) or 0
        pace, ended_s = self._last.get(light.address, (0, -math.inf))
        if brightness in (0, 1, 255):  # there is only one way to go
            return -1 if brightness == 255 else 1
        if now_s - ended_s <= _ALTERNATES_WITHIN_S:
            return -1 if pace > 0 else 1
        is_held_down = limit.shown(brightness) < brightness
        return -1 if brightness >= _HALFWAY or is_held_down else 1


def still_showing(state: LedState, dimming: Underway, *, lit_only: bool) -> Underway | None:
    """Those of the LEDs that are on or, unless `lit_only`, have not yet faded out."""
    kept = state.on[dimming.leds]
    if not lit_only:
        kept = kept | (dimming.brightness > 0)
    return Underway(dimming.leds[kept], dimming.brightness[kept], dimming.left_s) if kept.any() else None


def halt(state: LedState, dimming: Underway) -> None:
    """Make what shows the state, in the LEDs' exact proportions wherever those look the same."""
    leds, shown = dimming.leds, dimming.brightness
    state.bring_back(leds)
    state.scale_brightness(leds, max(round(float(shown.max())), 1))
    in_proportion = state.exact_brightness[leds]
    looks_the_same = np.abs(in_proportion - shown) <= _ROUNDING.get(state.spec.dimming, _FINE_ROUNDING)
    state.set_brightness(leds, np.where(looks_the_same, in_proportion, shown))


def _start(state: LedState, light: Light, direction: float, through_off: bool) -> int | None:
    """The brightness to set out from; None for a dark light that stays dark."""
    if state.on[light.selection].any():
        return int(state.brightness[state.picture_of(light)].max())
    return 0 if through_off and direction > 0 else None
