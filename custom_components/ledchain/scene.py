"""A scene for each of a chain's presets."""

import hashlib
from typing import Any, Self

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.components.scene import Scene
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedchainEntity, async_keep_entities
from .link.bridge import Bridge, LedchainConfigEntry
from .link.payloads import ChainInfo

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    await async_keep_entities(
        bridge,
        Platform.SCENE,
        async_add_entities,
        lambda chain: (PresetScene(bridge, chain, name) for name in chain.presets),
    )


class PresetScene(LedchainEntity, Scene):
    # Keeps it out of "turn on everything in this area", which would recall every preset in turn.
    _attr_entity_category = EntityCategory.CONFIG

    def __init__(self, bridge: Bridge, chain: ChainInfo, name: str) -> None:
        key = chain.preset_keys.get(name, name)
        # A key may hold a colon, which separates the parts of a unique id.
        super().__init__(bridge, chain, f"preset_{hashlib.sha256(key.encode()).hexdigest()[:16]}")
        self._attr_name = name

    @callback
    def async_follow(self, fresh: Self) -> None:
        super().async_follow(fresh)
        self.async_rename(str(fresh._attr_name))

    async def async_activate(self, **kwargs: Any) -> None:
        command = {"preset": self._attr_name, "transition": kwargs.get(ATTR_TRANSITION)}
        await self.bridge.async_ask([(f"light/{self.chain.id}/set", command)])

    @callback
    def _on_news(self) -> None:
        """The chain's state says nothing of a preset."""
