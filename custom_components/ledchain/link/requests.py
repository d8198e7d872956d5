"""What Home Assistant asks of a bridge's lights, before it is batched."""

from dataclasses import dataclass, field
from typing import Any, Protocol

from homeassistant.core import State


@dataclass(eq=False)
class SceneCall:
    """One call of `scene.apply` or `scene.turn_on`, which may name several scenes."""

    states: dict[str, State] = field(default_factory=dict)
    commanded: set[str] = field(default_factory=set)


@dataclass(frozen=True, kw_only=True, eq=False)
class Request:
    """What Home Assistant asks of one light."""

    address: str
    command: dict[str, Any]
    context_id: str | None = None
    scene: SceneCall | None = None
    toggles: bool = False

    @property
    def entry(self) -> dict[str, Any]:
        return {"light": self.address, **self.command}


class RequestQueue(Protocol):
    """Where a bridge's requests wait for their batch. Both calls return once the bridge has answered it."""

    async def async_request(self, request: Request) -> None: ...

    async def async_join(self, scene: SceneCall | None) -> None: ...
