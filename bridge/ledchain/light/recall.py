"""Restoring a command's snapshot or preset, and what is then left of the command."""

from dataclasses import replace

from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import Light
from ledchain.light.command import Command, Switch, bare
from ledchain.light.news import differences
from ledchain.light.snapshot import Snapshot
from ledchain.light.state import LedState


def reach(light: Light, command: Command) -> Light:
    """The light, or the part of it that its preset holds."""
    if command.recalled_leds is None:
        return light
    return Light(light.address, light.name, "segment", command.recalled_leds)


def restore(state: LedState, light: Light, snapshot: Snapshot, command: Command, now_s: float) -> Command | None:
    """Gives the rest of the command, if it says anything more."""
    source, its_light = snapshot.as_taken(state.spec, light)
    snapshot.restore(state, light, now_s, source)
    state.preset = command.preset
    if command.preset is None:  # a scene repeats what its snapshot holds
        return differences(source, its_light, command)
    state.recalled[light.part] = command.preset
    rest = replace(command, snapshot=None, preset_step=None)
    has_no_fields = replace(rest, preset=None, recalled_leds=None, only_changes=False, stays=False) == bare(command)
    is_on = bool(state.on[light.selection].any())
    return None if has_no_fields and command.switch in (Switch.KEEP, Switch.ON if is_on else Switch.OFF) else rest


def restore_in_the_dark(
    state: LedState, light: Light, snapshot: Snapshot, command: Command, now_s: float
) -> Command | None:
    """As `restore`, but for the next on or wake."""
    sleeping, remembered, memory = state.sleeping, state.remembered.copy(), state.remembered_effect.copy()
    rest = restore(state, light, snapshot, command, now_s)
    state.sleeping, state.remembered, state.remembered_effect = sleeping, remembered, memory
    _darken(state, light.selection)
    return rest and replace(rest, switch=Switch.KEEP)


def _darken(state: LedState, leds: Selection) -> None:
    if state.sleeping and state.on[leds].any():
        state.remembered[leds] = state.on[leds]
        state.remembered_effect.take_from(state.effect, leds)
    state.turn_off(leds)
    state.primed[leds] = True


def ends_the_preset(state: LedState, light: Light, command: Command, *, keeps: bool) -> bool:
    """Whether the command changes the look. Without `keeps`, an on does not bring a dark LED's effect back."""
    effects, on = state.effects_of(light.selection), state.on[light.selection]
    tunes = command.effect == 0 or command.speed is not None or command.palette == ""
    loses_effect = not keeps and command.switch is Switch.ON and effects[~on].any()
    return bool(command.color or command.effect or command.palette or (tunes and effects.any()) or loses_effect)
