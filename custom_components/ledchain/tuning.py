"""What a light's Effect speed and Palette entities share."""

from collections.abc import Iterator
from typing import Self

from homeassistant.const import EntityCategory

from .entity import LedchainEntity
from .ids import unique_id
from .link.bridge import Bridge
from .link.payloads import ChainInfo, LightInfo, LightState


class TuningEntity(LedchainEntity):
    """A field of the effect that a chain or segment is running. Without an effect there is nothing to set."""

    _attr_entity_category = EntityCategory.CONFIG
    field: str

    def __init__(self, bridge: Bridge, chain: ChainInfo, light: LightInfo) -> None:
        super().__init__(bridge, chain, self.field)
        self._address = light.address
        self._news = f"light/{light.address}"
        self._attr_unique_id = unique_id(bridge.entry, light.address, self.field)
        self._attr_translation_key = f"{light.kind}_{self.field}"
        self._attr_translation_placeholders = {"segment": light.name}
        self.built_on = light.name if light.kind == "segment" else None
        self._attr_entity_registry_enabled_default = light.kind == "chain"

    @classmethod
    def all_of(cls, bridge: Bridge, chain: ChainInfo) -> Iterator[Self]:
        if "palettes" in bridge.info.features:
            yield from (cls(bridge, chain, light) for light in chain.lights.values() if light.kind != "led")

    @property
    def available(self) -> bool:
        return super().available and self._address in self.bridge.lights and self.light_state.effect != "off"

    @property
    def light_state(self) -> LightState:
        return self.bridge.lights[self._address]

    async def async_tune(self, value: object) -> None:
        await self.bridge.async_ask([(f"light/{self._address}/set", {"state": None, self.field: value})])
