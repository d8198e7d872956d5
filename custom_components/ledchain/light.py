"""A light for each chain, segment and listed LED."""

from typing import Any

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    LightEntity,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .batch import Batcher
from .bridge import Bridge, LedchainConfigEntry
from .entity import LedchainEntity, async_keep_entities
from .messages import ChainInfo, LightInfo
from .registry import unique_id
from .scenes import async_running_scene

PARALLEL_UPDATES = 0  # a limit would keep commands from meeting in one batch

FLASH_S = {FLASH_SHORT: 2, FLASH_LONG: 10}
BRIDGE_KELVIN = (1_000, 20_000)


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    batcher = Batcher(bridge)
    await async_keep_entities(
        bridge,
        Platform.LIGHT,
        async_add_entities,
        lambda chain: (LedchainLight(bridge, batcher, chain, light) for light in chain.lights.values()),
    )


class LedchainLight(LedchainEntity, LightEntity):
    _attr_min_color_temp_kelvin = 2000
    _attr_max_color_temp_kelvin = 6500
    _attr_supported_features = LightEntityFeature.TRANSITION | LightEntityFeature.FLASH

    def __init__(self, bridge: Bridge, batcher: Batcher, chain: ChainInfo, light: LightInfo) -> None:
        super().__init__(bridge, chain, "")
        self._batcher = batcher
        self._address = light.address
        self._news = f"light/{light.address}"
        self._attr_unique_id = unique_id(bridge.entry, light.address)
        self._attr_translation_key = light.kind
        if light.kind == "led":
            self._attr_translation_placeholders = {"number": str(light.runs[0][0])}
        else:
            self._attr_name = light.name if light.kind == "segment" else None
        self._attr_color_mode = ColorMode(chain.color_mode)
        self._attr_supported_color_modes = {self._attr_color_mode, ColorMode.COLOR_TEMP}
        if bridge.info.effects:
            self._attr_effect_list = [EFFECT_OFF, *bridge.info.effects]
            self._attr_supported_features |= LightEntityFeature.EFFECT

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._read_state()

    async def async_turn_on(self, **kwargs: Any) -> None:
        command: dict[str, Any] = {"state": "ON"}
        if ATTR_BRIGHTNESS in kwargs:
            command["brightness"] = kwargs[ATTR_BRIGHTNESS]
        if color := kwargs.get(ATTR_RGBW_COLOR) or kwargs.get(ATTR_RGB_COLOR):
            command["color"] = dict(zip("rgbw", color, strict=False))
        elif ATTR_COLOR_TEMP_KELVIN in kwargs:
            command["color_temp"] = min(max(kwargs[ATTR_COLOR_TEMP_KELVIN], BRIDGE_KELVIN[0]), BRIDGE_KELVIN[1])
        if ATTR_EFFECT in kwargs:
            command["effect"] = self.bridge.known_effect(kwargs[ATTR_EFFECT])
        await self._async_send(command, kwargs)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_send({"state": "OFF"}, kwargs)

    async def _async_send(self, command: dict[str, Any], kwargs: dict[str, Any]) -> None:
        if ATTR_TRANSITION in kwargs:
            command["transition"] = kwargs[ATTR_TRANSITION]
        if ATTR_FLASH in kwargs:
            command["flash"] = FLASH_S[kwargs[ATTR_FLASH]]
        scene = async_running_scene(self, self._context, command["state"].lower(), kwargs)
        await self._batcher.async_send(self._address, command, scene)

    @callback
    def _on_news(self) -> None:
        self._read_state()
        super()._on_news()

    def _read_state(self) -> None:
        if (state := self.bridge.lights.get(self._address)) is None:
            return
        self._attr_is_on = state.state == "ON"
        self._attr_brightness = state.brightness
        self._attr_effect = state.effect
        self._attr_color_temp_kelvin = state.color_temp
        self._attr_color_mode = ColorMode.COLOR_TEMP if state.color_temp else ColorMode(self.chain.color_mode)
        if color := state.color:
            self._attr_rgb_color = (color["r"], color["g"], color["b"])
            self._attr_rgbw_color = (*self._attr_rgb_color, color.get("w", 0))
