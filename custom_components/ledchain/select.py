"""The preset that a chain shows, and the palette of a light's effect."""

from collections.abc import Iterator
from typing import Self

from homeassistant.components.select import SelectEntity
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .batching.restore import holds_picture_of
from .batching.running_scene import async_scene_call
from .const import NO_PALETTE
from .entity import LedchainEntity, async_keep_entities
from .link.bridge import Bridge, LedchainConfigEntry
from .link.payloads import ChainInfo, LightInfo
from .tuning import TuningEntity

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data

    def selects_of(chain: ChainInfo) -> Iterator[LedchainEntity]:
        yield from EffectPalette.all_of(bridge, chain)
        if "presets" in bridge.info.features:
            yield PresetSelect(bridge, chain, "preset")

    await async_keep_entities(bridge, Platform.SELECT, async_add_entities, selects_of)


class PresetSelect(LedchainEntity, SelectEntity):
    _attr_translation_key = "preset"

    @property
    def options(self) -> list[str]:
        return self.chain.presets

    @property
    def current_option(self) -> str | None:
        return self.chain_state.preset

    @callback
    def async_follow(self, fresh: Self) -> None:
        has_changed = fresh.options != self.options
        super().async_follow(fresh)
        if has_changed and self.is_live:
            self.async_write_ha_state()

    async def async_select_option(self, option: str) -> None:
        scene = async_scene_call(self, self._context, option, {})
        if not (scene and holds_picture_of(self.bridge, self.chain.id, scene.states)):  # which is the more exact
            await self.bridge.async_ask([(f"light/{self.chain.id}/set", {"preset": option})])


class EffectPalette(TuningEntity, SelectEntity):
    field = "palette"

    def __init__(self, bridge: Bridge, chain: ChainInfo, light: LightInfo) -> None:
        super().__init__(bridge, chain, light)
        self._attr_options = [NO_PALETTE, *bridge.info.palettes]
        self.built_on = self.built_on, *self._attr_options

    @property
    def current_option(self) -> str | None:
        """Unknown while the palette is a list of colours."""
        palette = self.light_state.palette or NO_PALETTE
        return palette if isinstance(palette, str) else None

    async def async_select_option(self, option: str) -> None:
        await self.async_tune(option)
