"""Gathers the light commands that Home Assistant issues together, so that they land in one frame."""

import asyncio
from typing import Any

from homeassistant.core import State

from ..link.bridge import Bridge
from ..link.replies import BATCH_TOPIC, Message
from ..link.requests import Request, SceneCall
from .gestures import without_covered
from .restore import Command, scene_batches, sleep_beside_snapshot

# A scene, an area or a group reaches its lights within a few turns of the event loop, nested groups included.
QUIET_TURNS = 10
MAX_TURNS = 200


class Batcher:
    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self._requests: list[Request] = []
        self._scenes: dict[SceneCall, None] = {}  # an ordered set
        self._sending: asyncio.Task[None] | None = None

    async def async_send(self, address: str, command: dict[str, Any], scene: frozenset[str]) -> None:
        """`scene` has the entity ids of lights that are to stay as they are, though this command covers them."""
        states = {state.entity_id: state for state in map(self._bridge.hass.states.get, scene) if state}
        await self.async_request(Request(address=address, command=command, scene=SceneCall(states) if scene else None))

    async def async_request(self, request: Request) -> None:
        self._requests.append(request)
        await self.async_join(request.scene)

    async def async_join(self, scene: SceneCall | None) -> None:
        """Return once the bridge has answered the batch that is being gathered, and the scene is through."""
        if scene:
            self._scenes[scene] = None
        if self._sending is None:
            self._sending = self._bridge.hass.async_create_task(self._async_flush(), eager_start=False)
        await asyncio.shield(self._sending)

    async def _async_flush(self) -> None:
        await self._async_gather()
        requests, scenes = self._requests, self._scenes
        self._requests, self._scenes, self._sending = [], {}, None
        states = {entity_id: state for scene in scenes for entity_id, state in scene.states.items()}
        of_scenes = [request.entry for request in requests if request.scene]
        others = [request for request in requests if not request.scene]
        *beneath, on_top = scene_batches(self._bridge, of_scenes, states) if of_scenes else [[]]
        on_top += [request.entry for request in without_covered(self._bridge, others)]
        await self._bridge.async_ask(_message(batch) for batch in (*beneath, on_top) if batch)
        if states:
            await self._async_settle_sleep(states)

    async def _async_gather(self) -> None:
        quiet = 0
        for _ in range(MAX_TURNS):
            count = len(self._requests)
            await asyncio.sleep(0)
            quiet = quiet + 1 if len(self._requests) == count else 0
            if quiet == QUIET_TURNS:
                break

    async def _async_settle_sleep(self, states: dict[str, State]) -> None:
        """A snapshot has restored sleep with its memory. The scene's Sleep switch acts only if it says otherwise."""
        messages = []
        for chain_id, chain in self._bridge.chains.items():
            wanted = sleep_beside_snapshot(self._bridge, chain_id, states)
            if wanted not in (None, chain.sleeping) and self._bridge.available(chain_id):
                messages.append((f"chain/{chain_id}/sleep/set", {"state": "ON" if wanted else "OFF"}))
        await self._bridge.async_ask(messages)


def _message(batch: list[Command]) -> Message:
    if len(batch) > 1:
        return BATCH_TOPIC, batch
    return f"light/{batch[0].pop('light')}/set", batch[0]
