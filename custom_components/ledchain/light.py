"""A light for each chain, segment and listed LED."""

from collections.abc import Mapping
from typing import Any, Self

from homeassistant.components.light import (
    ATTR_BRIGHTNESS,
    ATTR_COLOR_TEMP_KELVIN,
    ATTR_EFFECT,
    ATTR_FLASH,
    ATTR_RGB_COLOR,
    ATTR_RGBW_COLOR,
    ATTR_RGBWW_COLOR,
    ATTR_TRANSITION,
    EFFECT_OFF,
    FLASH_LONG,
    FLASH_SHORT,
    LightEntity,
)
from homeassistant.components.light.const import ColorMode, LightEntityFeature
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, State, callback
from homeassistant.helpers.dispatcher import async_dispatcher_connect
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback
from homeassistant.helpers.event import async_call_later

from .adaptive.watch import PictureWatch
from .batching.gestures import is_toggle
from .batching.restore import snapshot_in
from .batching.running_scene import SCENE_STARTING, async_scene_call
from .const import ATTR_SNAPSHOT
from .entity import LedchainEntity, async_keep_entities
from .ids import unique_id
from .link.bridge import Bridge, LedchainConfigEntry
from .link.payloads import ChainInfo, LightInfo
from .link.requests import Request, RequestQueue

PARALLEL_UPDATES = 0  # a limit would keep commands from meeting in one batch

FLASH_S = {FLASH_SHORT: 2, FLASH_LONG: 10}
BRIDGE_KELVIN = (1_000, 20_000)
SCENE_WAIT_S = 2

_ABILITIES = (
    "_attr_supported_color_modes",
    "_attr_supported_features",
    "_attr_effect_list",
    "_attr_min_color_temp_kelvin",
    "_attr_max_color_temp_kelvin",
)
# By colour mode: its attribute, and the bridge's names for the values in that.
_COLORS: dict[str, tuple[str, str]] = {
    ColorMode.RGB: (ATTR_RGB_COLOR, "rgb"),
    ColorMode.RGBW: (ATTR_RGBW_COLOR, "rgbw"),
    ColorMode.RGBWW: (ATTR_RGBWW_COLOR, "rgbcw"),
}


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data
    await async_keep_entities(
        bridge,
        Platform.LIGHT,
        async_add_entities,
        lambda chain: (LedchainLight(bridge, bridge.batcher, chain, light) for light in chain.lights.values()),
    )


