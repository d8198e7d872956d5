"""What the layers have in common."""

from typing import NamedTuple, Protocol

from ledchain.chips.frame import Mask
from ledchain.color.lightness import Floats


class Drawn(NamedTuple):
    light: Floats
    awake: Mask | None  # the LEDs that the layer needs, even if their state is off
    changes_at_s: float  # when it is next worth drawing, if no command comes


class Layer(Protocol):
    """A layer as it stood at one moment. Nobody changes it."""

    @property
    def until_s(self) -> float:
        """From then on it has nothing to show, and is not asked."""

    def draw(self, light: Floats, now_s: float) -> Drawn:
        """The light with this layer over it. Neither the light given nor the one returned is written to."""
