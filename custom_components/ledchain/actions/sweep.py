"""The action sweep."""

from typing import Any

import voluptuous as vol
from homeassistant.helpers import config_validation as cv

from . import fields
from .fields import Fields
from .targets import Message, Target

LOOKS = ("color", "color_temp_kelvin", "preset")
FIELDS: Fields = {
    vol.Optional("state", default=True): cv.boolean,
    vol.Exclusive("color", "look"): fields.color,
    vol.Exclusive("color_temp_kelvin", "look"): vol.All(vol.Coerce(int), vol.Range(min=1_000, max=20_000)),
    vol.Exclusive("preset", "look"): cv.string,
    vol.Optional("brightness"): cv.byte,
    vol.Optional("borrow", default=False): cv.boolean,
    **fields.FADE,
}


def sweep(data: dict[str, Any], target: Target) -> list[Message]:
    command = command_of(data, target)
    return [("batch/set", [{"light": light.address, **command} for light in target.outermost_lights])]


def command_of(data: dict[str, Any], target: Target) -> dict[str, Any]:
    target.bridge.require("sweeps")
    command = {key.removesuffix("_kelvin"): value for key, value in data.items() if key != "borrow"}
    return command | {"state": "ON" if data["state"] and data.get("brightness") != 0 else "OFF"}
