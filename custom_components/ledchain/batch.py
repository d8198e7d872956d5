"""Gathers the light commands that Home Assistant issues together, so that they land in one frame."""

import asyncio
from typing import Any

from .bridge import Bridge
from .scenes import skipped_lights

# A scene, an area or a group reaches its lights within a few turns of the event loop, nested groups included.
QUIET_TURNS = 10
MAX_TURNS = 200


class Batcher:
    def __init__(self, bridge: Bridge) -> None:
        self._bridge = bridge
        self._commands: list[dict[str, Any]] = []
        self._scenes: set[frozenset[str]] = set()
        self._sending: asyncio.Task[None] | None = None

    async def async_send(self, address: str, command: dict[str, Any], scene: frozenset[str]) -> None:
        """`scene` has the entity ids of the scene that gives this command, if one does."""
        self._commands.append({"light": address, **command})
        self._scenes.add(scene)
        if self._sending is None:
            self._sending = self._bridge.hass.async_create_task(self._async_flush(), eager_start=False)
        await asyncio.shield(self._sending)

    async def _async_flush(self) -> None:
        quiet = 0
        for _ in range(MAX_TURNS):
            count = len(self._commands)
            await asyncio.sleep(0)
            quiet = quiet + 1 if len(self._commands) == count else 0
            if quiet == QUIET_TURNS:
                break
        commands, in_scene = self._commands, frozenset[str]().union(*self._scenes)
        self._commands, self._scenes, self._sending = [], set(), None
        commands += skipped_lights(self._bridge, commands, in_scene)
        if len(commands) > 1:
            await self._bridge.async_send("batch/set", commands)
        else:
            await self._bridge.async_send(f"light/{commands[0].pop('light')}/set", commands[0])
