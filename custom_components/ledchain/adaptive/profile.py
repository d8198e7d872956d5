"""All that is known here of Adaptive Lighting: its settings, its action, and how its own calls are marked."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass

from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID
from homeassistant.core import HomeAssistant
from homeassistant.helpers import entity_registry as er

ADAPTIVE_LIGHTING = "adaptive_lighting"
SET_MANUAL_CONTROL = "set_manual_control"

_LOGGER = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class Profile:
    """One of its config entries."""

    switch: str  # any of its switches names it in the action
    sends_colors: bool  # in place of colour temperatures

    async def async_set_manual(self, hass: HomeAssistant, light: str) -> None:
        data = {ATTR_ENTITY_ID: self.switch, "lights": [light], "manual_control": True}
        try:
            await hass.services.async_call(ADAPTIVE_LIGHTING, SET_MANUAL_CONTROL, data, blocking=True)
        except Exception as error:  # whatever another version of it may raise
            _LOGGER.warning("Adaptive Lighting could not be told to leave %s alone: %r", light, error)


def profile_of(hass: HomeAssistant, light: str) -> Profile | None:
    """One that manages the light, and is set to give way to people."""
    if not hass.services.has_service(ADAPTIVE_LIGHTING, SET_MANUAL_CONTROL):
        return None
    for entry in hass.config_entries.async_entries(ADAPTIVE_LIGHTING):
        settings = {**entry.options, **entry.data}
        if (
            entry.state is ConfigEntryState.LOADED
            and settings.get("take_over_control", True)
            and light in _with_members(hass, settings.get("lights", ()))
            and (switches := er.async_entries_for_config_entry(er.async_get(hass), entry.entry_id))
        ):
            return Profile(switch=switches[0].entity_id, sends_colors=bool(settings.get("prefer_rgb_color")))
    return None


def is_adaptation(context_id: str | None) -> bool:
    """With `skpp` it only passes on somebody's call, to the lights of it that it does not adapt."""
    return context_id is not None and ":al:" in context_id and ":skpp:" not in context_id


def _with_members(hass: HomeAssistant, lights: Iterable[str]) -> set[str]:
    """It manages a group's members in the group's place."""
    found: set[str] = set()
    waiting = list(lights)
    while waiting:
        if (light := waiting.pop()) not in found:
            found.add(light)
            if state := hass.states.get(light):
                waiting += state.attributes.get(ATTR_ENTITY_ID, ())
    return found
