"""Puts the integration's blueprints into Home Assistant's list."""

import logging
from pathlib import Path

import voluptuous as vol
from homeassistant.const import SERVICE_RELOAD, STATE_UNAVAILABLE
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import HomeAssistantError
from homeassistant.helpers.start import async_at_started
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from .copies import Outcome, update_copies

AUTOMATION = "automation"
SHIPPED = Path(__file__).with_name(AUTOMATION)
STORE_KEY = f"{DOMAIN}.blueprints"
STORE_VERSION = 1
_STORED = vol.Schema({vol.Required("offered"): {str: str}}, extra=vol.ALLOW_EXTRA)

_LOGGER = logging.getLogger(__name__)


@callback
def async_setup_blueprints(hass: HomeAssistant) -> None:
    # Not sooner: Home Assistant installs its own examples only if it finds no folder of blueprints.
    async_at_started(hass, _async_install)


async def _async_install(hass: HomeAssistant) -> None:
    store: Store[dict[str, dict[str, str]]] = Store(hass, STORE_VERSION, STORE_KEY)
    try:
        offered = _STORED(await store.async_load() or {"offered": {}})["offered"]
    except (HomeAssistantError, NotImplementedError, vol.Invalid) as error:  # the second is for a newer version
        _LOGGER.warning("The blueprints stay as they are, as %s cannot be read: %r", store.path, error)
        return
    folder = Path(hass.config.path("blueprints", AUTOMATION, DOMAIN))
    outcome = await hass.async_add_executor_job(update_copies, SHIPPED, folder, offered)
    if outcome.failed:
        _LOGGER.warning("Cannot install %s in %s: %s", ", ".join(outcome.failed), folder, outcome.error)
    if outcome.offered != offered:
        await store.async_save({"offered": outcome.offered})
    if _needs_reload(hass, outcome):
        try:
            await hass.services.async_call(AUTOMATION, SERVICE_RELOAD, blocking=True)
        except HomeAssistantError as error:
            _LOGGER.warning("Automations take the new blueprints at their next reload: %s", error)


def _needs_reload(hass: HomeAssistant, outcome: Outcome) -> bool:
    """Home Assistant finds a new file by itself, but remembers one that it has read, or that an automation missed."""
    if not hass.services.has_service(AUTOMATION, SERVICE_RELOAD):
        return False
    any_broken = any(state.state == STATE_UNAVAILABLE for state in hass.states.async_all(AUTOMATION))
    return outcome.replaced or (outcome.added and any_broken)
