"""What one card hears of its chain."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Any

from homeassistant.const import Platform
from homeassistant.core import CALLBACK_TYPE, Event, callback
from homeassistant.helpers import entity_registry as er

from ..const import DOMAIN
from ..ids import address_of, unique_id
from ..link.bridge import Bridge
from ..link.payloads import ChainInfo, LightInfo, Payload, parse_leds, parse_previews


class CardFeed:
    """Sends `layout`, `state`, `leds`, `lights` and `overlays`, each now and when it changes.

    `previews` come when the card has asked for them. `ended` asks the card to subscribe again.
    """

    def __init__(
        self, bridge: Bridge, address: str, send: Callable[[dict[str, Any]], None], entity_id: str = ""
    ) -> None:
        self._bridge = bridge
        self._address = address
        self._entity_id = entity_id
        self._chain_id = address.partition("/")[0]
        self._send = send
        self._entity_ids: dict[str, str | None] = {}  # by address, as the card knows them
        self._stopped = False
        self._subscriptions: list[CALLBACK_TYPE] = []
        self._light_subscriptions: list[CALLBACK_TYPE] = []

    async def async_start(self, confirm: Callable[[], None]) -> None:
        bridge, chain = self._bridge, f"chain/{self._chain_id}"
        self._subscriptions += [
            # These three are subscribed to only while a card is open.
            await bridge.async_subscribe(f"{chain}/leds", self._on_leds),
            await bridge.async_subscribe(f"{chain}/feed", self._on_leds),
            await bridge.async_subscribe(f"{chain}/previews", self._on_previews),
            bridge.async_listen("layout", self._send_layout),
            bridge.async_listen(chain, self._send_state),
            bridge.async_listen(f"available/{self._chain_id}", self._send_state),
            bridge.async_listen(f"{chain}/overlays", self._send_overlays),
            bridge.async_listen("unloaded", self._end),
            bridge.hass.bus.async_listen(er.EVENT_ENTITY_REGISTRY_UPDATED, self._on_registry),
        ]
        if self._stopped:  # the card has gone meanwhile
            self.async_stop()
            return
        confirm()
        self._send_layout()
        self._send_state()
        self._send_overlays()

    @callback
    def async_stop(self) -> None:
        self._stopped = True
        _end_all(self._subscriptions)
        _end_all(self._light_subscriptions)

    @callback
    def _end(self, *_: object) -> None:
        self.async_stop()
        self._send({"ended": True})

    def _on_leds(self, _: str, payload: Payload) -> None:
        if payload:
            self._send({"leds": parse_leds(payload)})

    def _on_previews(self, _: str, payload: Payload) -> None:
        self._send({"previews": parse_previews(payload)})

    @callback
    def _send_layout(self) -> None:
        bridge = self._bridge
        if entity := er.async_get(bridge.hass).async_get(self._entity_id):
            self._address = address_of(entity)  # a segment's new name may have changed it
        chain = bridge.info.chains.get(self._chain_id)
        has_lost_its_light = self._entity_id in self._entity_ids.values() and not bridge.info.light(self._address)
        if chain is None or has_lost_its_light:
            self._end()
            return
        layout = self._layout(chain)
        self._send({"layout": layout})
        self._entity_ids = {light["address"]: light["entity"] for light in layout["lights"]}
        _end_all(self._light_subscriptions)
        self._light_subscriptions = [
            bridge.async_listen(f"light/{address}", self._send_lights) for address in self._entity_ids
        ]
        self._send_lights()

    @callback
    def _on_registry(self, event: Event[er.EventEntityRegistryUpdatedData]) -> None:
        if "old_entity_id" in event.data and event.data.get("old_entity_id") in self._entity_ids.values():
            self._end()
        elif any(not known and self._entity_id_of(address) for address, known in self._entity_ids.items()):
            self._send_layout()  # a new segment's entity comes after the segment

    def _entity_id_of(self, address: str) -> str | None:
        registry = er.async_get(self._bridge.hass)
        return registry.async_get_entity_id(Platform.LIGHT, DOMAIN, unique_id(self._bridge.entry, address))

    @callback
    def _send_state(self) -> None:
        state = self._bridge.chains.get(self._chain_id)
        details = {**asdict(state), "power_w": state.power_w} if state else {}
        if not self._bridge.reachable:  # what it last said may be long over
            details |= {"fault": "", "faults": []}
        self._send({"state": details | {"available": self._bridge.available(self._chain_id)}})

    @callback
    def _send_lights(self) -> None:
        bridge = self._bridge
        if "ranges" in bridge.info.features and (chain := bridge.info.chains.get(self._chain_id)):
            states = {light.address: bridge.lights.get(light.address) for light in _wide_lights(chain)}
            self._send({"lights": {address: vars(state) for address, state in states.items() if state}})

    @callback
    def _send_overlays(self) -> None:
        if "overlays" in self._bridge.info.features:
            self._send({"overlays": self._bridge.overlays.get(self._chain_id, [])})

    def _layout(self, chain: ChainInfo) -> dict[str, Any]:
        info = self._bridge.info

        def described(light: LightInfo) -> dict[str, Any]:
            entity = self._entity_id_of(light.address)
            made = light.address in chain.made_segments
            return {"address": light.address, "name": light.name, "runs": light.runs, "entity": entity, "made": made}

        whole, *segments = lights = [described(light) for light in _wide_lights(chain)]
        return {
            "name": chain.name,
            "count": chain.count,
            "light": whole["entity"],
            "lights": lights,
            "own": described(chain.lights[self._address]) if self._address in chain.lights else whole,
            "segments": [{"name": segment["name"], "runs": segment["runs"]} for segment in segments],
            "keep_picture": chain.keep_picture,
            "unused": chain.unused,
            "features": info.features,
            "effects": info.effects,
            "palettes": info.palette_colors,
            "presets": chain.presets,
        }


def _wide_lights(chain: ChainInfo) -> list[LightInfo]:
    return [light for light in chain.lights.values() if light.kind != "led"]


def _end_all(subscriptions: list[CALLBACK_TYPE]) -> None:
    while subscriptions:
        subscriptions.pop()()
