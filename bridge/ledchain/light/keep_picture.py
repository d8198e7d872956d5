"""How a command acts on a light when it is to keep the picture: on what is lit, rather than on every LED."""

import numpy as np

from ledchain.effects.registry import drawn_in_own_color
from ledchain.layout.led_lists import Places, Selection
from ledchain.layout.spec import Light
from ledchain.light.command import Command, Switch
from ledchain.light.state import LedState


def apply(state: LedState, light: Light, command: Command, now_s: float, *, joins_effect: bool = False) -> None:
    """Fields that come with no `ON` go to the LEDs that the next one brings back."""
    if len(light.leds) == 1 and not _has_effect(state, light.leds[0]):
        # It has no picture to keep, and a burst to single LEDs is three times as fast this way.
        state.apply(light, command, now_s, joins_effect=joins_effect)
        return
    leds, turns_on = light.selection, state.turns_on(light, command.switch)
    if not turns_on and command.switch is not Switch.KEEP:
        state.turn_off(leds)
    picture = state.picture_of(light)
    if turns_on:
        state.bring_back(picture)

    retunes = bool(command.color and command.color.kelvin) and _all_whites(state, picture)
    fills = bool(command.effect) or (command.color is not None and not retunes)
    written = leds if fills else picture
    if fills:  # at the light's brightness, so that choosing a colour never moves the slider
        state.set_brightness(leds, command.brightness or state.exact_brightness[picture].max())
        state.on[leds] |= turns_on
    elif command.brightness is not None:
        state.scale_brightness(picture, command.brightness)
    if command.color is not None:
        state.set_color(written, command.color)

    if command.effect:
        if not joins_effect:
            state.start_effect(light, command.effect, now_s)
    elif command.effect == 0:
        state.set_effects(leds, np.zeros(len(light.leds), np.uint8))
    elif command.color is not None:
        _end_colorful_effects(state, written)
    state.effect.tune(leds, command, now_s)


def _has_effect(state: LedState, led: int) -> bool:
    return bool((state.effect.number if state.on.item(led) else state.was_effect).item(led))


def _all_whites(state: LedState, leds: Places) -> bool:
    """A colour temperature is one, and so are the white dies and equal parts of red, green and blue."""
    red, green, blue = state.color[leds].T[:3]
    white = (state.kelvin[leds] > 0) | ((red == green) & (green == blue) & state.color[leds].any(axis=1))
    return bool(white.all()) and not _colorful_effects(state, leds)


def _colorful_effects(state: LedState, leds: Selection) -> list[int]:
    """The effects on these LEDs that bring their own colours."""
    return [number for number in set(state.effects_of(leds).tolist()) if number and not drawn_in_own_color(number)]


def _end_colorful_effects(state: LedState, leds: Selection) -> None:
    if ending := _colorful_effects(state, leds):
        numbers = state.effects_of(leds)
        state.set_effects(leds, numbers * ~np.isin(numbers, ending))
