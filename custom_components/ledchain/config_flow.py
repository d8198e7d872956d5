"""Adding a bridge: discovered, or looked for under a base topic."""

import asyncio
import contextlib
from typing import Any

import voluptuous as vol
from homeassistant.components import mqtt
from homeassistant.config_entries import SOURCE_RECONFIGURE, ConfigEntry, ConfigFlow, ConfigFlowResult
from homeassistant.core import HomeAssistant, callback
from homeassistant.helpers.selector import SelectOptionDict, SelectSelector, SelectSelectorConfig
from homeassistant.helpers.service_info.mqtt import MqttServiceInfo

from . import markdown
from .const import CONF_BASE_TOPIC, CONF_BRIDGE_ID, DEFAULT_BASE_TOPIC, DOMAIN
from .link.payloads import BridgeInfo, MalformedError, Payload, ProtocolError
from .options.flow import LedchainOptionsFlow
from .options.form import schema_of

SEARCH_S = 5
SETTLE_S = 0.5  # retained messages come together, so the rest follow the first at once

type Found = dict[str, BridgeInfo | None]  # by bridge id; None where the protocol is not ours


class LedchainConfigFlow(ConfigFlow, domain=DOMAIN):
    VERSION = 1

    _base_topic = DEFAULT_BASE_TOPIC
    _found: Found

    @staticmethod
    @callback
    def async_get_options_flow(config_entry: ConfigEntry) -> LedchainOptionsFlow:
        return LedchainOptionsFlow()

    async def async_step_mqtt(self, discovery_info: MqttServiceInfo) -> ConfigFlowResult:
        self._base_topic = discovery_info.topic.rsplit("/", 2)[0]
        self._found = _read(discovery_info.topic, discovery_info.payload)
        if not self._found:
            return self.async_abort(reason="not_a_bridge")
        [(bridge_id, info)] = self._found.items()
        await self.async_set_unique_id(f"{self._base_topic}/{bridge_id}")
        self._abort_if_unique_id_configured()
        self.context["title_placeholders"] = {"name": info.name if info else bridge_id}
        return await self.async_step_confirm()

    async def async_step_confirm(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        [(bridge_id, info)] = self._found.items()
        if user_input is not None:
            return await self._async_finish(bridge_id)
        self._set_confirm_only()
        return self.async_show_form(
            step_id="confirm", description_placeholders={"name": markdown.text(info.name if info else bridge_id)}
        )

    async def async_step_user(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        return await self._async_ask_topic("user", user_input)

    async def async_step_reconfigure(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        self._base_topic = self._get_reconfigure_entry().data[CONF_BASE_TOPIC]
        return await self._async_ask_topic("reconfigure", user_input)

    async def async_step_pick(self, user_input: dict[str, Any] | None = None) -> ConfigFlowResult:
        if user_input is not None:
            return await self._async_finish(user_input[CONF_BRIDGE_ID])
        options = [
            SelectOptionDict(value=bridge_id, label=f"{info.name} ({bridge_id})" if info else bridge_id)
            for bridge_id, info in sorted(self._found.items())
        ]
        taken = self._async_current_ids(include_ignore=False)
        if self.source == SOURCE_RECONFIGURE:
            taken -= {self._get_reconfigure_entry().unique_id}
        free = [bridge_id for bridge_id in sorted(self._found) if f"{self._base_topic}/{bridge_id}" not in taken]
        field = vol.Required(CONF_BRIDGE_ID, default=free[0] if free else options[0]["value"])
        schema = schema_of({field: SelectSelector(SelectSelectorConfig(options=options))})
        return self.async_show_form(step_id="pick", data_schema=schema)

    async def _async_ask_topic(self, step_id: str, user_input: dict[str, Any] | None) -> ConfigFlowResult:
        if not await mqtt.async_wait_for_mqtt_client(self.hass):
            return self.async_abort(reason="mqtt_missing")
        errors = {}
        if user_input is not None:
            self._base_topic = user_input[CONF_BASE_TOPIC].strip().strip("/")
            try:
                mqtt.valid_publish_topic(self._base_topic)
            except vol.Invalid:
                errors[CONF_BASE_TOPIC] = "invalid_topic"
            else:
                self._found = await _async_search(self.hass, self._base_topic)
                if self._found:
                    return await self.async_step_pick()
                errors["base"] = "no_bridge" if mqtt.is_connected(self.hass) else "no_broker"
        schema = schema_of({vol.Required(CONF_BASE_TOPIC, default=self._base_topic): str})
        return self.async_show_form(step_id=step_id, data_schema=schema, errors=errors)

    async def _async_finish(self, bridge_id: str) -> ConfigFlowResult:
        if (info := self._found[bridge_id]) is None:
            return self.async_abort(reason="protocol_mismatch")
        data = {CONF_BASE_TOPIC: self._base_topic, CONF_BRIDGE_ID: bridge_id}
        await self.async_set_unique_id(f"{self._base_topic}/{bridge_id}", raise_on_progress=False)
        entry = self._get_reconfigure_entry() if self.source == SOURCE_RECONFIGURE else None
        if entry is None or entry.unique_id != self.unique_id:
            self._abort_if_unique_id_configured()
        if entry is None:
            return self.async_create_entry(title=info.name, data=data, description=None if info.chains else "no_chain")
        for flow in self._async_in_progress(match_context={"unique_id": self.unique_id}):
            self.hass.config_entries.flow.async_abort(flow["flow_id"])  # its card under Discovered
        return self.async_update_reload_and_abort(entry, unique_id=self.unique_id, data=data)


def _read(topic: str, payload: Payload) -> Found:
    bridge_id = topic.split("/")[-2]
    try:
        return {bridge_id: BridgeInfo.parse(payload)}
    except ProtocolError:
        return {bridge_id: None}
    except MalformedError:
        return {}


async def _async_search(hass: HomeAssistant, base_topic: str) -> Found:
    found: Found = {}
    first = asyncio.Event()

    @callback
    def on_info(message: mqtt.ReceiveMessage) -> None:
        found.update(_read(message.topic, message.payload))
        if found:
            first.set()

    unsubscribe = await mqtt.async_subscribe(hass, f"{base_topic}/+/info", on_info, encoding=None)
    try:
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(SEARCH_S):
                await first.wait()
            await asyncio.sleep(SETTLE_S)
    finally:
        unsubscribe()
    return found
