"""Serves the dashboard card."""

from pathlib import Path

from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import StaticPathConfig
from homeassistant.core import HomeAssistant
from homeassistant.loader import async_get_integration

from ..const import DOMAIN
from .websocket import async_register_commands


async def async_setup_card(hass: HomeAssistant) -> None:
    async_register_commands(hass)
    if "frontend" in hass.config.components:
        # With the version in the path, an update reaches every module past the browser's cache.
        url = f"/{DOMAIN}/{(await async_get_integration(hass, DOMAIN)).version}"
        await hass.http.async_register_static_paths(
            [StaticPathConfig(url, str(Path(__file__).parents[1] / "frontend"))]
        )
        add_extra_js_url(hass, f"{url}/loader.js")
