"""One chain over strips of different parts: their light, their budgets and their bytes."""

from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.chips.decoder import decoder_for
from ledchain.mqtt import payloads
from ledchain.output.reading import Health, reading_of
from ledchain.output.splice import Splice, runs_of
from ledchain.output.wire import Wire
from tests.support.rig import FanRig, Rig

PARTS = [
    {"chip": "ab-pl1515", "calibration": "datasheet"},
    {"chip": "ab-pl1515", "white_balance": [1, 0.8, 0.5]},
    {"chip": "apa102", "dimming": "pwm"},
    {"chip": "ws2815"},
    {"chip": "sk6812-rgbw"},
    {"chip": "sk6812-rgbw", "white_die": 3000, "white_balance": [1, 1, 1, 0.5]},
]


def shown(frame, led):
    return (int(frame.level[led]), *frame.pwm[:, led].tolist(), 0)[:5], bool(frame.asleep[led])


@given(
    st.lists(st.sampled_from(PARTS), min_size=2, max_size=4),
    st.sampled_from([{"color_temp": 2700}, {"color_temp": 6500}, {"color": [255, 90, 10]}, {"state": "OFF"}]),
    st.integers(1, 255),
    st.sampled_from(["light/desk/set", "chain/desk/overlay/set"]),
)
def test_each_strip_shows_what_it_would_as_a_chain_by_itself(parts, look, brightness, topic):
    if "overlay" in topic and "state" in look:
        look = {"color": "blue"}
    message = look | {"brightness": brightness} | ({"id": "door"} if "overlay" in topic else {})
    whole = FanRig(*(part | {"count": 1} for part in parts))
    whole.post(topic, message)
    assert not whole.errors
    for led, part in enumerate(parts):
        alone = Rig(**part, count=1)
        alone.publish(topic, message)
        assert shown(whole.frame(), led) == shown(alone.chain.frame, 0)


def test_a_strip_with_no_white_die_mixes_the_white_in():
    chain = FanRig({"chip": "ws2812b", "count": 1}, {"chip": "sk6812-rgbw", "count": 1})
    assert payloads.color_mode(chain.chain) == "rgbw"
    assert chain.send(color={"r": 0, "g": 0, "b": 0, "w": 255}).pwm.T.tolist() == [[255, 255, 255, 0], [0, 0, 0, 255]]


def test_an_output_in_steps_keeps_its_level_and_gives_as_much_light_as_its_neighbour():
    frame = FanRig({"count": 1, "dimming": "steps"}, {"count": 1}).send(color="red", brightness=128)
    light = frame.level * frame.pwm[0].astype(int)
    assert (frame.level[0], light[0]) == (16, pytest.approx(light[1], rel=0.01))


@pytest.mark.parametrize(("own", "shared"), [(400, 9000), (9000, 1200)])
def test_the_most_overdrawn_budget_dims_every_output_alike(own, shared):
    outputs = {"count": 20, "max_current_ma": own}, {"count": 40, "chip": "ws2812b"}
    chain = FanRig(*outputs, max_current_ma=shared)
    frame = chain.send(color="white")
    first, second = chain.currents_ma()
    assert 0.95 < max(first / own, (first + second) / shared) <= 1
    light = frame.level * frame.pwm[0].astype(float)
    assert light[:20].mean() == pytest.approx(light[20:].mean(), rel=0.02)
    dimmed = chain.send(brightness_step=-25)
    assert (dimmed.level * dimmed.pwm[0].astype(float)).mean() < 0.9 * light.mean()


def test_an_outputs_budget_leaves_the_others_alone_while_it_is_kept():
    chain = FanRig({"count": 20, "max_current_ma": 100}, {"count": 40})
    assert chain.send(color="white", leds="20-59").pwm[:, 20:].min() == 255


def test_current_and_power_count_the_outputs_that_work_and_have_power():
    chain = FanRig(*({"chip": "ws2811", "count": 1, "volts": volts} for volts in (5, 12, 24, 48)))
    chain.send(color="white")
    healths = [Health(True), Health(True), Health(True, powered=False), Health(False, fault="gone")]
    chain.chain.reading = reading_of(chain.config.spec, chain.picture, "abcd", healths)
    state = payloads.chain_state(chain.chain)
    assert (state["available"], "fault" in state) == (True, False)
    assert (state["current_ma"], state["power_w"]) == pytest.approx((2 * 57.7, 17 * 0.0577))
    assert state["outputs"][2:] == [
        {"device": "c", "available": True},
        {"device": "d", "available": False, "fault": "gone"},
    ]


def on_the_wire(chain):
    (run,) = runs_of(chain.config.outputs)
    splice, writes = Splice(run, chain.config.spec.count), []
    recorder = SimpleNamespace(open=lambda: None, write=writes.append)
    wire = Wire(run.spec, run.settings, recorder, lambda seconds: None, splice.sleepers)
    wire.show(splice.frame_of(chain.frame()))
    return wire, writes


def test_strips_on_one_clocked_wire_keep_their_order_direction_and_sleep():
    outputs = {"count": 2, "reverse": True}, {"count": 2, "chip": "apa102", "color_order": "rgb"}
    chain = FanRig(*outputs, device="/dev/spidev0.0")
    chain.send(color="red", leds="0, 2")
    wire, writes = on_the_wire(chain)
    assert writes[-1][4:20].hex(" ", 4) == "a0000000 ff0000ff ffff0000 e0000000"
    wire.darken()
    assert writes[-1][4:20].hex(" ", 4) == "a0000000 a0000000 e0000000 e0000000"


def test_strips_of_three_and_four_channels_follow_each_other_on_one_data_line():
    outputs = {"count": 1, "chip": "sk6812"}, {"count": 2, "chip": "sk6812-rgbw", "color_order": "wrgb"}
    chain = FanRig(*outputs, device="/dev/spidev0.0", gamma=1)
    chain.send(color=[1, 2, 3])
    chain.send("desk/2", color={"r": 5, "g": 6, "b": 7, "w": 8})
    decoder = decoder_for(chain.config.outputs[0].strip.chip, 4, "rgb")
    decoder.feed(on_the_wire(chain)[1][-1], 0, 0)
    assert not decoder.faults
    assert np.ravel(decoder.pwm).tolist() == [2, 1, 3, 0, 1, 2, 3, 8, 5, 6, 7, 0]
