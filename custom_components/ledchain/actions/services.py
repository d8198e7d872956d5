"""Registers each action with Home Assistant."""

from collections.abc import Callable
from functools import partial
from typing import Any

from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.service import async_register_admin_service

from ..const import DOMAIN
from . import library, lights, overlays, sweep
from .fields import FADE, SWEEP
from .loans import Loans
from .targets import Message, Target, async_send_to_targets


@callback
def async_setup_services(hass: HomeAssistant, is_adaptation: Callable[[str], bool] = lambda _: False) -> None:
    """`is_adaptation` tells the calls of Adaptive Lighting by the id of their context."""
    for name, keys, messages_for in (
        ("sleep", FADE, partial(lights.sleep, "ON")),
        ("wake", FADE, partial(lights.sleep, "OFF")),
        ("start_effect", lights.EFFECT | FADE, lights.start_effect),
        ("paint", lights.PAINT | FADE, lights.paint),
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
    schema = cv.make_entity_service_schema(sweep.FIELDS)
    hass.services.async_register(DOMAIN, "sweep", partial(_async_sweep, Loans(hass, is_adaptation)), schema)


async def _async_sweep(loans: Loans, call: ServiceCall) -> None:
    if call.data["borrow"]:
        await loans.async_sweep(call, _fields_of(call))
    else:
        await _async_handle(sweep.sweep, call)


async def _async_handle(messages_for: Callable[[dict[str, Any], Target], list[Message]], call: ServiceCall) -> None:
    data = _fields_of(call)

    def checked_messages_for(target: Target) -> list[Message]:
        if data.keys() & SWEEP.keys():  # an older bridge would drop them, and only fade
            target.bridge.require("sweeps")
        return messages_for(data, target)

    await async_send_to_targets(call, checked_messages_for)


def _fields_of(call: ServiceCall) -> dict[str, Any]:
    return {key: value for key, value in call.data.items() if key not in cv.ENTITY_SERVICE_FIELDS}
