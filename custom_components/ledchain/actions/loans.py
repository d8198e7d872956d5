"""The lights that `ledchain.sweep` has borrowed. An automation could not remember them through a restart.

A loan begins when a dark light is swept on. It ends when that is swept off again, or when anybody but Adaptive Lighting
switches or changes the light, which is theirs from then on.
"""

import asyncio
import logging
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import voluptuous as vol
from homeassistant.const import EVENT_CALL_SERVICE, EVENT_STATE_CHANGED, SERVICE_TURN_ON, Platform
from homeassistant.core import Event, HomeAssistant, ServiceCall, callback
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers import config_validation as cv
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.storage import Store

from ..const import DOMAIN
from ..ids import unique_id
from .loan import Lamp, Loan
from .sweep import LOOKS, command_of
from .targets import Message, Target, async_entities_reached, async_send_to_targets, light_behind

STORE_KEY = f"{DOMAIN}.loans"
STORE_VERSION = 1
ADAPTING_S = 2  # a change this soon after a call of Adaptive Lighting is its doing

_STORED_LOAN = {
    vol.Required("snapshot"): vol.Maybe(str),
    vol.Required("brightness"): cv.byte,
    vol.Required("asleep"): bool,
    vol.Required("lent_brightness"): vol.Maybe(cv.byte),
    vol.Required("digest"): vol.Maybe(str),
}
_STORED = vol.Schema({str: _STORED_LOAN})
_TARGET = vol.Schema(cv.ENTITY_SERVICE_FIELDS, extra=vol.REMOVE_EXTRA)
_SWITCHING_ON = ((Platform.LIGHT, SERVICE_TURN_ON), (DOMAIN, "sweep"))

_LOGGER = logging.getLogger(__name__)


