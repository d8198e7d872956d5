"""A chain as its output sees it: where pictures come from, and where readings go."""

from typing import Protocol

from ledchain.chips.frame import Frame
from ledchain.layout.spec import ChainSpec
from ledchain.light.state import LedState
from ledchain.output.reading import Reading
from ledchain.output.renderer import Picture


class Source(Protocol):
    spec: ChainSpec
    state: LedState
    reading: Reading
    frame: Frame | None

    def render(self, now_s: float) -> Picture: ...

    def needs_power(self, picture: Picture, now_s: float) -> bool: ...

    def render_ahead(self, then_s: float) -> Picture | None: ...

    def postpone(self, since_s: float, until_s: float) -> None: ...
