"""The palette of a light's effect."""

from functools import partial

from homeassistant.components.select import SelectEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .const import NO_PALETTE
from .entity import async_keep_entities
from .link.bridge import LedchainConfigEntry
from .tuning import TuningEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    await async_keep_entities(bridge, Platform.SELECT, async_add_entities, partial(EffectPalette.all_of, bridge))


class EffectPalette(TuningEntity, SelectEntity):
    field = "palette"

    @property
    def options(self) -> list[str]:
        return [NO_PALETTE, *self.bridge.info.palettes]

    @property
    def current_option(self) -> str | None:
        """Unknown while the palette is a list of colours."""
        palette = self.light_state.palette or NO_PALETTE
        return palette if isinstance(palette, str) else None

    async def async_select_option(self, option: str) -> None:
        await self.async_tune(option)
