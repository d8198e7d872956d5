"""Whether a chain shows a live stream, is held to its current budget, has its supply on, and has a fault."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from homeassistant.components.binary_sensor import (
    BinarySensorDeviceClass,
    BinarySensorEntity,
    BinarySensorEntityDescription,
)
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedchainEntity, async_keep_entities
from .link.bridge import Bridge, LedchainConfigEntry
from .link.payloads import ChainInfo

PARALLEL_UPDATES = 0

# Each key is a field of the chain's state.
FLAGS = (
    BinarySensorEntityDescription(key="live", translation_key="live"),
    BinarySensorEntityDescription(
        key="limited",
        translation_key="limited",
        entity_category=EntityCategory.DIAGNOSTIC,
        entity_registry_enabled_default=False,  # under an effect it can change every few seconds
    ),
)
SUPPLY = BinarySensorEntityDescription(
    key="powered",
    translation_key="powered",
    device_class=BinarySensorDeviceClass.POWER,
    entity_category=EntityCategory.DIAGNOSTIC,
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data

    def sensors_of(chain: ChainInfo) -> Iterator[LedchainEntity]:
        yield from (LedchainFlag(bridge, chain, flag) for flag in ((*FLAGS, SUPPLY) if chain.supply else FLAGS))
        if chain.outputs:
            yield OutputFault(bridge, chain, "output_fault")

    await async_keep_entities(bridge, Platform.BINARY_SENSOR, async_add_entities, sensors_of)


class OutputFault(LedchainEntity, BinarySensorEntity):
    """One for the whole chain: outputs have no ids, so an entity for each would change its meaning with their order."""

    _attr_translation_key = "output_fault"
    _attr_device_class = BinarySensorDeviceClass.PROBLEM
    _attr_entity_category = EntityCategory.DIAGNOSTIC

    @property
    def available(self) -> bool:
        """Also while the chain is not, to say why."""
        return self.bridge.reachable and self.chain.id in self.bridge.chains

    @property
    def is_on(self) -> bool:
        return bool(self.chain_state.faults)

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        return {"faults": [asdict(fault) for fault in self.chain_state.faults]}


class LedchainFlag(LedchainEntity, BinarySensorEntity):
    def __init__(self, bridge: Bridge, chain: ChainInfo, description: BinarySensorEntityDescription) -> None:
        super().__init__(bridge, chain, description.key)
        self.entity_description = description

    @property
    def is_on(self) -> bool:
        return bool(getattr(self.chain_state, self.entity_description.key))
