"""An effect's clock waits while none of its LEDs can show it."""

import numpy as np
import pytest

from ledchain.output.gpio import SimulatedLine
from ledchain.output.relay import Relay
from ledchain.storage import state_format
from tests.support.rig import HALVES, Rig


def rig(**keys):
    return Rig(count=30, segments=HALVES, keep_picture=True, fps=20, **keys)


def wiped_after(seconds):
    chain = rig()
    chain.send("desk", effect="wipe")
    chain.run(seconds)
    return pytest.approx(len(chain.lit()), abs=1)


@pytest.mark.parametrize("topic", ["light/desk/set", "chain/desk/sleep/set"])
def test_an_effect_goes_on_from_where_it_went_dark(topic):
    chain = rig()
    chain.send("desk", effect="wipe")
    chain.run(1)
    chain.publish(topic, "TOGGLE")
    chain.run(2)
    chain.send("desk", brightness=200, state=None)
    chain.run(1.5)
    chain.publish(topic, "TOGGLE")
    assert len(chain.lit()) == wiped_after(1)


@pytest.mark.parametrize("restarts", [False, True])
def test_an_effect_that_was_given_in_the_dark_begins_at_the_on(restarts):
    chain = rig()
    chain.send("desk", effect="wipe", state=None)
    if restarts:
        chain = rig(state=state_format.state_from(state_format.record_of(chain.chain.state), chain.chain.spec))
    chain.run(2)
    chain.send("desk", "ON")
    chain.run(0.5)
    assert len(chain.lit()) == wiped_after(0.5)


def test_a_part_that_was_dark_comes_back_in_step_with_the_rest():
    chain = rig()
    chain.send("desk", effect="breathe")
    chain.send("desk/left", "OFF")
    chain.run(2)
    chain.send("desk/left", "ON")
    assert np.ptp(chain.run(1), axis=1).max() == 0


def test_an_effect_waits_for_the_supply():
    chain = rig(supply={"gpio": 17, "settle": 2}, relay=Relay(SimulatedLine()))
    chain.send("desk", effect="wipe")
    chain.run(1)
    chain.send("desk", brightness=200)
    chain.run(1.5)
    assert len(chain.lit()) == wiped_after(0.5)
