"""The diagnostics download. Boards' hosts are redacted; the broker's host and login are the MQTT integration's."""

import re
from dataclasses import asdict
from typing import Any

from homeassistant.components.diagnostics import REDACTED
from homeassistant.core import HomeAssistant

from .link.bridge import LedchainConfigEntry

# The bridge always writes a board as ddp://host, in a fault's text too.
_BOARD_HOST = re.compile(r"(?<=ddp://)(\[[^]]*\]|[^\s:/]+)")


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: LedchainConfigEntry) -> dict[str, Any]:
    bridge = entry.runtime_data
    return {
        "topics": bridge.prefix,
        "online": bridge.online,
        "info": _redacted(asdict(bridge.info)),
        "chains": {chain_id: _redacted(asdict(state)) for chain_id, state in bridge.chains.items()},
        "lights": {address: asdict(state) for address, state in bridge.lights.items()},
    }


def _redacted(value: Any) -> Any:
    match value:
        case str():
            return _BOARD_HOST.sub(REDACTED, value)
        case dict():
            return {key: _redacted(item) for key, item in value.items()}
        case list() | tuple():
            return [_redacted(item) for item in value]
    return value
