"""Taking back what discovery announced, where the bridge now offers something else."""

import asyncio
from collections.abc import Awaitable, Callable

from ledchain.mqtt import discovery
from ledchain.mqtt.payloads import Json, dumps

UNLOAD_S = 1.0  # for Home Assistant to let go of entities that are about to come on another topic

Publish = Callable[[str, str, bool], Awaitable[None]]


async def retire(publish: Publish, old: dict[str, Json], devices: dict[str, Json]) -> set[str]:
    """Both are configs by topic. Gives the topics that it has published to."""
    steps, released = discovery.removals(old, devices), discovery.released(old, devices)
    for topic, step in steps.items():
        await publish(topic, dumps(step) if step else "", True)
    for topic in released:
        await publish(topic, dumps(discovery.RELEASE), False)
    if released:
        await asyncio.sleep(UNLOAD_S)
    for topic in released - devices.keys():
        await publish(topic, "", True)
    return {*steps, *released}
