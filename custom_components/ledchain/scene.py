"""A scene for each of a chain's presets."""

import hashlib
from typing import Any

from homeassistant.components.light import ATTR_TRANSITION
from homeassistant.components.scene import Scene
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers import entity_registry as er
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
    def __init__(self, bridge: Bridge, chain: ChainInfo, name: str) -> None:
        self._key = chain.preset_keys.get(name, name)
        # A key may hold a colon, which separates the parts of a unique id.
        super().__init__(bridge, chain, f"preset_{hashlib.sha256(self._key.encode()).hexdigest()[:16]}")
        self._attr_name = name

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self.async_on_remove(self.bridge.async_listen("layout", self._follow_rename))

    @callback
    def _follow_rename(self) -> None:
        chain = self.bridge.info.chains.get(self.chain.id)
        names = {chain.preset_keys.get(name, name): name for name in chain.presets} if chain else {}
        if names.get(self._key, self._attr_name) != self._attr_name:
            self._attr_name = names[self._key]
            er.async_get(self.hass).async_update_entity(self.entity_id, original_name=self._attr_name)

    async def async_activate(self, **kwargs: Any) -> None:
        command = {"preset": self._attr_name, "transition": kwargs.get(ATTR_TRANSITION)}
        await self.bridge.async_ask([(f"light/{self.chain.id}/set", command)])

    @callback
    def _on_news(self) -> None:
        """The chain's state says nothing of a preset."""
