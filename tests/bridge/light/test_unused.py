import numpy as np
import pytest

from tests.support.rig import Rig


@pytest.mark.parametrize(
    ("topic", "payload"),
    [
        *(("light/desk/set", command) for command in ("ON", {"effect": "rainbow", "transition": 1}, {"flash": 2})),
        ("chain/desk/pixels/set", {"gradient": ["red", "blue"]}),
    ],
)
@pytest.mark.parametrize("keep_picture", [False, True])
def test_no_command_wakes_an_unused_led(topic, payload, keep_picture):
    chain = Rig(unused="0, 3", keep_picture=keep_picture)
    chain.publish(topic, payload)
    chain.run(0.2)
    assert chain.modes() == ["asleep", "lit", "lit", "asleep", "lit", "lit"]


def test_neither_a_stream_nor_a_snapshot_nor_a_stored_state_does():
    lit, chain = Rig(), Rig(unused="0")
    lit.send("desk", "ON")
    chain.chain.show_live(np.full((3, 6), 9, np.uint8), chain.now)
    chain.send("desk", snapshot=lit.snapshot())
    assert chain.modes()[0] == "asleep"
    lit.chain.state.spec = chain.chain.spec
    assert Rig(state=lit.chain.state).modes()[0] == "asleep"


def test_a_light_is_off_once_all_its_used_leds_are():
    chain = Rig(count=2, unused="0", keep_picture=True)
    chain.send("desk", "ON")
    chain.send("desk/1", brightness=9)
    assert chain.state()["brightness"] == 9
    chain.send("desk/1", "OFF")
    assert chain.state()["state"] == "OFF"
