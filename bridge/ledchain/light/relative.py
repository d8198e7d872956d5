"""Dimming by a step, or for as long as a button is held: each as the plain command that it amounts to."""

import numpy as np

from ledchain.layout.spec import Light
from ledchain.light.command import MAX_TRANSITION_S, Command, Switch
from ledchain.light.stage import Underway
from ledchain.light.state import LedState

# What shows may be this far from the LEDs' proportions through rounding alone; `dimming: steps` is that coarse.
_ROUNDING = {"steps": 17.0}
_FINE_ROUNDING = 1.5


def stepped(state: LedState, light: Light, command: Command) -> Command | None:
    """None where the light stays as it is."""
    if not command.step or (brightness := _start(state, light, command.step, command.through_off)) is None:
        return None
    wanted = brightness + command.step
    if wanted <= 0 and command.through_off:
        return Command(switch=Switch.OFF, transition_s=command.transition_s)
    return Command(brightness=min(max(wanted, 1), 255), transition_s=command.transition_s)


def moved(state: LedState, light: Light, command: Command) -> Command | None:
    """A fade to the end of the range, at the command's pace. None where the light stays as it is."""
    pace = command.move_per_s
    if not pace or (brightness := _start(state, light, pace, command.through_off)) is None:
        return None
    end = 255 if pace > 0 else 0 if command.through_off else 1
    transition_s = min((end - brightness) / pace, MAX_TRANSITION_S)
    return Command(switch=Switch.ON if end else Switch.OFF, brightness=end or None, transition_s=transition_s)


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
