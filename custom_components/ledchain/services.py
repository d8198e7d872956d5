"""The integration's actions."""

import inspect
from collections.abc import Awaitable, Callable
from typing import NamedTuple

import voluptuous as vol
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL
from homeassistant.core import HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import service

from .bridge import Bridge, LedchainConfigEntry
from .const import DOMAIN
from .registry import address_of

TRANSITION = vol.All(vol.Coerce(float), vol.Range(min=0, max=86_400))


class Target(NamedTuple):
    bridge: Bridge
    chain_id: str


@callback
def async_setup_services(hass: HomeAssistant) -> None:
    schema = cv.make_entity_service_schema({vol.Optional("transition"): TRANSITION})
    for name in ("sleep", "wake"):
        hass.services.async_register(DOMAIN, name, _async_sleep_or_wake, schema)


async def _async_sleep_or_wake(call: ServiceCall) -> None:
    async def send(target: Target, addresses: set[str]) -> None:
        await target.bridge.async_sleep(target.chain_id, call.service == "sleep", call.data.get("transition"))

    await _async_for_each_chain(call, send)


async def _async_for_each_chain(call: ServiceCall, send: Callable[[Target, set[str]], Awaitable[None]]) -> None:
    """Send once to each chain that the call names, with the addresses through which it named it."""
    hass, registry = call.hass, er.async_get(call.hass)
    loaded: dict[str | None, LedchainConfigEntry] = {
        entry.entry_id: entry for entry in hass.config_entries.async_loaded_entries(DOMAIN)
    }
    targets: dict[Target, set[str]] = {}
    unavailable = set()
    for entity_id in await _async_entity_ids(call):
        if (entity := registry.async_get(entity_id)) is None or entity.platform != DOMAIN:
            continue
        entry, address = loaded.get(entity.config_entry_id), address_of(entity)
        chain_id = address.partition("/")[0]
        if entry and entry.runtime_data.available(chain_id):
            targets.setdefault(Target(entry.runtime_data, chain_id), set()).add(address)
        else:
            unavailable.add(chain_id)
    if not targets and not unavailable:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="no_chain")
    for target, addresses in targets.items():
        await send(target, addresses)
    if unavailable:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="unavailable",
            translation_placeholders={"chains": ", ".join(sorted(unavailable))},
        )


async def _async_entity_ids(call: ServiceCall) -> set[str]:
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return set(call.hass.states.async_entity_ids())
    extract: Callable[..., Awaitable[set[str]]] = service.async_extract_entity_ids
    if "hass" in inspect.signature(extract).parameters:  # as in Home Assistant 2025.4
        return await extract(call.hass, call)
    return await extract(call)
