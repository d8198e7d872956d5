"""Addressable LED chains, driven by a ledchain bridge over MQTT."""

from functools import partial

from homeassistant.components import mqtt
from homeassistant.const import Platform
from homeassistant.core import HomeAssistant
from homeassistant.exceptions import ConfigEntryNotReady
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers.device_registry import DeviceEntry
from homeassistant.helpers.typing import ConfigType

from .actions.forms import async_follow_forms, async_update_forms
from .actions.services import async_setup_services
from .adaptive.profile import is_adaptation
from .adaptive.watch import async_watch_coming_pictures
from .batching.batcher import Batcher
from .batching.gestures import async_watch_gestures
from .batching.running_scene import async_watch_scenes
from .blueprints import async_setup_blueprints
from .card import async_setup_card
from .const import DOMAIN
from .ids import chain_of_device
from .layout import async_follow_layout
from .link.bridge import Bridge, LedchainConfigEntry
from .link.issues import async_update_issues, async_update_setup_issues
from .moved import moved_module

PLATFORMS = [
    Platform.BINARY_SENSOR,
    Platform.BUTTON,
    Platform.LIGHT,
    Platform.NUMBER,
    Platform.SCENE,
    Platform.SELECT,
    Platform.SENSOR,
    Platform.SWITCH,
]
CONFIG_SCHEMA = cv.config_entry_only_config_schema(DOMAIN)

__getattr__ = moved_module


async def async_setup(hass: HomeAssistant, config: ConfigType) -> bool:
    async_setup_services(hass, is_adaptation)
    async_watch_scenes(hass)
    async_watch_gestures(hass)
    async_setup_blueprints(hass)
    async_watch_coming_pictures(hass)
    await async_setup_card(hass)
    return True


async def async_setup_entry(hass: HomeAssistant, entry: LedchainConfigEntry) -> bool:
    if not await mqtt.async_wait_for_mqtt_client(hass):
        raise ConfigEntryNotReady(translation_domain=DOMAIN, translation_key="mqtt_missing")
    entry.runtime_data = Bridge(hass, entry)
    entry.runtime_data.batcher = Batcher(entry.runtime_data)
    entry.async_on_unload(partial(async_update_setup_issues, hass, entry))
    await entry.runtime_data.async_start()
    async_follow_layout(hass, entry)
    await hass.config_entries.async_forward_entry_setups(entry, PLATFORMS)
    await async_update_forms(hass)
    async_follow_forms(hass, entry)
    return True


async def async_unload_entry(hass: HomeAssistant, entry: LedchainConfigEntry) -> bool:
    entry.runtime_data.async_tell("unloaded")
    async_update_issues(hass, entry)
    return await hass.config_entries.async_unload_platforms(entry, PLATFORMS)


async def async_remove_entry(hass: HomeAssistant, entry: LedchainConfigEntry) -> None:
    async_update_issues(hass, entry)
    async_update_setup_issues(hass, entry)


async def async_remove_config_entry_device(
    hass: HomeAssistant, entry: LedchainConfigEntry, device: DeviceEntry
) -> bool:
    """A chain that its bridge still offers would only come back."""
    bridge: Bridge | None = getattr(entry, "runtime_data", None)
    return not (bridge and bridge.online and chain_of_device(device) in bridge.info.chains)
