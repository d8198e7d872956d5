"""One action on a device, an area or a group reaches a chain and every light inside it. The widest speaks for them."""

from collections import deque
from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import ATTR_BRIGHTNESS_STEP, ATTR_BRIGHTNESS_STEP_PCT
from homeassistant.const import EVENT_CALL_SERVICE, SERVICE_TOGGLE, Platform
from homeassistant.core import Event, HomeAssistant, callback
from homeassistant.util.hass_dict import HassKey

from ..const import DOMAIN
from ..link.bridge import Bridge
from ..link.requests import Request

_REMEMBERED_CONTEXTS = 20
_TOGGLE_CONTEXTS: HassKey[deque[str]] = HassKey(f"{DOMAIN}_toggle_contexts")
_STEP_CONTEXTS: HassKey[deque[str]] = HassKey(f"{DOMAIN}_step_contexts")


@callback
def async_watch_gestures(hass: HomeAssistant) -> None:
    """A light gets a brightness step as a plain brightness, so only the action's event tells them apart.

    The same goes for a toggle in Home Assistant 2025.4, which does not call `async_toggle`.
    """
    steps = hass.data[_STEP_CONTEXTS] = deque(maxlen=_REMEMBERED_CONTEXTS)
    toggles = hass.data[_TOGGLE_CONTEXTS] = deque(maxlen=_REMEMBERED_CONTEXTS)

    @callback
    def is_light_call(data: Mapping[str, Any]) -> bool:
        return bool(data["domain"] == Platform.LIGHT)

    @callback
    def remember(event: Event) -> None:
        if event.data["service_data"].keys() & {ATTR_BRIGHTNESS_STEP, ATTR_BRIGHTNESS_STEP_PCT}:
            steps.append(event.context.id)
        if event.context.id in toggles:  # a script's later steps share the context
            toggles.remove(event.context.id)
        if event.data["service"] == SERVICE_TOGGLE:
            toggles.append(event.context.id)

    hass.bus.async_listen(EVENT_CALL_SERVICE, remember, event_filter=is_light_call)


def is_toggle(hass: HomeAssistant, context_id: str | None) -> bool:
    return context_id in hass.data[_TOGGLE_CONTEXTS]


def without_covered(bridge: Bridge, requests: list[Request]) -> list[Request]:
    """Leave out each request that a wider light's request from the same action stands for."""
    known = [(request, light) for request in requests if (light := bridge.info.light(request.address))]
    wide = [(request, light, set(light.leds)) for request, light in known if light.kind != "led"]
    covered = {
        request
        for request, light in known
        if any(
            outer.chain_id == light.chain_id
            and outer.rank < light.rank
            and leds.issuperset(light.leds)
            and _stands_for(bridge, outer.chain_id, wider, request)
            for wider, outer, leds in wide
        )
    }
    return [request for request in requests if request not in covered]


def _stands_for(bridge: Bridge, chain_id: str, wider: Request, narrower: Request) -> bool:
    if wider.context_id != narrower.context_id:
        return False
    if wider.toggles:
        return True
    if not bridge.info.chains[chain_id].keep_picture:
        return False
    if wider.context_id in bridge.hass.data[_STEP_CONTEXTS]:
        stepped = {"state": None, "brightness": None}
        return wider.command | stepped == narrower.command | stepped
    return wider.command == narrower.command
