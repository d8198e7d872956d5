"""The diagnostics download. Boards' hosts are redacted; the broker's host and login are the MQTT integration's."""

import re
from dataclasses import asdict
from typing import Any

from homeassistant.components.diagnostics import REDACTED
from homeassistant.core import HomeAssistant

from .link.bridge import LedchainConfigEntry

# The bridge writes a board as ddp://host, in a fault's text too. A made chain has it as it was typed.
_BOARD_HOST = re.compile(r"(ddp:/+)(\[[^]]*\]|[^\s:/]+)", re.IGNORECASE)


async def async_get_config_entry_diagnostics(hass: HomeAssistant, entry: LedchainConfigEntry) -> dict[str, Any]:
    bridge = entry.runtime_data
    return {
        "topics": bridge.prefix,
        "online": bridge.online,
        "info": _redacted(asdict(bridge.info)),
        "setup": _redacted(asdict(setup)) if (setup := bridge.setup.current) else None,
        "chains": {chain_id: _redacted(asdict(state)) for chain_id, state in bridge.chains.items()},
        "lights": {address: asdict(state) for address, state in bridge.lights.items()},
    }


def _redacted(value: Any) -> Any:
    match value:
        case str():
            return _BOARD_HOST.sub(rf"\1{REDACTED}", value)
        case dict():
            return {
                key: REDACTED if key == "host" and isinstance(item, str) else _redacted(item)
                for key, item in value.items()
            }
        case list() | tuple():
            return [_redacted(item) for item in value]
    return value
