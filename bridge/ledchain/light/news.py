"""What a command says that its light does not already report."""

from dataclasses import replace

from ledchain.color.values import AnyColor
from ledchain.color.whites import fitted_to
from ledchain.effects.registry import NAMES
from ledchain.layout.spec import Light
from ledchain.light.chain_leds import ChainLeds
from ledchain.light.command import Command, Switch, bare


def differences(state: ChainLeds, light: Light, command: Command) -> Command | None:
    """The command without the fields that the light already reports; None if that is all of them."""
    reported = state.of(light)
    command = replace(command, snapshot=None, preset_step=None, recalled_leds=None, stays=False, only_changes=False)
    if command.switch not in (Switch.KEEP, Switch.ON if reported.on else Switch.OFF):
        return command
    if command.brightness == reported.brightness:
        command.brightness = None
    if command.color and _same_color(fitted_to(command.color, state.spec), reported.color):
        command.color = None
    # Beside a new colour the effect stays named, or the colour would end it.
    if command.effect is not None and NAMES[command.effect] == reported.effect and command.color is None:
        command.effect = None
    if command.speed == reported.speed:
        command.speed = None
    if command.palette == reported.palette and command.color is None:
        command.palette = None
    return None if replace(command, preset=None) == bare(command) else command


def _same_color(one: AnyColor, other: AnyColor) -> bool:
    return one.kelvin == other.kelvin if one.kelvin else one == other
