"""Changes of a chain's state, each with the fades of just the fields that it writes."""

from collections.abc import Callable
from enum import Enum, auto
from typing import NamedTuple, TypeVar

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.layout.led_lists import Selection
from ledchain.layout.sweep import Sweep
from ledchain.light.stage import Stage
from ledchain.light.state import LedState
from ledchain.light.turns import Turns

T = TypeVar("T")


class ChainSweep(Enum):
    """When a change that asks for no sweep takes the chain's own."""

    NEVER = auto()
    IF_IT_SWITCHES = auto()
    ALWAYS = auto()


class Pace(NamedTuple):
    """Where a field is None, the chain has the say."""

    transition_s: float | None
    sweep: Sweep | None
    chain_sweep: ChainSweep = ChainSweep.IF_IT_SWITCHES

    def takes_chain_sweep(self, *, switches: bool) -> bool:
        return switches if self.chain_sweep is ChainSweep.IF_IT_SWITCHES else self.chain_sweep is ChainSweep.ALWAYS


AT_ONCE = Pace(0, None, ChainSweep.NEVER)


class Changes:
    def __init__(self, state: LedState, stage: Stage) -> None:
        self.touched = np.zeros(state.spec.count, bool)
        self.turns = Turns(state.spec)
        self._state = state
        self._stage = stage
        self._unused = np.array(state.spec.unused, np.intp)
        self._keep_unused_dark()

    def take_touched(self) -> Mask:
        touched, self.touched = self.touched, np.zeros_like(self.touched)
        return touched

    def make(
        self,
        leds: Selection,
        write: Callable[[], T],
        pace: Pace,
        now_s: float,
        *,
        dims: bool = False,
        recolors: bool = False,
        whole: bool = False,
    ) -> T:
        """An LED that goes on or off fades as a `whole`. Any other fades only in what is written to it."""
        state, stage = self._state, self._stage
        length_s = state.spec.transition_s if pace.transition_s is None else pace.transition_s
        may_wait = bool(pace.sweep or pace.chain_sweep is not ChainSweep.NEVER) and self.turns.may_wait(pace.sweep)
        if not stage.set_out(leds, length_s, now_s, may_wait=may_wait):
            return self._write(leds, write)
        was_on, was_bright = state.on[leds].copy(), state.brightness[leds].copy()
        result = self._write(leds, write)
        places, on = state.places[leds], state.on[leds]
        switched, dimmed = on != was_on, dims or state.brightness[leds] != was_bright
        gains, looks = places[switched | whole | (on & dimmed)], places[switched | whole | (on & recolors)]

        delays_s = None
        if may_wait:
            # One picture that takes another's place switches nothing, whichever LEDs it lights.
            switches = bool(on.any() != was_on.any() if whole else switched.any())
            delays_s = self.turns.delays_s(places, pace.sweep, or_default=pace.takes_chain_sweep(switches=switches))
        if pace.sweep or delays_s is not None:
            meant = places[on | whole]
            stage.bring_forward(meant, now_s + (np.zeros(len(meant)) if delays_s is None else delays_s[meant]))
        stage.restart_fades(gains, looks, length_s, now_s, delays_s)
        return result

    def make_unseen(self, leds: Selection, write: Callable[[], T]) -> T:
        """For LEDs that are off, and stay so."""
        self._stage.redraw()
        return self._write(leds, write)

    def _write(self, leds: Selection, write: Callable[[], T]) -> T:
        result = write()
        self.touched[leds] = True
        self._keep_unused_dark()
        return result

    def _keep_unused_dark(self) -> None:
        """Or a light would report that it is on when nothing of it shows."""
        if self._unused.size:
            state, leds = self._state, self._unused
            state.on[leds] = state.remembered[leds] = False
            state.effect.number[leds] = state.was_lit[leds] = 0
