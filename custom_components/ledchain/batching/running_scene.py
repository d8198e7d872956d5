"""Finds out which scene is running, and what it holds.

Home Assistant has no public way to ask. This module alone reads its internals, and only when a scene runs: if
they move, scenes fall back to the plain commands that Home Assistant sends.
"""

import logging
from collections.abc import Mapping
from typing import Any

from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.const import EVENT_CALL_SERVICE, EVENT_STATE_CHANGED, STATE_ON, Platform
from homeassistant.core import Context, Event, EventStateChangedData, HomeAssistant, State, callback
from homeassistant.helpers.dispatcher import async_dispatcher_send
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.json import json_dumps
from homeassistant.util.hass_dict import HassKey
from homeassistant.util.signal_type import SignalType

from ..const import DOMAIN
from ..link.requests import SceneCall

SCENE_STARTING: SignalType[Mapping[str, State]] = SignalType(f"{DOMAIN}_scene_starting")

_REMEMBERED_CALLS = 20
_LOGGER = logging.getLogger(f"custom_components.{DOMAIN}.scene_calls")  # the name in people's logger settings
_CALLS: HassKey[dict[str, SceneCall]] = HassKey(f"{DOMAIN}_scene_calls")


@callback
def async_watch_scenes(hass: HomeAssistant) -> None:
    calls = hass.data[_CALLS] = {}
    warned = False

    def start(call: SceneCall, scene: str | dict[str, Any]) -> None:
        nonlocal warned
        try:
            states = _states_of(hass, scene)
        except Exception as error:  # whatever a change in Home Assistant may cause
            if not warned:
                _LOGGER.warning("Scenes will not restore pictures, as this Home Assistant's cannot be read: %r", error)
            warned = True
            return
        call.states |= states
        async_dispatcher_send(hass, SCENE_STARTING, states)

    @callback
    def is_scene_call(data: Mapping[str, Any]) -> bool:
        return data["domain"] == Platform.SCENE and data["service"] in ("turn_on", "apply")

    @callback
    def on_call(event: Event) -> None:
        calls.pop(event.context.id, None)
        call = calls[event.context.id] = SceneCall()
        if len(calls) > _REMEMBERED_CALLS:
            del calls[next(iter(calls))]
        if event.data["service"] == "apply":
            start(call, event.data["service_data"]["entities"])

    @callback
    def is_activation(data: EventStateChangedData) -> bool:
        """A scene writes its state, with the caller's context, just before it acts."""
        return data["entity_id"].startswith("scene.") and None not in (data["old_state"], data["new_state"])

    @callback
    def on_activation(event: Event[EventStateChangedData]) -> None:
        if call := calls.get(event.context.id):
            start(call, event.data["entity_id"])

    hass.bus.async_listen(EVENT_CALL_SERVICE, on_call, event_filter=is_scene_call)
    hass.bus.async_listen(EVENT_STATE_CHANGED, on_activation, event_filter=is_activation)


@callback
def async_scene_call(entity: Entity, context: Context | None, state: str, data: Mapping[str, Any]) -> SceneCall | None:
    """The scene that gives the entity this command, if one does."""
    call = entity.hass.data[_CALLS].get(context.id if context else "")
    # The later steps of a script share the scene's context. So a command is the scene's only if it is the
    # first for this entity, and asks for what the scene holds.
    if call is None or entity.entity_id in call.commanded:
        return None
    call.commanded.add(entity.entity_id)
    wanted = call.states.get(entity.entity_id)
    if wanted is None or wanted.state != state:
        return None
    held = wanted.attributes if state == STATE_ON else {}
    same = held.get(ATTR_BRIGHTNESS) == data.get(ATTR_BRIGHTNESS) and all(
        json_dumps(held[key]) == json_dumps(data[key]) for key in data if held.get(key) is not None
    )
    return call if same else None


def _states_of(hass: HomeAssistant, scene: str | dict[str, Any]) -> dict[str, State]:
    """`scene` is an entity id, or the `entities` of `scene.apply`."""
    from homeassistant.components.homeassistant.scene import STATES_SCHEMA, HomeAssistantScene
    from homeassistant.components.scene import DATA_COMPONENT

    if not isinstance(scene, str):
        return dict(STATES_SCHEMA(scene))
    entity = hass.data[DATA_COMPONENT].get_entity(scene)
    return dict(entity.scene_config.states) if isinstance(entity, HomeAssistantScene) else {}
