"""What every output offers, and how one is set up."""

from dataclasses import dataclass
from typing import Protocol

SIMULATED = "simulated"


@dataclass(frozen=True, kw_only=True)
class OutputSettings:
    device: str
    speed_hz: int
    color_order: str
    fps: float = 100
    refresh_s: float = 10


class Output(Protocol):
    """`open` and `write` raise OSError. `close` may be called at any time."""

    def open(self) -> None: ...

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...
