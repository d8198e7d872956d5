"""The actions that save and delete presets and segments."""

from typing import Any

import voluptuous as vol
from homeassistant.exceptions import ServiceValidationError
from homeassistant.helpers import config_validation as cv

from ..const import DOMAIN
from . import fields
from .fields import Fields
from .targets import Message, Target

FOR_ADMINISTRATORS = ("delete_preset", "set_segment", "delete_segment")

PRESET: Fields = {vol.Required("name"): cv.string}
SET_SEGMENT: Fields = {
    vol.Required("name"): cv.string,
    vol.Required("leds"): fields.leds,
    vol.Optional("id"): cv.string,
}
DELETE_SEGMENT: Fields = {vol.Optional("id"): cv.string}


def save_preset(data: dict[str, Any], target: Target) -> list[Message]:
    return [_message(target, "preset", {"save": data["name"]})]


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


def _message(target: Target, kind: str, payload: dict[str, Any]) -> Message:
    target.bridge.require("presets")
    return f"chain/{target.chain.id}/{kind}/set", payload
