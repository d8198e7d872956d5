"""Announcing the chains to Home Assistant's built-in MQTT integration. All of it follows from `info`."""

import re
import zlib

from ledchain.mqtt.payloads import Json
from ledchain.mqtt.topics import Topics


def configs(topics: Topics, info: Json) -> dict[str, Json]:
    """A device's config for each chain, by topic. Empty if discovery is off, or the info is not a bridge's."""
    try:
        if not (prefix := info.get("discovery")):
            return {}
        found = {
            f"{prefix}/device/{_device_id(topics, chain)}/config": _device(topics, info, chain)
            for chain in info["chains"]
        }
    except (KeyError, TypeError):
        return {}
    return {topic: config for topic, config in found.items() if topic.isprintable() and not re.search("[+#]", topic)}


def removals(old: dict[str, Json], new: dict[str, Json]) -> dict[str, Json | None]:
    """What to publish before the new configs, so that devices and entities that are gone get removed."""
    steps: dict[str, Json | None] = dict.fromkeys(old.keys() - new.keys())
    for topic in old.keys() & new.keys():
        before, after = old[topic]["components"], new[topic]["components"]
        # Home Assistant keeps a component that is merely left out. It removes one that has only its platform.
        if gone := {key: {"platform": before[key]["platform"]} for key in before.keys() - after.keys()}:
            steps[topic] = new[topic] | {"components": after | gone}
    return steps


def _device_id(topics: Topics, chain: Json) -> str:
    # The checksum tells apart bridges under different base topics, and ids that would run together.
    return f"ledchain_{topics.bridge_id}_{chain['id']}_{zlib.crc32(topics.prefix.encode()):08x}"


def _device(topics: Topics, info: Json, chain: Json) -> Json:
    device_id, state_topic = _device_id(topics, chain), topics.chain(chain["id"], "state")
    components = {
        "light_" + light["address"].partition("/")[2]: _light(topics, info, chain, light) for light in chain["lights"]
    }
    components["sleep"] = {
        "platform": "switch",
        "name": "Sleep",
        "icon": "mdi:sleep",
        "entity_category": "config",
        "command_topic": topics.chain(chain["id"], "sleep/set"),
        "state_topic": state_topic,
        "value_template": "{{ 'ON' if value_json.sleeping else 'OFF' }}",
    }
    return {
        "device": {"identifiers": [device_id], "name": chain["name"], "model": chain["part"]},
        "origin": {"name": "ledchain", "sw_version": info["version"]},
        "availability": [
            {"topic": topics.status},
            {"topic": state_topic, "value_template": "{{ 'online' if value_json.available else 'offline' }}"},
        ],
        "availability_mode": "all",
        "components": {key: part | {"unique_id": f"{device_id}_{key}"} for key, part in components.items()},
    }


def _light(topics: Topics, info: Json, chain: Json, light: Json) -> Json:
    return {
        "platform": "light",
        "schema": "json",
        "name": None if light["kind"] == "chain" else light["name"],
        "command_topic": topics.light(light["address"], "set"),
        "state_topic": topics.light(light["address"], "state"),
        "supported_color_modes": [chain["color_mode"], "color_temp"],
        "brightness": True,  # or RGB would come scaled by it
        "color_temp_kelvin": True,
        "effect": True,
        "effect_list": ["off", *info["effects"]],
    }