class Loans:
    def __init__(self, hass: HomeAssistant, is_adaptation: Callable[[str], bool]) -> None:
        self._hass = hass
        self._is_adaptation = is_adaptation
        self._store: Store[dict[str, dict[str, Any]]] = Store(hass, STORE_VERSION, STORE_KEY)
        self._stored: dict[str, dict[str, Any]] = {}
        self._loans: dict[str, Loan] = {}  # by entity id, as are the next two
        self._adapted_s: dict[str, float] = {}
        self._sweeping: dict[str, Lamp] = {}
        self._lock = asyncio.Lock()
        hass.async_create_task(self._async_load())
        hass.bus.async_listen(EVENT_STATE_CHANGED, self._async_on_change, event_filter=self._is_borrowed)
        hass.bus.async_listen(EVENT_CALL_SERVICE, self._async_on_call, event_filter=self._may_take_over)

    async def async_sweep(self, call: ServiceCall, data: dict[str, Any]) -> None:
        if look := data.keys() & LOOKS:
            raise ServiceValidationError(
                translation_domain=DOMAIN,
                translation_key="borrowed_look",
                translation_placeholders={"field": look.pop()},
            )
        # An automation that restarts cancels its action, though the bridge may have the command already.
        await asyncio.shield(self._hass.async_create_task(self._async_sweep(call, data)))

    async def _async_sweep(self, call: ServiceCall, data: dict[str, Any]) -> None:
        async with self._lock:
            await self._async_review()
            is_answered = True
            try:
                await async_send_to_targets(call, partial(self._messages, data))
            except HomeAssistantError as error:
                is_answered = error.translation_key != "no_answer"
                raise
            finally:
                swept, self._sweeping = self._sweeping, {}
                for entity_id, lamp in swept.items() if is_answered else ():
                    if lamp.is_on:
                        self._loans[entity_id].digest = lamp.digest
                    else:
                        del self._loans[entity_id]
                self._save()

    def _messages(self, data: dict[str, Any], target: Target) -> list[Message]:
        command, registry, batch = command_of(data, target), er.async_get(self._hass), []
        for light in target.outermost_lights:
            lamp = Lamp(target.bridge, light)
            key = unique_id(target.bridge.entry, light.address)
            if (entity_id := registry.async_get_entity_id(Platform.LIGHT, DOMAIN, key)) is None:
                continue
            if command["state"] == "ON" and not lamp.is_on:
                self._loans[entity_id] = Loan(snapshot=lamp.snapshot, brightness=lamp.brightness, asleep=lamp.is_asleep)
            if loan := self._loans.get(entity_id):
                entry = loan.lighting(command) if command["state"] == "ON" else loan.darkening(lamp, command)
                batch.append({"light": light.address, **entry})
                self._sweeping[entity_id], loan.digest = lamp, None
        return [("batch/set", batch)] if batch else []

    @callback
    def _is_borrowed(self, data: Mapping[str, Any]) -> bool:
        return data["entity_id"] in self._loans

    async def _async_on_change(self, _: Event[Any]) -> None:
        async with self._lock:
            await self._async_review()

    async def _async_review(self) -> None:
        """End the loans of the lights that have been changed."""
        for entity_id, loan in list(self._loans.items()):
            if (lamp := self._lamp(entity_id)) is None or lamp.digest == loan.digest:
                continue
            if not await _async_has_reported(lamp):
                continue
            if lamp.is_on and loan.digest is None:  # the answer was lost, so this is the sweep's own doing
                continue
            is_adapted = self._hass.loop.time() < self._adapted_s.get(entity_id, 0) + ADAPTING_S
            if lamp.is_on and is_adapted:
                loan.snapshot, loan.digest = None, lamp.digest  # the newer white is to stay
            else:
                await self._async_hand_over(entity_id, lamp)
        self._save()

    @callback
    def _may_take_over(self, data: Mapping[str, Any]) -> bool:
        if not self._loans or (data["domain"], data["service"]) not in _SWITCHING_ON:
            return False
        return "flash" not in data["service_data"] and not cv.boolean(data["service_data"].get("borrow", False))

    async def _async_on_call(self, event: Event[Any]) -> None:
        """Switching a lit light on changes nothing in it, so only the call tells that somebody wants it on."""
        data = event.data["service_data"]
        # While a light comes on, adaptive/watch.py announces that with such a call.
        borrowed = self._loans.keys() - (self._sweeping.keys() if not self._is_adaptation(event.context.id) else ())
        call = ServiceCall(self._hass, event.data["domain"], event.data["service"], _TARGET(dict(data)))
        reached = list(filter(None, map(self._lamp, await async_entities_reached(call))))
        for entity_id in borrowed:
            if (lamp := self._lamp(entity_id)) is None or not any(map(lamp.meets, reached)):
                continue
            if self._is_adaptation(event.context.id):
                self._adapted_s[entity_id] = self._hass.loop.time()
                continue
            async with self._lock:
                if loan := self._loans.get(entity_id):
                    if any(key.startswith("brightness") or key in ("profile", "preset") for key in data):
                        loan.lent_brightness = None
                    await _async_has_reported(lamp)
                    await self._async_hand_over(entity_id, lamp)
                    self._save()

    async def _async_hand_over(self, entity_id: str, lamp: Lamp) -> None:
        try:
            await lamp.bridge.async_ask(self._loans[entity_id].handing_over(lamp))
        except HomeAssistantError as error:
            _LOGGER.warning("%s could not be given its own brightness back: %s", entity_id, error)
        del self._loans[entity_id]

    def _lamp(self, entity_id: str) -> Lamp | None:
        found = light_behind(self._hass, entity_id)
        return Lamp(*found) if found else None

    async def _async_load(self) -> None:
        async with self._lock:
            try:
                self._stored = _STORED(await self._store.async_load() or {})
            except (HomeAssistantError, NotImplementedError, vol.Invalid) as error:  # the second: a newer version
                _LOGGER.warning("Borrowed lights stay as they are, as %s cannot be read: %r", self._store.path, error)
            self._loans = {entity_id: Loan(**loan) for entity_id, loan in self._stored.items()}
            await self._async_review()

    def _save(self) -> None:
        if (loans := {entity_id: asdict(loan) for entity_id, loan in self._loans.items()}) != self._stored:
            self._stored = loans
            self._store.async_delay_save(lambda: loans)


async def _async_has_reported(lamp: Lamp) -> bool:
    """Wait for the whole of a change, which comes on several topics. False if the bridge has gone."""
    try:
        await lamp.bridge.async_ask([("ping/set", {})])
    except HomeAssistantError:
        return False
    return lamp.bridge.available(lamp.light.chain_id)
