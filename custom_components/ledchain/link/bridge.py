"""One bridge, as its MQTT topics show it."""

import asyncio
import logging
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from homeassistant.components import mqtt
from homeassistant.config_entries import ConfigEntry
from homeassistant.core import CALLBACK_TYPE, HomeAssistant, callback
from homeassistant.exceptions import ConfigEntryNotReady, HomeAssistantError, ServiceValidationError
from homeassistant.helpers.dispatcher import async_dispatcher_connect, async_dispatcher_send
from homeassistant.helpers.json import json_dumps

from ..const import CONF_BASE_TOPIC, CONF_BRIDGE_ID, DOMAIN
from .fault_log import log_faults
from .issues import async_update_issues
from .payloads import (
    BridgeInfo,
    ChainState,
    LightState,
    MalformedError,
    Payload,
    ProtocolError,
    parse_overlays,
    parse_snapshot,
)
from .replies import Message, Replies
from .requests import RequestQueue
from .setup import SetupLink

INFO_TIMEOUT_S = 10

_LOGGER = logging.getLogger(f"custom_components.{DOMAIN}.bridge")  # the name in people's logger settings

type LedchainConfigEntry = ConfigEntry[Bridge]


class Bridge:
    """Listeners subscribe to a kind of news.

    There are `info`, `setup`, `layout` (the registries have caught up with those), `unloaded`, `light/<address>`,
    `chain/<chain id>`, `chain/<chain id>/overlays` and `available/<chain id>`.
    """

    info: BridgeInfo
    batcher: RequestQueue

    def __init__(self, hass: HomeAssistant, entry: LedchainConfigEntry) -> None:
        self.hass = hass
        self.entry = entry
        self.prefix = f"{entry.data[CONF_BASE_TOPIC]}/{entry.data[CONF_BRIDGE_ID]}/"
        self.online = False
        self.reachable = False  # online, and speaking our protocol
        self.lights: dict[str, LightState] = {}
        self.snapshots: dict[str, str] = {}
        self.chains: dict[str, ChainState] = {}
        self.overlays: dict[str, list[dict[str, Any]]] = {}  # by chain
        self._listening = True
        self._compatible = True
        self._available: dict[str, bool] = {}
        self._missed: set[str] = set()  # chains whose loss is in the log
        self._heard = asyncio.Event()
        self._replies = Replies(self)
        self.setup = SetupLink(self, self._replies)

    async def async_start(self) -> None:
        """Subscribe, and wait until the bridge has described itself."""
        self.entry.async_on_unload(self._stop_listening)
        self.entry.async_on_unload(mqtt.async_subscribe_connection_status(self.hass, self._on_connection))
        # Subscriptions reach the broker late, but in order. Nothing is available before `status` has been heard,
        # so no answer can be missed.
        for topic, handler in (
            ("reply", self._replies.on_reply),
            ("error", self._replies.on_error),
            ("light/+/snapshot", self._on_snapshot),
            ("light/+/+/snapshot", self._on_snapshot),
            ("chain/+/overlays", self._on_overlays),
            ("setup", self.setup.on_setup),
            ("status", self._on_status),
            ("chain/+/state", self._on_chain),
            ("light/+/state", self._on_light),
            ("light/+/+/state", self._on_light),
            ("info", self._on_info),
        ):
            self.entry.async_on_unload(await self.async_subscribe(topic, handler))
        try:
            async with asyncio.timeout(INFO_TIMEOUT_S):
                await self._heard.wait()
        except TimeoutError:
            raise ConfigEntryNotReady(
                translation_domain=DOMAIN, translation_key="no_info", translation_placeholders={"topic": self.prefix}
            ) from None
        if not self._compatible:
            raise ConfigEntryNotReady(translation_domain=DOMAIN, translation_key="protocol_mismatch")

    async def async_subscribe(self, topic: str, handler: Callable[[str, Payload], None]) -> CALLBACK_TYPE:
        """The handler gets the topic without prefix and last level, and may raise MalformedError."""
        # Home Assistant hands all who subscribe to a topic the payload as it decoded it for the first. People's
        # own MQTT triggers on these two expect text.
        encoding = "utf-8" if topic in ("reply", "error") else None
        return await mqtt.async_subscribe(
            self.hass, self.prefix + topic, partial(self._on_message, handler), encoding=encoding
        )

    @callback
    def async_listen(self, news: str, listener: Callable[[], Any]) -> CALLBACK_TYPE:
        return async_dispatcher_connect(self.hass, self._signal(news), listener)

    def available(self, chain_id: str) -> bool:
        return self._available.get(chain_id, False)

    async def async_ask(self, messages: Iterable[Message]) -> None:
        """Send commands, and return once the entities show their result."""
        await self._replies.async_ask(messages)

    def require(self, feature: str) -> None:
        if feature not in self.info.features:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="bridge_too_old",
                translation_placeholders={"name": self.entry.title},
            )

    async def async_send(self, topic: str, payload: object) -> None:
        try:
            await mqtt.async_publish(self.hass, self.prefix + topic, json_dumps(payload))
        except HomeAssistantError as error:
            raise HomeAssistantError(
                translation_domain=DOMAIN,
                translation_key="cannot_send",
                translation_placeholders={"name": self.entry.title, "error": str(error)},
            ) from error

    def known_effect(self, effect: str) -> str:
        """Checked here, as the bridge would refuse the whole batch for it."""
        effects = ["off", *self.info.effects]
        if (name := effect.strip().lower().replace(" ", "_")) not in effects:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="unknown_effect",
                translation_placeholders={"effect": effect, "effects": ", ".join(effects)},
            )
        return name

    def _signal(self, news: str) -> str:
        return f"{DOMAIN}/{self.entry.entry_id}/{news}"

    @callback
    def async_tell(self, news: str) -> None:
        async_dispatcher_send(self.hass, self._signal(news))

    @callback
    def _stop_listening(self) -> None:
        """Once the MQTT integration has been reloaded, unsubscribing no longer has any effect."""
        self._listening = False

    @callback
    def _on_message(self, handler: Callable[[str, Payload], None], message: mqtt.ReceiveMessage) -> None:
        if not self._listening:
            return
        try:
            handler(message.topic.removeprefix(self.prefix).rpartition("/")[0], message.payload)
        except MalformedError as error:
            _LOGGER.warning("Ignoring a malformed message on %s: %s", message.topic, error)

    @callback
    def _on_connection(self, connected: bool) -> None:
        if not connected:  # the retained status says how things stand once the broker is back
            self._on_status("", b"offline")

    def _on_status(self, _: str, payload: Payload) -> None:
        self.online = payload in (b"online", "online")
        self._update_availability()

    def _on_info(self, _: str, payload: Payload) -> None:
        if not payload:
            return
        try:
            self.info = BridgeInfo.parse(payload)
        except ProtocolError as error:
            self._compatible = False
            async_update_issues(self.hass, self.entry, error.protocol)
        else:
            self._compatible = True
            for chain_id, state in self.chains.items():
                self._keep_chain(chain_id, state)
                if self.chains[chain_id].faults != state.faults:
                    self.async_tell(f"chain/{chain_id}")
            async_update_issues(self.hass, self.entry, discovery=bool(self.info.discovery))
            self.setup.update_issues()
        self._heard.set()
        self._update_availability()
        self.async_tell("info")

    def _on_light(self, news: str, payload: Payload) -> None:
        if payload:
            self.lights[news.removeprefix("light/")] = LightState.parse(payload)
            self.async_tell(news)

    def _on_snapshot(self, news: str, payload: Payload) -> None:
        if payload:
            self.snapshots[news.removeprefix("light/")] = parse_snapshot(payload)
        else:
            self.snapshots.pop(news.removeprefix("light/"), None)
        self.async_tell(news)

    def _on_overlays(self, news: str, payload: Payload) -> None:
        self.overlays[news.removeprefix("chain/")] = parse_overlays(payload) if payload else []
        self.async_tell(f"{news}/overlays")

    def _on_chain(self, news: str, payload: Payload) -> None:
        if payload:
            self._keep_chain(news.removeprefix("chain/"), ChainState.parse(payload))
            self._update_availability()
            self.async_tell(news)

    def _keep_chain(self, chain_id: str, state: ChainState) -> None:
        chain = self.info.chains.get(chain_id) if hasattr(self, "info") else None
        before, self.chains[chain_id] = self.chains.get(chain_id), state.with_info(chain)
        log_faults(_LOGGER, f"{chain_id} of {self.entry.title}", before, self.chains[chain_id])

    def _update_availability(self) -> None:
        was_reachable, self.reachable = self.reachable, self.online and self._compatible
        for chain_id, state in self.chains.items():
            available = self.reachable and state.available
            if available == self.available(chain_id):
                if self.reachable != was_reachable:  # which decides whether a dead chain's faults show
                    self.async_tell(f"available/{chain_id}")
                continue
            self._available[chain_id] = available
            if not available:
                self._missed.add(chain_id)
                why = f": {state.fault!r}" if state.fault else ""
                _LOGGER.info("Chain %s of %s is unavailable%s", chain_id, self.entry.title, why)
            elif chain_id in self._missed:
                _LOGGER.info("Chain %s of %s is back", chain_id, self.entry.title)
            self.async_tell(f"available/{chain_id}")
