"""What every ledchain entity shares."""

import asyncio
from collections.abc import Callable, Hashable, Iterable
from functools import partial
from itertools import batched
from typing import Self

from homeassistant.const import Platform
from homeassistant.core import callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.device_registry import DeviceInfo
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import DOMAIN
from .ids import address_of, unique_id
from .link.bridge import Bridge
from .link.payloads import ChainInfo, ChainState

ENTITIES_PER_TURN = 25  # adding an entity never yields, so a thousand at once would stall the event loop


class LedchainEntity(Entity):
    _attr_has_entity_name = True
    _attr_should_poll = False
    built_on: Hashable = None  # what it cannot follow a change of: it is then made anew
    is_live = False  # false while it is disabled

    def __init__(self, bridge: Bridge, chain: ChainInfo, key: str) -> None:
        self.bridge = bridge
        self.chain = chain
        self._news = f"chain/{chain.id}"
        self._attr_unique_id = unique_id(bridge.entry, chain.id, key)
        self._attr_device_info = DeviceInfo(
            identifiers={(DOMAIN, unique_id(bridge.entry, chain.id))},
            name=chain.name,
            model=chain.model,
            sw_version=bridge.info.version,
        )

    @property
    def available(self) -> bool:
        return self.bridge.available(self.chain.id)

    @property
    def chain_state(self) -> ChainState:
        """There is one whenever the entity is available."""
        return self.bridge.chains[self.chain.id]

    @callback
    def async_follow(self, fresh: Self) -> None:
        """Become what a new entity would be, now that the bridge's config has changed."""
        self.chain = fresh.chain

    @callback
    def async_rename(self, name: str) -> None:
        if name != self._attr_name:
            self._attr_name = name
            registry = er.async_get(self.bridge.hass)
            for known in er.async_entries_for_config_entry(registry, self.bridge.entry.entry_id):
                if known.unique_id == self.unique_id:
                    registry.async_update_entity(known.entity_id, original_name=name)

    async def async_added_to_hass(self) -> None:
        self.is_live = True
        self.async_on_remove(partial(setattr, self, "is_live", False))
        self.async_on_remove(self.bridge.async_listen(f"available/{self.chain.id}", self.async_write_ha_state))
        self.async_on_remove(self.bridge.async_listen(self._news, self._on_news))

    @callback
    def _on_news(self) -> None:
        self.async_write_ha_state()


async def async_keep_entities(
    bridge: Bridge,
    platform: Platform,
    add: AddConfigEntryEntitiesCallback,
    entities_of: Callable[[ChainInfo], Iterable[LedchainEntity]],
) -> None:
    """Add a platform's entities, and keep them in step with the bridge's config. Only those that it concerns change."""
    registry, lock = er.async_get(bridge.hass), asyncio.Lock()
    present: dict[str | None, LedchainEntity] = {}

    async def update() -> None:
        async with lock:
            wanted = {
                entity.unique_id: entity for chain in bridge.info.chains.values() for entity in entities_of(chain)
            }
            entries = er.async_entries_for_config_entry(registry, bridge.entry.entry_id)
            registered: dict[str | None, er.RegistryEntry] = {
                known.unique_id: known for known in entries if known.domain == platform
            }
            for key in registered.keys() - wanted.keys():
                gone = present.pop(key, None)
                if not bridge.setup.may_return(address_of(registered[key]).partition("/")[0]):
                    registry.async_remove(registered[key].entity_id)
                elif gone and gone.is_live:  # it stays as unavailable, with its name and area
                    await gone.async_remove()
            for key, entity in list(present.items()):
                if key in registered and entity.built_on == wanted[key].built_on:
                    entity.async_follow(wanted[key])
                elif present.pop(key).is_live:  # its entry in the registry stays, for its successor
                    await entity.async_remove()
            new = [entity for key, entity in wanted.items() if key not in present]
            present.update({entity.unique_id: entity for entity in new})
            for some in batched(new, ENTITIES_PER_TURN, strict=False):
                add(some)
                await asyncio.sleep(0)

    bridge.entry.async_on_unload(bridge.async_listen("layout", update))
    await update()
