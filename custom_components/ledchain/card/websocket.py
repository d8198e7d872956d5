"""Answers the card over the websocket."""

from functools import partial
from typing import Any

import voluptuous as vol
from homeassistant.auth.permissions.const import POLICY_CONTROL, POLICY_READ
from homeassistant.components import websocket_api
from homeassistant.config_entries import ConfigEntryState
from homeassistant.core import HomeAssistant, callback
from homeassistant.exceptions import Unauthorized
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..ids import address_of
from ..link.bridge import Bridge
from .feed import CardFeed

_SUBSCRIBE_TO: dict[Any, Any] = {vol.Required("entity_id"): str}
_SUBSCRIBE = {**_SUBSCRIBE_TO, vol.Required("type"): "ledchain/subscribe"}
_WATCH = {**_SUBSCRIBE_TO, vol.Required("type"): "ledchain/watch", vol.Optional("previews", default=False): bool}
_COMMAND = {**_SUBSCRIBE_TO, vol.Required("type"): "ledchain/command", vol.Required("command"): dict}


@callback
def async_register_commands(hass: HomeAssistant) -> None:
    websocket_api.async_register_command(hass, _async_subscribe)
    websocket_api.async_register_command(hass, _async_watch)
    websocket_api.async_register_command(hass, _async_command)


@websocket_api.websocket_command(_SUBSCRIBE)
@websocket_api.async_response
async def _async_subscribe(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]
) -> None:
    if found := _find(hass, connection, msg, POLICY_READ):
        feed = CardFeed(*found, partial(connection.send_event, msg["id"]), msg["entity_id"])
        connection.subscriptions[msg["id"]] = feed.async_stop
        await feed.async_start(partial(connection.send_result, msg["id"]))


@websocket_api.websocket_command(_WATCH)
@websocket_api.async_response
async def _async_watch(hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]) -> None:
    """Keep the fast feed flowing for some seconds more."""
    if found := _find(hass, connection, msg, POLICY_READ):
        bridge, chain_id = found[0], found[1].partition("/")[0]
        if "feed" in bridge.info.features and bridge.available(chain_id):
            await bridge.async_send(f"chain/{chain_id}/watch/set", {"previews": msg["previews"]})
        connection.send_result(msg["id"])


@websocket_api.websocket_command(_COMMAND)
@websocket_api.async_response
async def _async_command(hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any]) -> None:
    """A command to a light, in the bridge's own words."""
    if found := _find(hass, connection, msg, POLICY_CONTROL):
        bridge, address = found
        command = msg["command"]
        if "leds" in command or command.get("state", "") is None:  # an older bridge would light the whole chain
            bridge.require("ranges")
        await bridge.async_ask([(f"light/{address}/set", command)])
        connection.send_result(msg["id"])


def _find(
    hass: HomeAssistant, connection: websocket_api.ActiveConnection, msg: dict[str, Any], permission: str
) -> tuple[Bridge, str] | None:
    """The entity's bridge and address. None if there are none, which the card has then been told."""
    if not connection.user.permissions.check_entity(msg["entity_id"], permission):
        raise Unauthorized(entity_id=msg["entity_id"])
    entity = er.async_get(hass).async_get(msg["entity_id"])
    entry = hass.config_entries.async_get_entry(entity.config_entry_id or "") if entity else None
    if entity is None or entry is None or entry.domain != DOMAIN:
        connection.send_error(msg["id"], websocket_api.ERR_NOT_FOUND, "This is not an entity of a ledchain chain")
    elif entry.state is not ConfigEntryState.LOADED:
        connection.send_error(msg["id"], "not_loaded", "The bridge is not set up")
    else:
        return entry.runtime_data, address_of(entity)
    return None
