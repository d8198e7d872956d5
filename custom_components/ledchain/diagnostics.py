"""The diagnostics download. The integration holds no secret: the broker's login is the MQTT integration's."""

from dataclasses import asdict
from typing import Any

from homeassistant.core import HomeAssistant

from .link.bridge import LedchainConfigEntry


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: LedchainConfigEntry) -> dict[str, Any]:
    bridge = entry.runtime_data
    return {
        "topics": bridge.prefix,
        "online": bridge.online,
        "info": asdict(bridge.info),
        "chains": {chain_id: asdict(state) for chain_id, state in bridge.chains.items()},
        "lights": {address: asdict(state) for address, state in bridge.lights.items()},
    }
