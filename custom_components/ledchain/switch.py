"""The Sleep switch of each chain."""

from typing import Any

from homeassistant.components.switch import SwitchEntity
from homeassistant.const import EntityCategory, Platform
from homeassistant.core import HomeAssistant
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .batching.restore import sleep_beside_snapshot
from .batching.running_scene import async_scene_call
from .entity import LedchainEntity, async_keep_entities
from .link.bridge import LedchainConfigEntry

PARALLEL_UPDATES = 0


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    await async_keep_entities(
        bridge, Platform.SWITCH, async_add_entities, lambda chain: [SleepSwitch(bridge, chain, "sleep")]
    )


class SleepSwitch(LedchainEntity, SwitchEntity):
    _attr_translation_key = "sleep"
    # Keeps it out of "turn off everything in this area", which would wake the chain.
    _attr_entity_category = EntityCategory.CONFIG

    @property
    def is_on(self) -> bool:
        return self.chain_state.sleeping

    async def async_turn_on(self, **kwargs: Any) -> None:
        await self._async_switch("ON")

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_switch("OFF")

    async def _async_switch(self, state: str) -> None:
        scene = async_scene_call(self, self._context, state.lower(), {})
        if scene and sleep_beside_snapshot(self.bridge, self.chain.id, scene.states) is not None:
            await self.bridge.batcher.async_join(scene)
        else:
            await self.bridge.async_ask([(f"chain/{self.chain.id}/sleep/set", {"state": state})])
