"""The actions on presets and segments."""

from typing import Any

import voluptuous as vol
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv

from ..const import DOMAIN
from . import fields
from .fields import Fields
from .targets import Message, Target

FOR_ADMINISTRATORS = ("delete_preset", "rename_preset", "move_preset", "set_segment", "delete_segment")

PRESET: Fields = {vol.Required("name"): cv.string}
SAVE_PRESET: Fields = {**PRESET, vol.Optional("only_target"): cv.boolean}
RENAME_PRESET: Fields = {**PRESET, vol.Required("new_name"): cv.string}
MOVE_PRESET: Fields = {**PRESET, vol.Required("position"): cv.positive_int}
RECALL_PRESET: Fields = {
    vol.Exclusive("name", "preset"): cv.string,
    vol.Exclusive("step", "preset"): vol.All(vol.Coerce(int), vol.Range(min=-1000, max=1000)),
    vol.Optional("brightness"): cv.byte,
    vol.Optional("turn_on", default=True): cv.boolean,
    **fields.FADE,
}
SET_SEGMENT: Fields = {
    vol.Required("name"): cv.string,
    vol.Required("leds"): fields.leds,
    vol.Optional("id"): cv.string,
}
DELETE_SEGMENT: Fields = {vol.Optional("id"): cv.string}

_COMMAND_KEYS = {"name": "preset", "step": "preset_step"}


def save_preset(data: dict[str, Any], target: Target) -> list[Message]:
    if not data.get("only_target"):
        return [_message(target, "preset", {"save": data["name"]})]
    light, *others = target.outermost_lights
    if others:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="one_light")
    return [_message(target, "preset", {"save": data["name"], "light": light.address}, "preset_list")]


def recall_preset(data: dict[str, Any], target: Target) -> list[Message]:
    if not data.keys() & {"name", "step"}:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="no_preset")
    target.bridge.require("presets" if data["turn_on"] else "preset_list")
    command = {_COMMAND_KEYS.get(key, key): value for key, value in data.items() if key != "turn_on"}
    if not data["turn_on"]:
        command["state"] = None
    return [("batch/set", [{"light": light.address, **command} for light in target.outermost_lights])]


def rename_preset(data: dict[str, Any], target: Target) -> list[Message]:
    return [_message(target, "preset", {"rename": data["name"], "to": data["new_name"]}, "preset_list")]


def move_preset(data: dict[str, Any], target: Target) -> list[Message]:
    return [_message(target, "preset", {"move": data["name"], "to": data["position"]}, "preset_list")]


def delete_preset(data: dict[str, Any], target: Target) -> list[Message]:
    return [_message(target, "preset", {"delete": data["name"]})]


def set_segment(data: dict[str, Any], target: Target) -> list[Message]:
    """The LEDs count within the widest light of the target."""
    widest = target.lights[0]
    fields.require_led(widest, max(data["leds"]))
    return [_message(target, "segment", {"light": widest.address, **data})]


def delete_segment(data: dict[str, Any], target: Target) -> list[Message]:
    """With no id, the segments that are the target; never all of a device's or an area's."""
    ids = (
        [data["id"]]
        if "id" in data
        else [one.address.partition("/")[2] for one in target.lights if one.kind == "segment"]
    )
    if not ids:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="no_segment")
    return [_message(target, "segment", {"delete": segment_id}) for segment_id in ids]


def _message(target: Target, kind: str, payload: dict[str, Any], feature: str = "presets") -> Message:
    target.bridge.require(feature)
    return f"chain/{target.chain.id}/{kind}/set", payload
