"""The speed of a light's effect."""

from functools import partial

from homeassistant.components.number import NumberEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import async_keep_entities
from .link.bridge import LedchainConfigEntry
from .tuning import TuningEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    await async_keep_entities(bridge, Platform.NUMBER, async_add_entities, partial(EffectSpeed.all_of, bridge))


class EffectSpeed(TuningEntity, NumberEntity):
    _attr_native_min_value = 0.1
    _attr_native_max_value = 10
    _attr_native_step = 0.1
    field = "speed"

    @property
    def native_value(self) -> float | None:
        return self.light_state.speed

    async def async_set_native_value(self, value: float) -> None:
        await self.async_tune(value)
