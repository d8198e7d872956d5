"""Turns the commands that Home Assistant makes of a scene into those that restore it exactly.

Home Assistant replays only brightness, colour and effect, so each command gets its light's snapshot added. It also
sends nothing to a light that already looks as the scene wants it. If the chain around that light does get a
command, the chain's colour would cover it. So the lights that a scene skipped are added to the batch, in the
state that they have.
"""

from collections.abc import Collection, Mapping
from typing import Any

from homeassistant.const import STATE_OFF, STATE_ON, Platform
from homeassistant.core import Context, State, callback
from homeassistant.helpers import entity_registry as er
from homeassistant.helpers.entity import Entity

from ..const import ATTR_SNAPSHOT, DOMAIN
from ..ids import address_of, unique_id
from ..link.bridge import Bridge
from .running_scene import async_scene_call
from .running_scene import async_watch_scenes as async_watch_scenes

type Command = dict[str, Any]  # an entry of a batch

MAX_SNAPSHOT_CHARS = 600_000  # a bridge takes 1 MiB in a message, and the LED lights need room too


@callback
def async_running_scene(light: Entity, context: Context | None, state: str, data: Mapping[str, Any]) -> frozenset[str]:
    """The entity ids of the scene that gives the light this command; none if it comes from elsewhere."""
    call = async_scene_call(light, context, state, data)
    return frozenset(call.states if call else ())


def scene_batches(bridge: Bridge, commands: list[Command], states: Mapping[str, State]) -> list[list[Command]]:
    """The batches that restore a scene, in order. Nearly always there is one."""
    lights = {address: light for chain in bridge.info.chains.values() for address, light in chain.lights.items()}
    held = {address: states[entity_id] for entity_id, address in _addresses(bridge, states).items()}
    switched = {state.entity_id for state in held.values() if state.state in (STATE_ON, STATE_OFF)}
    commands = [dict(command) for command in commands + skipped_lights(bridge, commands, switched)]
    _add_snapshots(bridge, commands, held)
    with_snapshot = (lights[command["light"]] for command in commands if "snapshot" in command)
    restored = {light: set(light.leds) for light in with_snapshot}

    beneath: list[Command] = []
    on_top: list[Command] = []
    for command in commands:
        if command.keys() & {"snapshot", "only_changes"} or (light := lights.get(command["light"])) is None:
            on_top.append(command)
            continue
        met = [other for other, leds in restored.items() if other.chain_id == light.chain_id and leds & {*light.leds}]
        if light.kind == "led" and met:
            command["only_changes"] = True
        elif bridge.info.chains[light.chain_id].keep_picture and command.keys() & {"color", "color_temp"}:
            command["fill"] = True  # with no snapshot, the colour stands for every LED of the light
        # A batch restores its snapshots first, so a wider light that has none would cover them.
        is_wider = any(light.rank < other.rank for other in met)
        (beneath if is_wider else on_top).append(command)
    return [batch for batch in (beneath, on_top) if batch]


def _add_snapshots(bridge: Bridge, commands: list[Command], held: Mapping[str, State]) -> None:
    for command in commands:
        if bridge.info.light(command["light"]) and (snapshot := snapshot_in(bridge, held.get(command["light"]))):
            command["snapshot"] = snapshot
    restoring = {command["light"]: command for command in commands if "snapshot" in command}
    if sum(len(str(command["snapshot"])) for command in restoring.values()) > MAX_SNAPSHOT_CHARS:
        for address, command in restoring.items():
            chain_id, _, part = address.partition("/")
            if part and chain_id in restoring:  # the chain's snapshot holds these LEDs too
                del command["snapshot"]
                command["only_changes"] = True


def snapshot_in(bridge: Bridge, state: State | None) -> Any:
    """What a scene holds as a light's snapshot, if the bridge takes one. The bridge judges whether it is whole."""
    usable = state and state.state in (STATE_ON, STATE_OFF) and "snapshots" in bridge.info.features
    return state.attributes.get(ATTR_SNAPSHOT) if state and usable else None


def holds_picture_of(bridge: Bridge, chain_id: str, states: Mapping[str, State]) -> bool:
    """Whether a scene has the chain's snapshot."""
    light = er.async_get(bridge.hass).async_get_entity_id(Platform.LIGHT, DOMAIN, unique_id(bridge.entry, chain_id))
    return bool(snapshot_in(bridge, states.get(light or "")))


def sleep_beside_snapshot(bridge: Bridge, chain_id: str, states: Mapping[str, State]) -> bool | None:
    """Whether a scene wants the chain asleep, if it holds both the chain's snapshot and its Sleep switch."""
    sleep_id = unique_id(bridge.entry, chain_id, "sleep")
    switch = states.get(er.async_get(bridge.hass).async_get_entity_id(Platform.SWITCH, DOMAIN, sleep_id) or "")
    if switch and switch.state in (STATE_ON, STATE_OFF) and holds_picture_of(bridge, chain_id, states):
        return switch.state == STATE_ON
    return None


def _addresses(bridge: Bridge, entity_ids: Collection[str]) -> dict[str, str]:
    """The addresses of this bridge's lights among the entities."""
    entities = er.async_entries_for_config_entry(er.async_get(bridge.hass), bridge.entry.entry_id)
    return {
        entity.entity_id: address_of(entity)
        for entity in entities
        if entity.domain == Platform.LIGHT and entity.entity_id in entity_ids
    }


def skipped_lights(bridge: Bridge, commands: list[dict[str, Any]], in_scene: Collection[str]) -> list[dict[str, Any]]:
    """Commands that keep the scene's other lights as they are, where a wider command would change them.

    A light is also named if a part of it is given its effect, which would otherwise run there by itself.
    """
    if not in_scene or not commands:
        return []
    members = set(_addresses(bridge, in_scene).values())
    commanded = {command["light"] for command in commands}
    fade = {"transition": commands[0]["transition"]} if "transition" in commands[0] else {}
    kept = []
    for chain in bridge.info.chains.values():
        written: set[int] = set()
        animated: dict[str, set[int]] = {}  # by effect: the LEDs that the commands give it
        for command in commands:
            if (light := chain.lights.get(command["light"])) and command.get("effect", "off") != "off":
                animated.setdefault(command["effect"], set()).update(light.leds)
        for light in sorted(chain.lights.values(), key=lambda light: light.rank):
            if light.address not in commanded:
                if light.address not in members or (state := bridge.lights.get(light.address)) is None:
                    continue
                if written.isdisjoint(light.leds) and animated.get(state.effect, set()).isdisjoint(light.leds):
                    continue
                kept.append({"light": light.address, **state.as_command(), **fade})
            written.update(light.leds)
    return kept
