"""Serves the dashboard card, and feeds it over the websocket."""

from pathlib import Path
from typing import Any

import voluptuous as vol
from homeassistant.auth.permissions.const import POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.components.frontend import add_extra_js_url
from homeassistant.components.http import StaticPathConfig
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.event import async_track_entity_registry_updated_event
from homeassistant.loader import async_get_integration

from .bridge import Bridge
from .const import DOMAIN
from .messages import Payload, parse_leds
from .registry import address_of, unique_id

_SUBSCRIBE: dict[Any, Any] = {vol.Required("type"): "ledchain/subscribe", vol.Required("entity_id"): str}


async def async_setup_card(hass: HomeAssistant) -> None:
    websocket_api.async_register_command(hass, _async_subscribe)
    if "frontend" in hass.config.components:
        # With the version in the path, an update reaches every module past the browser's cache.
        url = f"/{DOMAIN}/{(await async_get_integration(hass, DOMAIN)).version}"
        await hass.http.async_register_static_paths([StaticPathConfig(url, str(Path(__file__).with_name("frontend")))])
        add_extra_js_url(hass, f"{url}/loader.js")


@websocket_api.websocket_command(_SUBSCRIBE)
@websocket_api.async_response
async def _async_subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    """Send a chain's `layout`, `state` and `leds`, each now and when it changes. `ended` asks to subscribe again."""
    if not connection.user.permissions.check_entity(msg["entity_id"], POLICY_READ):
        raise Unauthorized(entity_id=msg["entity_id"])
    entity = er.async_get(hass).async_get(msg["entity_id"])
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "") if entity else None
    if entity is None or entry is None or entry.domain != DOMAIN:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "This is not an entity of a ledchain chain")
        return
    if entry.state is not ConfigEntryState.LOADED:
        connection.send_error(msg["id"], "not_loaded", "The bridge is not set up")
        return
    bridge: Bridge = entry.runtime_data
    chain_id = address_of(entity).partition("/")[0]

    def send(**news: object) -> None:
        connection.send_event(msg["id"], news)

    @callback
    def send_layout() -> None:
        if layout := _layout(bridge, chain_id):
            send(layout=layout)
        else:
            end()

    @callback
    def send_state() -> None:
        state = bridge.chains.get(chain_id)
        details = {**vars(state), "power_w": state.power_w} if state else {}
        send(state=details | {"available": bridge.available(chain_id)})

    def send_leds(_: str, payload: Payload) -> None:
        if payload:
            send(leds=parse_leds(payload))

    @callback
    def unsubscribe() -> None:
        while subscriptions:
            subscriptions.pop()()

    @callback
    def end(*_: object) -> None:
        unsubscribe()
        send(ended=True)

    # The LEDs' topic is subscribed to only while a card looks at it.
    subscriptions: list[CALLBACK_TYPE] = [
        await bridge.async_subscribe(f"chain/{chain_id}/leds", send_leds),
        bridge.async_listen("layout", send_layout),
        bridge.async_listen(f"chain/{chain_id}", send_state),
        bridge.async_listen(f"available/{chain_id}", send_state),
        bridge.async_listen("unloaded", end),
        async_track_entity_registry_updated_event(hass, _light_of(bridge, chain_id) or (), end),
    ]
    connection.subscriptions[msg["id"]] = unsubscribe
    connection.send_result(msg["id"])
    send_layout()
    send_state()


def _light_of(bridge: Bridge, chain_id: str) -> str | None:
    return er.async_get(bridge.hass).async_get_entity_id(Platform.LIGHT, DOMAIN, unique_id(bridge.entry, chain_id))


def _layout(bridge: Bridge, chain_id: str) -> dict[str, Any] | None:
    if (chain := bridge.info.chains.get(chain_id)) is None:
        return None
    return {
        "name": chain.name,
        "count": chain.count,
        "light": _light_of(bridge, chain_id),
        "effects": bridge.info.effects,
        "segments": [
            {"name": light.name, "runs": light.runs} for light in chain.lights.values() if light.kind == "segment"
        ],
    }
