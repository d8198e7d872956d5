"""Whether a chain shows a live stream, is held to its current budget, and has its supply on."""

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
    await async_keep_entities(
        bridge,
        Platform.BINARY_SENSOR,
        async_add_entities,
        lambda chain: (LedchainFlag(bridge, chain, flag) for flag in ((*FLAGS, SUPPLY) if chain.supply else FLAGS)),
    )


class LedchainFlag(LedchainEntity, BinarySensorEntity):
    def __init__(self, bridge: Bridge, chain: ChainInfo, description: BinarySensorEntityDescription) -> None:
        super().__init__(bridge, chain, description.key)
        self.entity_description = description

    @property
    def is_on(self) -> bool:
        return bool(getattr(self.chain_state, self.entity_description.key))
