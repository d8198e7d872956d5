"""What every output offers, and how one is set up."""

from dataclasses import dataclass
from typing import Protocol

SIMULATED = "simulated"


@dataclass(frozen=True, kw_only=True)
class SupplySettings:
    gpio: int
    active_low: bool = False
    settle_s: float = 0.3
    linger_s: float = 10
    chip: str | None = None  # a path, or SIMULATED; None is the Pi's own

    @property
    def line(self) -> tuple[str | None, int]:
        return self.chip, self.gpio


@dataclass(frozen=True, kw_only=True)
class OutputSettings:
    device: str
    speed_hz: int
    color_order: str
    fps: float = 100
    refresh_s: float = 10
    supply: SupplySettings | None = None


class Output(Protocol):
    """`open` and `write` raise OSError. `close` may be called at any time."""

    def open(self) -> None: ...

    def write(self, data: bytes) -> None: ...

    def close(self) -> None: ...
