"""Announcing the chains to Home Assistant's built-in MQTT integration. All of it follows from `info`."""

import hashlib
import re
import zlib

from ledchain.mqtt.payloads import Json, dumps
from ledchain.mqtt.publisher import packet_bytes
from ledchain.mqtt.topics import Topics

# Makes Home Assistant unload a topic's entities but keep their ids, names and areas for another topic.
RELEASE = {"migrate_discovery": True}
_LIMIT_KEY = "discovery_bytes"


def within(topics: Topics, info: Json, before: Json, limit_bytes: int | None) -> Json:
    """The info, with the size that its devices are split to if any is too large.

    An earlier size stays while the broker takes it, so that entities do not move between topics for nothing.
    """
    limits = [limit for limit in (limit_bytes, before.get(_LIMIT_KEY)) if isinstance(limit, int) and limit > 0]
    if limits and any(
        packet_bytes(topic, dumps(config)) > min(limits) for topic, config in configs(topics, info).items()
    ):
        return info | {_LIMIT_KEY: min(limits)}
    return info


def configs(topics: Topics, info: Json) -> dict[str, Json]:
    """The configs of a device for each chain, by topic. Empty if discovery is off, or the info is not a bridge's."""
    found: dict[str, Json] = {}
    try:
        if not (prefix := info.get("discovery")):
            return {}
        for chain in info["chains"]:
            stem = f"{prefix}/device/{_device_id(topics, chain)}"
            found |= _parts(stem, _device(topics, info, chain), info.get(_LIMIT_KEY))
    except (KeyError, TypeError, ValueError):
        return {}
    return {topic: config for topic, config in found.items() if topic.isprintable() and not re.search("[+#]", topic)}


def removals(old: dict[str, Json], new: dict[str, Json]) -> dict[str, Json | None]:
    """What to publish before the new configs, so that devices and entities that are gone get removed."""
    staying = _homes(new)
    steps: dict[str, Json | None] = {}
    for topic, config in old.items():
        parts = config["components"]
        # Home Assistant keeps a component that is merely left out. It removes one that has only its platform.
        gone = {key: {"platform": part["platform"]} for key, part in parts.items() if part["unique_id"] not in staying}
        if len(gone) == len(parts) and topic not in new:
            steps[topic] = None
        elif gone:
            steps[topic] = config | {"components": parts | gone}
    return steps


def released(old: dict[str, Json], new: dict[str, Json]) -> set[str]:
    """The old topics that lose an entity to another topic."""
    homes = _homes(new)
    return {topic for unique_id, topic in _homes(old).items() if homes.get(unique_id, topic) != topic}


def _homes(devices: dict[str, Json]) -> dict[str, str]:
    return {part["unique_id"]: topic for topic, config in devices.items() for part in config["components"].values()}


def _parts(stem: str, device: Json, limit_bytes: int | None) -> dict[str, Json]:
    """One device over as many topics as it needs. Home Assistant joins them by their identifiers."""
    if not limit_bytes or packet_bytes(f"{stem}/config", dumps(device)) <= limit_bytes:
        return {f"{stem}/config": device}
    room = limit_bytes - packet_bytes(f"{stem}-99999/config", dumps(device | {"components": {}}))
    groups: list[Json] = [{}]
    used = 0
    # The switch first, so that it stays on the device's own topic.
    for key, part in ({"sleep": None} | device["components"]).items():
        size = len(dumps({key: part}))
        if groups[-1] and used + size > room:
            groups.append({})
            used = 0
        groups[-1][key] = part
        used += size
    names = [stem, *(f"{stem}-{number}" for number in range(2, len(groups) + 1))]
    return {f"{name}/config": device | {"components": group} for name, group in zip(names, groups, strict=True)}


def _device_id(topics: Topics, chain: Json) -> str:
    # The checksum tells apart bridges under different base topics, and ids that would run together.
    return f"ledchain_{topics.bridge_id}_{chain['id']}_{zlib.crc32(topics.prefix.encode()):08x}"


def _device(topics: Topics, info: Json, chain: Json) -> Json:
    device_id, state_topic = _device_id(topics, chain), topics.chain(chain["id"], "state")
    components = {
        "light_" + light["address"].partition("/")[2]: _light(topics, info, chain, light) for light in chain["lights"]
    }
    for name in chain.get("presets", []):
        key = dict(chain.get("preset_keys", {})).get(name, name)
        components[f"preset_{hashlib.sha256(dumps(key).encode()).hexdigest()[:16]}"] = {
            "platform": "scene",
            "name": name,
            "entity_category": "config",  # or turning on an area would recall every preset in turn
            "command_topic": topics.light(chain["id"], "set"),
            "payload_on": dumps({"preset": name}),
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
        "device": {"identifiers": [device_id], "name": chain["name"], "model": _model(chain)},
        "origin": {"name": "ledchain", "sw_version": info["version"]},
        "availability": [
            {"topic": topics.status},
            {"topic": state_topic, "value_template": "{{ 'online' if value_json.available else 'offline' }}"},
        ],
        "availability_mode": "all",
        "components": {key: part | {"unique_id": f"{device_id}_{key}"} for key, part in components.items()},
    }


def _model(chain: Json) -> str:
    """Each of its parts once. The info that an older bridge left on the broker lists no outputs."""
    return " + ".join(dict.fromkeys(output["part"] for output in chain.get("outputs") or [chain]))


def _light(topics: Topics, info: Json, chain: Json, light: Json) -> Json:
    return {
        "platform": "light",
        "schema": "json",
        "name": None if light["kind"] == "chain" else light["name"],
        "command_topic": topics.light(light["address"], "set"),
        "state_topic": topics.light(light["address"], "state"),
        **_colors(chain),
        **({"visible_by_default": False} if light["kind"] == "led" else {}),  # out of voice assistants and HomeKit
        "brightness": True,  # or RGB would come scaled by it
        "color_temp_kelvin": True,
        "effect": True,
        "effect_list": ["off", *info["effects"]],
    }


def _colors(chain: Json) -> Json:
    if "white_die" not in chain:
        return {"supported_color_modes": [chain["color_mode"], "color_temp"]}
    warm, cold = chain["white_die"]
    return {
        "supported_color_modes": ["rgbww", "color_temp"],
        "min_kelvin": min(warm, 2000),
        "max_kelvin": max(cold, 6500),
    }
