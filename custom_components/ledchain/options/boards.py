"""The WLED boards that Home Assistant knows."""

from typing import NamedTuple

from homeassistant.const import CONF_HOST
from homeassistant.core import HomeAssistant

SCHEME = "ddp://"


class Board(NamedTuple):
    name: str
    host: str
    leds: int | None  # known only while its own integration runs

    @property
    def label(self) -> str:
        return f"{self.name} (WLED, {self.host})"


def known_boards(hass: HomeAssistant) -> dict[str, Board]:
    """By their `device`."""
    boards = {}
    for entry in hass.config_entries.async_entries("wled", include_ignore=False):
        if host := entry.data.get(CONF_HOST):
            try:  # another integration's insides, which may change
                leds = int(entry.runtime_data.data.info.leds.count)
            except (AttributeError, TypeError):
                leds = None
            host = _without_port(host)
            boards[SCHEME + host] = Board(entry.title, host, leds)
    return boards


def device_at(address: str) -> str:
    """What is no bare address is left for the bridge to explain."""
    address = address.strip()
    return address if ":/" in address else SCHEME + _bracketed(address)


def _without_port(host: str) -> str:
    """The port of its web server is not that of DDP."""
    host = _bracketed(host)
    return host.partition("]")[0] + "]" if host.startswith("[") else host.partition(":")[0]


def _bracketed(host: str) -> str:
    return f"[{host}]" if host.count(":") > 1 and "[" not in host else host
