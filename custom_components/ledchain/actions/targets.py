"""From an action's target to chains and their lights."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, field

from homeassistant.auth.permissions.const import POLICY_CONTROL
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import ATTR_ENTITY_ID, ENTITY_MATCH_ALL, Platform
from homeassistant.core import HomeAssistant, ServiceCall
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers import service

from ..const import DOMAIN
from ..ids import address_of
from ..link.bridge import Bridge, LedchainConfigEntry
from ..link.payloads import ChainInfo, LightInfo
from ..link.replies import Message as Message

_GROUP_DOMAINS = (Platform.LIGHT, Platform.SWITCH)


@dataclass
class Target:
    bridge: Bridge
    chain: ChainInfo
    addresses: set[str] = field(default_factory=set)

    @property
    def lights(self) -> list[LightInfo]:
        """The lights that were named, widest first; just the chain if it is one of them."""
        named = {self.chain.id} if self.chain.id in self.addresses else self.addresses
        lights = [light for light in self.chain.lights.values() if light.address in named]
        return sorted(lights, key=lambda light: -len(light.leds))

    @property
    def outermost_lights(self) -> list[LightInfo]:
        """`lights`, without those that the wider ones cover."""
        covered: set[int] = set()
        outermost = []
        for light in self.lights:
            if not covered.issuperset(light.leds):
                outermost.append(light)
                covered.update(light.leds)
        return outermost


async def async_send_to_targets(call: ServiceCall, messages_for: Callable[[Target], list[Message]]) -> None:
    """Nothing is sent if `messages_for` raises. A chain that fails is an error after the others have had theirs."""
    hass, registry = call.hass, er.async_get(call.hass)
    loaded: dict[str | None, LedchainConfigEntry] = {
        entry.entry_id: entry for entry in hass.config_entries.async_entries(DOMAIN) if _takes_actions(entry)
    }
    targets: dict[tuple[str, str], Target] = {}
    unavailable = set()
    user = await hass.auth.async_get_user(call.context.user_id) if call.context.user_id else None
    for entity_id in sorted(await async_entities_reached(call)):
        if (entity := registry.async_get(entity_id)) is None or entity.platform != DOMAIN:
            continue
        if user and not user.permissions.check_entity(entity_id, POLICY_CONTROL):
            raise Unauthorized(context=call.context, entity_id=entity_id, permission=POLICY_CONTROL)
        entry, address = loaded.get(entity.config_entry_id), address_of(entity)
        chain_id = address.partition("/")[0]
        if entry and (bridge := entry.runtime_data).available(chain_id) and chain_id in bridge.info.chains:
            target = targets.setdefault((entry.entry_id, chain_id), Target(bridge, bridge.info.chains[chain_id]))
            target.addresses.add(address)
        else:
            unavailable.add(chain_id)
    if not targets and not unavailable:
        raise ServiceValidationError(translation_domain=DOMAIN, translation_key="no_chain")
    await _async_ask_all([(target.bridge, messages_for(target)) for target in targets.values()])
    if unavailable:
        raise HomeAssistantError(
            translation_domain=DOMAIN,
            translation_key="unavailable",
            translation_placeholders={"chains": ", ".join(sorted(unavailable))},
        )


async def async_entities_reached(call: ServiceCall) -> set[str]:
    return _with_group_members(call.hass, await _async_entity_ids(call))


def light_behind(hass: HomeAssistant, entity_id: str) -> tuple[Bridge, LightInfo] | None:
    """None unless the entity is a light of ours that is available."""
    entity = er.async_get(hass).async_get(entity_id)
    if entity is None or (entity.platform, entity.domain) != (DOMAIN, Platform.LIGHT):
        return None
    entry, address = hass.config_entries.async_get_entry(entity.config_entry_id or ""), address_of(entity)
    if entry is None or not _takes_actions(entry):
        return None
    bridge: Bridge = entry.runtime_data
    is_heard = bridge.available(address.partition("/")[0]) and address in bridge.lights and hasattr(bridge, "info")
    return (bridge, light) if is_heard and (light := bridge.info.light(address)) else None


def _takes_actions(entry: LedchainConfigEntry) -> bool:
    """Its lights are available before its set-up is through, and an automation may act on that at once."""
    is_up = entry.state in (ConfigEntryState.LOADED, ConfigEntryState.SETUP_IN_PROGRESS)
    return is_up and hasattr(entry, "runtime_data")


async def _async_ask_all(work: list[tuple[Bridge, list[Message]]]) -> None:
    asked = (bridge.async_ask(messages) for bridge, messages in work)
    for outcome in await asyncio.gather(*asked, return_exceptions=True):
        if isinstance(outcome, BaseException):
            raise outcome


def _with_group_members(hass: HomeAssistant, entity_ids: set[str]) -> set[str]:
    """Home Assistant expands `group.` entities, but not in every version the light and switch groups."""
    found, unopened = set(entity_ids), list(entity_ids)
    while unopened:
        state = hass.states.get(unopened.pop())
        members = state.attributes.get(ATTR_ENTITY_ID) if state and state.domain in _GROUP_DOMAINS else None
        if isinstance(members, list | tuple):
            unopened += set(members) - found
            found.update(members)
    return found


async def _async_entity_ids(call: ServiceCall) -> set[str]:
    if call.data.get(ATTR_ENTITY_ID) == ENTITY_MATCH_ALL:
        return set(call.hass.states.async_entity_ids())
    extract: Callable[..., Awaitable[set[str]]] = service.async_extract_entity_ids
    if "hass" in inspect.signature(extract).parameters:  # as in Home Assistant 2025.4
        return await extract(call.hass, call)
    return await extract(call)
