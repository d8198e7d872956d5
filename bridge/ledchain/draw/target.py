"""The light that a chain's state asks for, once every fade has ended."""

from ledchain.color.lightness import Floats
from ledchain.draw.look import Look
from ledchain.draw.shading import Shading
from ledchain.light.state import LedState


class Target:
    """It holds copies, so the state may change while it is drawn."""

    def __init__(self, state: LedState, dimmer: Shading) -> None:
        self.on, self.brightness = state.on.copy(), state.brightness.copy()
        self.gain = dimmer.gain(self.brightness) * self.on
        self._look = Look(dimmer, dimmer.linear(state.color), state.effect)

    @property
    def moves(self) -> bool:
        return self._look.moves

    def light(self, now_s: float) -> Floats:
        return self._look.at(now_s) * self.gain

    def look(self, now_s: float) -> Floats:
        """The light of each LED if it were on at full brightness. Not to be written to."""
        return self._look.at(now_s)
