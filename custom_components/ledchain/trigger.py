"""A trigger that gives its id to the triggers inside it: `{trigger: ledchain, any_of: […], id: tap}`.

A blueprint needs it to tell its user's triggers apart. It cannot add an id to them, and to count them it would have to
put them in `variables`, where their own templates are rendered, and fail.
"""

import logging
from typing import Any

import voluptuous as vol
from homeassistant.const import CONF_PLATFORM
from homeassistant.core import CALLBACK_TYPE, Context, HassJob, HomeAssistant
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import trigger
from homeassistant.helpers.trigger import TriggerActionType, TriggerInfo
from homeassistant.helpers.typing import ConfigType

from .const import DOMAIN

CONF_ANY_OF = "any_of"
_SCHEMA = cv.TRIGGER_BASE_SCHEMA.extend(
    {vol.Required(CONF_PLATFORM): DOMAIN, vol.Required(CONF_ANY_OF): cv.TRIGGER_SCHEMA}
)

_LOGGER = logging.getLogger(__name__)


async def async_validate_trigger_config(hass: HomeAssistant, config: ConfigType) -> ConfigType:
    checked: ConfigType = _SCHEMA(config)
    return checked | {CONF_ANY_OF: await trigger.async_validate_trigger_config(hass, checked[CONF_ANY_OF])}


async def async_attach_trigger(
    hass: HomeAssistant, config: ConfigType, action: TriggerActionType, trigger_info: TriggerInfo
) -> CALLBACK_TYPE:
    job = HassJob(action)

    async def relay(variables: dict[str, Any], context: Context | None = None) -> Any:
        renamed = variables | {"trigger": variables["trigger"] | trigger_info["trigger_data"]}
        running = hass.async_run_hass_job(job, renamed, context)
        return await running if running else None

    def log(level: int, message: str, **details: Any) -> None:
        _LOGGER.log(level, "%s %s", message, trigger_info["name"], **details)

    detach = await trigger.async_initialize_triggers(
        hass,
        config[CONF_ANY_OF],
        relay,
        trigger_info["domain"],
        trigger_info["name"],
        log,
        variables=trigger_info["variables"],
    )
    return detach or (lambda: None)
