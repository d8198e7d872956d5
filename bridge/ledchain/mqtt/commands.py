"""Decoded messages as commands. A message is taken whole, or raises CommandError."""

from typing import Any

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.light.command import MAX_TRANSITION_S, Command, Switch
from ledchain.mqtt import fields

_LIGHT_KEYS = ("state", "brightness", "color", "color_temp", "transition")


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


def _transition(given: dict[str, Any]) -> float | None:
    if "transition" not in given:
        return None
    return fields.number("transition", given["transition"], 0, MAX_TRANSITION_S)
