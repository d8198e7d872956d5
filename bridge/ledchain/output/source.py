"""A chain as its output sees it: where pictures come from, and where readings go."""

from dataclasses import dataclass
from typing import Protocol

from ledchain.chips.frame import Frame
from ledchain.layout.spec import ChainSpec
from ledchain.light.state import LedState
from ledchain.output.renderer import Picture


@dataclass(frozen=True, kw_only=True, eq=False)
class Reading:
    """What the frame loop last saw on the wire."""

    available: bool = False
    leds_asleep: int = 0
    current_ma: float = 0
    limited: bool = False
    live: bool = False
    frame: Frame | None = None
    overlays: int = 0
    powered: bool = True
    fault: str = ""  # why it is not available


class Source(Protocol):
    spec: ChainSpec
    state: LedState
    reading: Reading
    frame: Frame | None

    def render(self, now_s: float) -> Picture: ...

    def needs_power(self, picture: Picture, now_s: float) -> bool: ...

    def render_ahead(self, then_s: float) -> Picture | None: ...

    def postpone(self, since_s: float, until_s: float) -> None: ...
