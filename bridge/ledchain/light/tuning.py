"""`speed` and `palette` tune an effect. With none, a palette is spread over the light."""

from collections.abc import Sequence

from ledchain.color.palettes import palette_of
from ledchain.color.whites import colors_of_light
from ledchain.effects.registry import drawn_in_own_color
from ledchain.errors import CommandError
from ledchain.layout.spec import Light
from ledchain.light.chain_leds import ChainLeds
from ledchain.light.command import Command, Switch


def leaves_an_effect(state: ChainLeds, light: Light, command: Command) -> bool:
    """Whether any of the light's LEDs will have one after the command."""
    if command.effect is not None:
        return command.effect > 0
    if state.keeps_picture(light.selection) and not command.fill:
        numbers = set(state.effects_of(state.picture_of(light)).tolist()) - {0}
        return any(map(drawn_in_own_color, numbers)) if command.color else bool(numbers)
    stays_dark = command.switch in (Switch.KEEP, Switch.OFF)
    held = state.effects_of(light.selection) if stays_dark else state.effect.number[light.selection]
    return command.color is None and bool(held.any())


def spread(state: ChainLeds, light: Light, palette: str) -> None:
    if colors := palette_of(palette):
        state.color[light.selection] = colors_of_light(colors.spread(len(light.leds)), state.spec)


def require_heeded(state: ChainLeds, commands: Sequence[tuple[Light, Command]]) -> None:
    """Raises CommandError if a command's look would leave its own speed or palette nothing to do."""
    for light, command in commands:
        # Whole states give a resting effect's speed as 1.
        loses_speed = command.speed not in (None, 1) and (command.color or command.effect == 0 or command.snapshot)
        if not (loses_speed or (command.palette and command.color)) or _will_have_an_effect(state, light, command):
            continue
        if loses_speed:
            raise CommandError(f"speed is an effect's, and this command leaves {light.address} none: name one")
        raise CommandError("color and palette disagree where there is no effect: send one of them")


def _will_have_an_effect(state: ChainLeds, light: Light, command: Command) -> bool:
    if command.snapshot is None:
        return leaves_an_effect(state, light, command)
    return leaves_an_effect(*command.snapshot.as_taken(state.spec, light), command)