class LedchainLight(LedchainEntity, LightEntity):
    _attr_min_color_temp_kelvin = 2000
    _attr_max_color_temp_kelvin = 6500
    _attr_supported_features = LightEntityFeature.TRANSITION | LightEntityFeature.FLASH
    _unrecorded_attributes = frozenset({ATTR_SNAPSHOT})

    def __init__(self, bridge: Bridge, batcher: RequestQueue, chain: ChainInfo, light: LightInfo) -> None:
        super().__init__(bridge, chain, "")
        self._batcher = batcher
        self._address = light.address
        self._watch = PictureWatch(self, bridge, light)
        self._is_led = light.kind == "led"
        self._toggling = False
        self._awaiting_scene: CALLBACK_TYPE | None = None  # cancels the wait
        self._news = f"light/{light.address}"
        self._attr_unique_id = unique_id(bridge.entry, light.address)
        self._attr_translation_key = light.kind
        if light.kind == "led":
            self._attr_entity_registry_visible_default = False  # or each would go to voice assistants and HomeKit
            self._attr_translation_placeholders = {"number": str(light.runs[0][0])}
        else:
            self._attr_name = light.name if light.kind == "segment" else None
        if chain.white_die:
            self._attr_min_color_temp_kelvin = min(self._attr_min_color_temp_kelvin, *chain.white_die)
            self._attr_max_color_temp_kelvin = max(self._attr_max_color_temp_kelvin, *chain.white_die)
        self._attr_color_mode = _color_mode(chain)
        self._attr_supported_color_modes = {self._attr_color_mode, ColorMode.COLOR_TEMP}
        if bridge.info.effects:
            self._attr_effect_list = [EFFECT_OFF, *bridge.info.effects]
            self._attr_supported_features |= LightEntityFeature.EFFECT

    async def async_added_to_hass(self) -> None:
        await super().async_added_to_hass()
        self._read_state()
        self.async_on_remove(self._watch.async_start())
        if not self._is_led:
            self.async_on_remove(async_dispatcher_connect(self.hass, SCENE_STARTING, self._on_scene))
            self.async_on_remove(self._stop_awaiting_scene)

    @callback
    def async_follow(self, fresh: Self) -> None:
        super().async_follow(fresh)
        if isinstance(name := getattr(fresh, "_attr_name", None), str):
            self.async_rename(name)
        if any(getattr(self, ability) != getattr(fresh, ability) for ability in _ABILITIES):
            for ability in (*_ABILITIES, "_attr_color_mode"):
                setattr(self, ability, getattr(fresh, ability))
            if self.is_live:
                self._on_news()

    @property
    def extra_state_attributes(self) -> dict[str, Any]:
        attributes: dict[str, Any] = {}
        if "snapshots" in self.bridge.info.features and (snapshot := self.bridge.snapshots.get(self._address)):
            attributes[ATTR_SNAPSHOT] = snapshot
        if self._awaiting_scene:
            foreign, channels = _COLORS[ColorMode.RGBW if self.chain.white_die else ColorMode.RGBWW]
            attributes[foreign] = (0,) * len(channels)
        return attributes

    async def async_toggle(self, **kwargs: Any) -> None:
        self._toggling = True
        try:
            await super().async_toggle(**kwargs)
        finally:
            self._toggling = False

    async def async_turn_on(self, **kwargs: Any) -> None:
        command: dict[str, Any] = {"state": "ON"}
        if ATTR_BRIGHTNESS in kwargs:
            command["brightness"] = kwargs[ATTR_BRIGHTNESS]
        if color := _color_in(kwargs, _color_mode(self.chain)):
            command["color"] = color
        elif ATTR_COLOR_TEMP_KELVIN in kwargs:
            command["color_temp"] = min(max(kwargs[ATTR_COLOR_TEMP_KELVIN], BRIDGE_KELVIN[0]), BRIDGE_KELVIN[1])
        if ATTR_EFFECT in kwargs:
            command["effect"] = self.bridge.known_effect(kwargs[ATTR_EFFECT])
        await self._async_send(command, kwargs)

    async def async_turn_off(self, **kwargs: Any) -> None:
        await self._async_send({"state": "OFF"}, kwargs)

    async def _async_send(self, command: dict[str, Any], kwargs: dict[str, Any]) -> None:
        if self._watch.is_announcement(self._context):
            return
        if ATTR_TRANSITION in kwargs:
            command["transition"] = kwargs[ATTR_TRANSITION]
        if ATTR_FLASH in kwargs:
            command["flash"] = FLASH_S[kwargs[ATTR_FLASH]]
        context_id = self._context.id if self._context else None
        scene = async_scene_call(self, self._context, command["state"].lower(), kwargs)
        if scene and "color" in command:
            command["color"] = self._color_beside_snapshot(scene.states[self.entity_id]) or command["color"]
        request = Request(
            address=self._address,
            command=command,
            context_id=context_id,
            scene=scene,
            toggles=self._toggling or is_toggle(self.hass, context_id),
        )
        self._toggling = False
        was_awaiting = self._awaiting_scene is not None
        self._stop_awaiting_scene()
        try:
            with self._watch.sending(request):
                await self._batcher.async_request(request)
        finally:
            if was_awaiting:
                self.async_write_ha_state()

    def _color_beside_snapshot(self, wanted: State) -> dict[str, int] | None:
        """As the scene holds it. If the chip has changed since, Home Assistant's conversion would cover the picture."""
        mode = wanted.attributes.get("color_mode")
        is_held = isinstance(mode, str) and mode in _COLORS and snapshot_in(self.bridge, wanted)
        return _color_in(wanted.attributes, str(mode)) if is_held else None

    @callback
    def _on_scene(self, states: Mapping[str, State]) -> None:
        """Keep Home Assistant from skipping this light, if it looks as the scene wants it but holds another picture.

        Until the scene's command comes, the light shows an attribute that Home Assistant compares and that it
        never has otherwise. Sending the snapshot from here would be simpler, but the scene's action would then
        neither wait for it, nor hear of a refusal, nor check the user's permissions.
        """
        wanted, shown = states.get(self.entity_id), self.hass.states.get(self.entity_id)
        snapshot = snapshot_in(self.bridge, wanted)
        if not (wanted and shown and snapshot) or snapshot == self.bridge.snapshots.get(self._address):
            return
        compared = (ATTR_BRIGHTNESS, ATTR_EFFECT, ATTR_RGB_COLOR, ATTR_RGBW_COLOR, ATTR_RGBWW_COLOR)
        if wanted.state == shown.state and all(wanted.attributes.get(k) == shown.attributes.get(k) for k in compared):
            self._stop_awaiting_scene()
            self._awaiting_scene = async_call_later(self.hass, SCENE_WAIT_S, self._give_up_on_scene)
            self.async_write_ha_state()

    @callback
    def _give_up_on_scene(self, _: object) -> None:
        self._stop_awaiting_scene()
        self.async_write_ha_state()

    @callback
    def _stop_awaiting_scene(self) -> None:
        if self._awaiting_scene:
            self._awaiting_scene()
            self._awaiting_scene = None

    @callback
    def _on_news(self) -> None:
        self._watch.async_check()
        self._read_state()
        super()._on_news()

    def _read_state(self) -> None:
        if (state := self.bridge.lights.get(self._address)) is None:
            return
        self._attr_is_on = state.state == "ON"
        self._attr_brightness = state.brightness
        self._attr_effect = state.effect
        self._attr_color_temp_kelvin = state.color_temp
        self._attr_color_mode = ColorMode.COLOR_TEMP if state.color_temp else _color_mode(self.chain)
        if color := state.color:
            self._attr_rgb_color = (color["r"], color["g"], color["b"])
            self._attr_rgbw_color = (*self._attr_rgb_color, color.get("w", 0))
            self._attr_rgbww_color = (*self._attr_rgb_color, color.get("c", 0), color.get("w", 0))


def _color_mode(chain: ChainInfo) -> ColorMode:
    return ColorMode.RGBWW if chain.white_die else ColorMode(chain.color_mode)


def _color_in(attributes: Mapping[str, Any], mode: str) -> dict[str, int] | None:
    """As the bridge takes it."""
    attribute, channels = _COLORS[mode]
    return dict(zip(channels, color, strict=False)) if (color := attributes.get(attribute)) else None
