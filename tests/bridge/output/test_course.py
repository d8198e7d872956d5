import numpy as np
import pytest

from ledchain.output.budget import estimate_ma
from tests.support.rig import Rig


def light(chain):
    return chain.leds.light().sum(axis=1)


@pytest.mark.parametrize("transition", [0, 0.5])
@pytest.mark.parametrize("idle", [None, 60])
def test_under_a_budget_a_step_that_is_lit_stays_as_it_is(transition, idle):
    chain = Rig(count=30, max_current_ma=200, fps=20)
    if idle:
        chain.send("desk", leds="0, 29", brightness=idle)
    frames = [light(chain)]
    chain.send("desk", brightness=255, sweep=3, transition=transition)
    frames += [light(chain), *(frame.sum(axis=1) for frame in chain.run(1.5))]
    chain.send("desk", brightness=255, sweep=3, transition=transition, sweep_from="end")
    frames += [frame.sum(axis=1) for frame in chain.run(3)]
    lit = frames[-1]
    assert estimate_ma(chain.leds.chip, chain.chain.frame) > 190
    assert (np.diff(frames, axis=0) > -0.02 * lit).all()
    chain.send("desk", state="OFF", sweep=3, transition=transition)
    chain.run(2.5)
    assert np.allclose(light(chain)[27:], lit[27:], rtol=0.02)
