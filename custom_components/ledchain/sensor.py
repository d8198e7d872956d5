"""Sensors for a chain's sleeping LEDs, its overlays, and its estimated current and power."""

import logging
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from homeassistant.components.sensor import SensorEntity, SensorEntityDescription
from homeassistant.components.sensor.const import SensorDeviceClass, SensorStateClass
from homeassistant.const import EntityCategory, Platform, UnitOfElectricCurrent, UnitOfPower
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.debounce import Debouncer
from homeassistant.helpers.entity_platform import AddConfigEntryEntitiesCallback

from .entity import LedchainEntity, async_keep_entities
from .link.bridge import Bridge, LedchainConfigEntry
from .link.payloads import ChainInfo, ChainState

PARALLEL_UPDATES = 0

UPDATE_INTERVAL_S = 10  # at most: the recorder stores every change

_LOGGER = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class LedchainSensorDescription(SensorEntityDescription):
    value: Callable[[ChainState], float]
    exists: Callable[[ChainInfo], bool] = lambda chain: True


SENSORS = (
    LedchainSensorDescription(
        key="leds_asleep",
        translation_key="leds_asleep",
        state_class=SensorStateClass.MEASUREMENT,
        entity_category=EntityCategory.DIAGNOSTIC,
        value=lambda state: state.leds_asleep,
        exists=lambda chain: chain.sleeps,
    ),
    LedchainSensorDescription(
        key="current",
        translation_key="current",
        device_class=SensorDeviceClass.CURRENT,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfElectricCurrent.MILLIAMPERE,
        suggested_display_precision=1,
        entity_category=EntityCategory.DIAGNOSTIC,
        value=lambda state: state.current_ma,
    ),
    LedchainSensorDescription(
        key="power",
        translation_key="power",
        device_class=SensorDeviceClass.POWER,
        state_class=SensorStateClass.MEASUREMENT,
        native_unit_of_measurement=UnitOfPower.WATT,
        suggested_display_precision=2,
        value=lambda state: state.power_w,
    ),
)


async def async_setup_entry(
    hass: HomeAssistant, entry: LedchainConfigEntry, async_add_entities: AddConfigEntryEntitiesCallback
) -> None:
    bridge = entry.runtime_data

    def sensors_of(chain: ChainInfo) -> Iterator[LedchainEntity]:
        yield from (LedchainSensor(bridge, chain, sensor) for sensor in SENSORS if sensor.exists(chain))
        if "overlays" in bridge.info.features:
            yield OverlayCount(bridge, chain)

    await async_keep_entities(bridge, Platform.SENSOR, async_add_entities, sensors_of)


class OverlayCount(LedchainEntity, SensorEntity):
    _attr_translation_key = "overlays"

    def __init__(self, bridge: Bridge, chain: ChainInfo) -> None:
        super().__init__(bridge, chain, "overlays")
        self._news = f"chain/{chain.id}/overlays"

    @property
    def native_value(self) -> int:
        return len(self.extra_state_attributes["ids"])

    @property
    def extra_state_attributes(self) -> dict[str, list[str]]:
        return {"ids": sorted(overlay["id"] for overlay in self.bridge.overlays.get(self.chain.id, []))}


class LedchainSensor(LedchainEntity, SensorEntity):
    entity_description: LedchainSensorDescription

    def __init__(self, bridge: Bridge, chain: ChainInfo, description: LedchainSensorDescription) -> None:
        super().__init__(bridge, chain, description.key)
        self.entity_description = description
        self._throttle = Debouncer(
            bridge.hass, _LOGGER, cooldown=UPDATE_INTERVAL_S, immediate=True, function=self.async_write_ha_state
        )

    @property
    def native_value(self) -> float:
        return self.entity_description.value(self.chain_state)

    async def async_will_remove_from_hass(self) -> None:
        self._throttle.async_cancel()  # not a shutdown: an entity with a new id is added again

    @callback
    def _on_news(self) -> None:
        self._throttle.async_schedule_call()
