"""The button that dismisses all of a chain's overlays."""

from homeassistant.components.button import ButtonEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedchainEntity, async_keep_entities
from .link.bridge import LedchainConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    await async_keep_entities(
        bridge,
        Platform.BUTTON,
        async_add_entities,
        lambda chain: [DismissButton(bridge, chain, "dismiss")] if "overlays" in bridge.info.features else [],
    )


class DismissButton(LedchainEntity, ButtonEntity):
    _attr_translation_key = "dismiss"

    async def async_press(self) -> None:
        await self.bridge.async_ask([(f"chain/{self.chain.id}/overlay/set", {"clear": True})])
