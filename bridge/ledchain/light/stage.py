"""What commands need of whatever shows them. None of it may run an effect, or wait for a frame."""

from typing import NamedTuple, Protocol

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.layout.led_lists import Places, Selection
from ledchain.layout.sweep import Seconds
from ledchain.light.command import Command


class Underway(NamedTuple):
    """LEDs whose brightness is on its way. Those in a sweep do not count: halting it would tear the picture."""

    leds: Places
    brightness: Floats  # as it shows now
    left_s: float


class Restraint(NamedTuple):
    """How the current budget holds some LEDs down."""

    factor: float  # of their light, and of all the others'
    own_ma: float  # that they draw so
    others_ma: float  # that the other LEDs would draw with no budget
    room_ma: float

    def scale_for(self, share: float) -> float:
        """What to multiply their light by, so that they show this share of what they show now.

        It is more than `factor` where the others are still over the budget without them.
        """
        own_ma, scale = self.own_ma * share, self.factor * share
        if self.others_ma + own_ma > self.room_ma > own_ma:
            scale *= self.others_ma / (self.room_ma - own_ma)
        return min(scale, 1)


UNRESTRAINED = Restraint(1, 0, 0, 0)


class Limit(NamedTuple):
    """A `Restraint`, in the terms of a light's brightness."""

    restraint: Restraint
    gains: Floats  # by brightness

    def shown(self, brightness: int) -> int:
        """The brightness that looks, with no budget, as this one looks now."""
        factor = self.restraint.factor
        return self._nearest(self.gains[brightness] * factor) if factor < 1 else brightness

    def needed_for(self, brightness: int, shown: int) -> int:
        """What a light at this brightness must be given, for that one to show."""
        if self.restraint.factor >= 1:
            return shown
        gain = self.gains[brightness]
        return self._nearest(gain * self.restraint.scale_for(float(self.gains[shown] / (gain * self.restraint.factor))))

    def _nearest(self, gain: float) -> int:
        return max(int(np.abs(self.gains - gain).argmin()), 1)


NO_LIMIT = Limit(UNRESTRAINED, np.zeros(0))


class Stage(Protocol):
    def set_out(self, leds: Selection, transition_s: float, now_s: float, *, may_wait: bool = False) -> bool:
        """These LEDs are about to change. Says whether `restart_fades` must follow the change."""

    def restart_fades(
        self, gains: Selection, looks: Selection, transition_s: float, now_s: float, delays_s: Seconds | None = None
    ) -> None:
        """Of the LEDs that have set out: those whose brightness is to fade, and those whose look is.

        A sweep has `delays_s`, by the chain's LEDs.
        """

    def bring_forward(self, leds: Places, turns_s: Seconds) -> None:
        """None of these LEDs waits longer than this for its turn."""

    def dimming(self, leds: Selection, now_s: float) -> Underway | None: ...

    def limit(self, leds: Selection) -> Limit:
        """On these LEDs, once their fades have ended."""

    def flash(self, leds: Selection, command: Command, now_s: float) -> None: ...

    def end_live(self, now_s: float) -> None: ...

    def redraw(self) -> None:
        """The state, or the effects' code, has changed with no fade."""
