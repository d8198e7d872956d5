"""Makes scenes right that hold a chain together with its own segments and LEDs.

Home Assistant sends nothing to a light that already looks as a scene wants it. If the chain around that light
does get a command, the chain's colour would cover it. So the lights that a scene skipped are added to the
batch, in the state that they have.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

from homeassistant.components import scene
from homeassistant.components.homeassistant.scene import STATES_SCHEMA, HomeAssistantScene
from homeassistant.components.light import ATTR_BRIGHTNESS
from homeassistant.const import EVENT_CALL_SERVICE, STATE_ON, Platform
from homeassistant.core import Context, Event, HomeAssistant, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import Entity
from homeassistant.helpers.json import json_dumps
from homeassistant.util.hass_dict import HassKey

from .bridge import Bridge
from .const import DOMAIN
from .messages import KINDS
from .registry import address_of

_REMEMBERED_CALLS = 20


@dataclass
class _SceneCall:
    event: Event
    wanted: dict[str, State] | None = None
    members: frozenset[str] = frozenset()


_CALLS: HassKey[dict[str, _SceneCall]] = HassKey(f"{DOMAIN}_scene_calls")


@callback
def async_watch_scenes(hass: HomeAssistant) -> None:
    calls = hass.data[_CALLS] = {}

    @callback
    def starts_a_scene(data: Mapping[str, Any]) -> bool:
        return data["domain"] == Platform.SCENE and data["service"] in ("turn_on", "apply")

    @callback
    def remember(event: Event) -> None:
        calls.pop(event.context.id, None)
        calls[event.context.id] = _SceneCall(event)
        if len(calls) > _REMEMBERED_CALLS:
            del calls[next(iter(calls))]

    hass.bus.async_listen(EVENT_CALL_SERVICE, remember, event_filter=starts_a_scene)


@callback
def async_running_scene(light: Entity, context: Context | None, state: str, data: Mapping[str, Any]) -> frozenset[str]:
    """The entity ids of the scene that gives the light this command; none if it comes from elsewhere."""
    if (call := light.hass.data[_CALLS].get(context.id if context else "")) is None:
        return frozenset()
    if call.wanted is None:
        call.wanted = _wanted_states(light.hass, call.event)
        call.members = frozenset(call.wanted)
    # The later steps of a script share the scene's context. So a command is the scene's only if it is the
    # first for this light, and asks for what the scene holds.
    wanted = call.wanted.pop(light.entity_id, None)
    if wanted is None or wanted.state != state:
        return frozenset()
    held = wanted.attributes if state == STATE_ON else {}
    same = held.get(ATTR_BRIGHTNESS) == data.get(ATTR_BRIGHTNESS) and all(
        json_dumps(held[key]) == json_dumps(data[key]) for key in data if held.get(key) is not None
    )
    return call.members if same else frozenset()


def _wanted_states(hass: HomeAssistant, event: Event) -> dict[str, State]:
    if event.data["service"] == "apply":
        return dict(STATES_SCHEMA(event.data["service_data"]["entities"]))
    wanted: dict[str, State] = {}
    for entity in hass.data[scene.DATA_COMPONENT].entities:
        # A scene writes its state, with the caller's context, just before it acts.
        state = hass.states.get(entity.entity_id)
        called = state and state.context.id == event.context.id and state.last_updated >= event.time_fired
        if called and isinstance(entity, HomeAssistantScene):
            wanted |= entity.scene_config.states
    return wanted


def skipped_lights(bridge: Bridge, commands: list[dict[str, Any]], in_scene: Collection[str]) -> list[dict[str, Any]]:
    """Commands that keep the scene's other lights as they are, where a wider command would change them.

    A light is also named if a part of it is given its effect, which would otherwise run there by itself.
    """
    if not in_scene:
        return []
    entities = er.async_entries_for_config_entry(er.async_get(bridge.hass), bridge.entry.entry_id)
    members = {
        address_of(entity) for entity in entities if entity.domain == Platform.LIGHT and entity.entity_id in in_scene
    }
    commanded = {command["light"] for command in commands}
    fade = {"transition": commands[0]["transition"]} if "transition" in commands[0] else {}
    kept = []
    for chain in bridge.info.chains.values():
        written: set[int] = set()
        animated: dict[str, set[int]] = {}  # by effect: the LEDs that the commands give it
        for command in commands:
            if (light := chain.lights.get(command["light"])) and command.get("effect", "off") != "off":
                animated.setdefault(command["effect"], set()).update(light.leds)
        for light in sorted(chain.lights.values(), key=lambda light: (-len(light.leds), KINDS.index(light.kind))):
            if light.address not in commanded:
                if light.address not in members or (state := bridge.lights.get(light.address)) is None:
                    continue
                if written.isdisjoint(light.leds) and animated.get(state.effect, set()).isdisjoint(light.leds):
                    continue
                kept.append({"light": light.address, **state.as_command(), **fade})
            written.update(light.leds)
    return kept
