"""An effect's clock waits while none of its LEDs can show it.

Nothing counts the waiting: each command first moves the beginning of every such effect on by the time since the last.
"""

import numpy as np

from ledchain.light.chain_leds import ChainLeds


def catch_up(state: ChainLeds, now_s: float) -> float:
    """Call this before the LEDs change. Gives the time at which an effect that starts now begins."""
    if (waited_s := now_s - state.clock_s) <= 0:
        return state.clock_s
    state.clock_s, effect, memory = now_s, state.effect, state.remembered_effect
    if not (np.count_nonzero(state.was_effect) or np.count_nonzero(memory.number)):
        return now_s
    for began_s, dark in ((effect.began_s, (state.was_effect > 0) & ~state.on), (memory.began_s, memory.number > 0)):
        if dark.any():
            # A dark LED stays in step with any lit one that began with it.
            lit_s = effect.began_s[effect.number > 0]
            dark[dark] = ~np.isin(began_s[dark], lit_s[np.diff(lit_s, prepend=np.nan) != 0])
            began_s[dark] += waited_s
    return now_s


def hold_all(state: ChainLeds, until_s: float) -> None:
    """Nothing has shown since the last command, and nothing will until then."""
    if (waited_s := until_s - state.clock_s) > 0:
        state.clock_s = until_s
        state.effect.began_s += waited_s
        state.remembered_effect.began_s += waited_s
