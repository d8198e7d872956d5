"""Registers each action with Home Assistant."""

from collections.abc import Callable
from functools import partial
from typing import Any

from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_register_admin_service

from ..const import DOMAIN
from . import library, lights, overlays
from .fields import TRANSITION
from .targets import Message, Target, async_send_to_targets


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    for name, keys, messages_for in (
        ("sleep", TRANSITION, partial(lights.sleep, "ON")),
        ("wake", TRANSITION, partial(lights.sleep, "OFF")),
        ("start_effect", lights.EFFECT | TRANSITION, lights.start_effect),
        ("paint", lights.PAINT | TRANSITION, lights.paint),
        ("dim", lights.DIM, lights.dim),
        ("notify", overlays.NOTIFY, overlays.notify),
        ("gauge", overlays.GAUGE, overlays.gauge),
        ("dismiss", overlays.DISMISS, overlays.dismiss),
        ("save_preset", library.SAVE_PRESET, library.save_preset),
        ("recall_preset", library.RECALL_PRESET, library.recall_preset),
        ("rename_preset", library.RENAME_PRESET, library.rename_preset),
        ("move_preset", library.MOVE_PRESET, library.move_preset),
        ("delete_preset", library.PRESET, library.delete_preset),
        ("set_segment", library.SET_SEGMENT, library.set_segment),
        ("delete_segment", library.DELETE_SEGMENT, library.delete_segment),
    ):
        schema = cv.make_entity_service_schema(keys)
        if name in library.FOR_ADMINISTRATORS:
            async_register_admin_service(hass, DOMAIN, name, partial(_async_handle, messages_for), schema)
        else:
            hass.services.async_register(DOMAIN, name, partial(_async_handle, messages_for), schema)


async def _async_handle(messages_for: Callable[[dict[str, Any], Target], list[Message]], call: ServiceCall) -> None:
    data = {key: value for key, value in call.data.items() if key not in cv.ENTITY_SERVICE_FIELDS}
    await async_send_to_targets(call, partial(messages_for, data))
