"""Decoded messages as commands. A message is taken whole, or raises CommandError."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.light.chain import Chain
from ledchain.light.color import Color, gradient
from ledchain.light.command import MAX_FLASH_S, MAX_TRANSITION_S, Command, Paint, Switch
from ledchain.light.effects import MAX_SPEED, MIN_SPEED
from ledchain.light.spec import MAX_LEDS
from ledchain.mqtt import fields

_LIGHT_KEYS = ("state", "brightness", "color", "color_temp", "transition", "flash", "effect", "speed")


def light_command(message: object) -> Command:
    if not isinstance(message, dict):
        return Command(switch=fields.switch(message))
    given = fields.folded(message)
    if given.keys().isdisjoint(_LIGHT_KEYS):
        raise CommandError(f"the command has no known key: {suggestion(next(iter(given), ''), _LIGHT_KEYS)}")
    command = Command(transition_s=_transition(given))
    if "state" in given:
        command.switch = fields.switch(given["state"])
    if "brightness" in given:
        command.brightness = fields.whole("brightness", given["brightness"], 0, 255) or None
        if command.brightness is None:
            command.switch = Switch.OFF
    if "color" in given:
        if "color_temp" in given:
            raise CommandError("a command takes color or color_temp, not both")
        command.color = fields.any_color(given["color"])
    elif "color_temp" in given:
        command.color = fields.color_temp(given["color_temp"])
    if "effect" in given:
        command.effect = fields.effect(given["effect"])
    if "speed" in given:
        command.speed = fields.number("speed", given["speed"], MIN_SPEED, MAX_SPEED)
    if "flash" in given:
        command.flash_s = round(fields.number("flash", given["flash"], 0, MAX_FLASH_S), 3)
    return command


def batch_entry(entry: object) -> tuple[str, Command]:
    if not isinstance(entry, dict) or not isinstance(address := fields.folded(entry).get("light"), str):
        raise CommandError(f'must be an object with a "light" such as "desk/7", not {quoted(entry)}')
    return address, light_command(entry)


def sleep_command(message: object) -> tuple[Switch, float | None]:
    if not isinstance(message, dict):
        return fields.switch(message), None
    given = fields.folded(message)
    if "state" not in given:
        raise CommandError("state is missing: ON sleeps, OFF wakes")
    return fields.switch(given["state"]), _transition(given)


def paint_command(message: object, chain: Chain) -> Paint:
    given = fields.folded(message) if isinstance(message, dict) else {}
    if ("colors" in given) == ("gradient" in given):
        raise CommandError('painting takes an object with either "colors" or "gradient"')
    leds = _leds_to_paint(given, chain)
    colors: list[Color | None]
    if "gradient" in given:
        stops = [fields.any_color(stop) for stop in fields.items("gradient", given["gradient"], MAX_LEDS)]
        colors = [*gradient(stops, len(leds))]
    else:
        if len(listed := fields.items("colors", given["colors"], MAX_LEDS)) > len(leds):
            raise CommandError(f"{len(listed)} colors run past LED {leds[-1]}: there is room for {len(leds)}")
        colors = [None if color in (None, "off") else fields.any_color(color) for color in listed]
    brightness = fields.whole("brightness", given["brightness"], 0, 255) if "brightness" in given else None
    return Paint(
        leds=np.array(leds[: len(colors)]),
        colors=[None] * len(colors) if brightness == 0 else colors,
        brightness=brightness,
        transition_s=_transition(given),
    )


def _leds_to_paint(given: dict[str, Any], chain: Chain) -> Sequence[int]:
    if not isinstance(address := given.get("light", chain.spec.id), str):
        raise CommandError(f"light must be an address, not {quoted(address)}")
    leds = chain.light(address.strip().lower()).leds
    if "leds" not in given:
        return leds[fields.whole("start", given.get("start", 0), 0, len(leds) - 1) :]
    if "start" in given:
        raise CommandError("painting takes start or leds, not both")
    places = [fields.whole("an LED", led, 0, len(leds) - 1) for led in fields.items("leds", given["leds"], len(leds))]
    if len(set(places)) < len(places):
        raise CommandError("leds has an LED twice")
    return [leds[place] for place in places]


def _transition(given: dict[str, Any]) -> float | None:
    if "transition" not in given:
        return None
    return fields.number("transition", given["transition"], 0, MAX_TRANSITION_S)
