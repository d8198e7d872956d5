"""Parts with a warm and a cold die, from a message to the wire. A pixel is red, green, blue, warm and cold."""

import base64
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.chips.one_wire import max_count
from ledchain.chips.table import find_chip
from ledchain.config import ConfigError
from ledchain.mqtt import discovery, payloads
from ledchain.mqtt.topics import Topics
from ledchain.output.splice import Splice, runs_of
from ledchain.output.wire import Wire
from tests.support.rig import FanRig, Rig, chain_config

CHIPS = st.sampled_from(["ws2805", "fw1906"])
BETWEEN = st.integers(2700, 6500)
BYTES = st.integers(0, 255)


def strip(chip="ws2805", **keys):
    return Rig(chip=chip, **{"count": 2} | keys)


def pixel(chain, led=0):
    return chain.leds.pwm[led].tolist()


def bytes_of(wire):
    """Four SPI bits make one of the part's, and the second of them tells which."""
    return np.packbits(np.unpackbits(np.frombuffer(wire.strip(b"\0"), np.uint8))[1::4]).tobytes()


@pytest.mark.parametrize(
    ("keys", "led"),
    [
        ({"chip": "ws2805"}, "020103 05ff"),
        ({"chip": "fw1906"}, "020103 ff05 00"),
        ({"chip": "fw1906", "color_order": "WRGBC"}, "05 010203 ff 00"),
    ],
)
def test_each_die_has_its_byte(keys, led):
    chain = strip(gamma=1, **keys)
    chain.send("desk", rgbww_color=[1, 2, 3, 255, 5])
    assert bytes_of(chain.writes[-1]) == bytes.fromhex(led) * 2
    assert pixel(chain, 1) == [1, 2, 3, 5, 255]


def test_padding_takes_room_in_a_transfer_and_draws_nothing():
    assert [max_count(find_chip(chip), 3_200_000, 4096) for chip in ("ws2805", "fw1906")] == [192, 160]
    chain = strip("fw1906")
    chain.send("desk", color=[255] * 5)
    chain.run(2)
    assert chain.chain.reading.current_ma == 2 * (1 + 5 * 16.5)


@given(CHIPS, BETWEEN, st.sampled_from([1, 2.2, 2.8]))
def test_a_temperature_between_the_dies_is_mixed_from_them_in_mireds(chip, kelvin, gamma):
    chain = strip(chip, gamma=gamma)
    chain.send("desk", color_temp=kelvin)
    *colors, warm, cold = pixel(chain)
    assert colors == [0, 0, 0]
    assert 251 <= warm + cold <= 255
    assert (warm / 2700 + cold / 6500) / (warm + cold) * 1e6 == pytest.approx(1e6 / kelvin, abs=2)


@pytest.mark.parametrize(("kelvin", "lit"), [(2000, "rgw"), (3000, "w"), (4000, "wc"), (5000, "c"), (9000, "gbc")])
def test_past_the_dies_the_colours_help_the_nearer(kelvin, lit):
    chain = strip(white_die=["3000K", 5000])
    chain.send("desk", color_temp=kelvin)
    assert "".join(die for die, pwm in zip("rgbwc", pixel(chain), strict=True) if pwm) == lit


@given(st.lists(st.tuples(BETWEEN, st.sampled_from([0.3, 0.5, 1.1])), min_size=2, max_size=5))
def test_fades_between_temperatures_keep_to_the_current_of_one_die(steps):
    chain = strip(fps=20)
    chain.send("desk", color_temp=2700)
    for kelvin, wait_s in steps:
        chain.send("desk", color_temp=kelvin, transition=1)
        for light in chain.run(wait_s):
            assert not light[:, :3].any()
            assert 250 <= round(255 * light[0].sum()) <= 255


@pytest.mark.parametrize("keys", [{"dimming": "spread"}, {}])
def test_a_sweep_between_temperatures_keeps_a_strip_to_the_current_of_one_die(keys):
    chain = strip(count=60, fps=20, **keys)
    chain.send("desk", color_temp=2700)
    chain.send("desk", color_temp=6000, sweep=1, transition=0.5)
    frames = np.array(chain.run(2))
    assert not frames[:, :, :3].any()
    assert 255 * frames.sum(axis=2).mean(axis=1) == pytest.approx(253.5, abs=1.7)


def test_a_fade_crosses_the_mireds_evenly():
    chain = strip(fps=20)
    chain.send("desk", color_temp=2700)
    chain.send("desk", color_temp=6500, transition=4)
    assert [chain.run(1)[-1][0, 4] for _ in range(3)] == pytest.approx([0.25, 0.5, 0.75], abs=0.03)


@given(st.lists(st.sampled_from([0, 128, 255]), min_size=10, max_size=10))
def test_no_fade_overflows_a_die(dies):
    chain = strip(fps=20, gamma=1)
    chain.send("desk", color=dies[:5])
    chain.send("desk", color=dies[5:], transition=1)
    frames = np.array(chain.run(1.1) or [chain.leds.light()] * 2)[:, 0]
    assert np.abs(np.diff(frames, axis=0)).max(initial=0) < 0.4


@pytest.mark.parametrize(
    ("topic", "message"),
    [
        ("light/desk/set", "ON"),
        ("light/desk/set", {"color": {"r": 0, "g": 0, "b": 0, "w": 255}}),
        ("light/desk/set", {"color": "#000000ff"}),
        ("light/desk/set", {"palette": ["white", "white"]}),
        ("light/desk/set", {"effect": "color_loop", "palette": ["white", "white"]}),
        ("chain/desk/pixels/set", {"colors": [[0, 0, 0, 255]]}),
        ("chain/desk/overlay/set", {"id": "plain"}),
        ("chain/desk/overlay/set", {"palette": ["white", "white"]}),
    ],
)
def test_plain_white_is_half_of_each_die(topic, message):
    chain = strip()
    chain.publish(topic, message)
    assert pixel(chain) == [0, 0, 0, *[pytest.approx(127.5, abs=0.5)] * 2]


def test_a_streams_white_is_half_of_each_die():
    chain = strip()
    chain.chain.show_live(np.array([[9, 9], [0, 0], [0, 0], [200, 200]], np.uint8), chain.now)
    assert chain.chain.render(chain.now).frame.pwm[:, 0].tolist() == [9, 0, 0, 100, 100]


@given(st.tuples(*[BYTES] * 5))
def test_each_die_gets_and_reports_what_it_is_sent(sent):
    red, green, blue, cold, warm = sent
    chain = strip(gamma=1)
    chain.send("desk", rgbww_color=sent)
    assert pixel(chain) == [red, green, blue, warm, cold]
    assert (chain.state()["color_mode"], chain.state()["color"]) == ("rgbww", dict(zip("rgbcw", sent, strict=True)))


@pytest.mark.parametrize(
    ("topic", "message"),
    [
        ("light/desk/set", {"color": {"r": 0, "g": 0, "b": 0, "ww": 200}}),
        ("light/desk/set", {"color": "0,0,0,0,200", "rgbww_color": [0, 0, 0, 0, 200]}),
        ("light/desk/set", {"color": [0, 0, 0, 0, 200], "flash": 1}),
        ("chain/desk/pixels/set", {"colors": [{"r": 0, "g": 0, "b": 0, "c": 0, "w": 200}]}),
        ("chain/desk/pixels/set", {"gradient": [[0, 0, 0, 0, 200], "red"]}),
        ("chain/desk/overlay/set", {"id": "door", "rgbww_color": [0, 0, 0, 0, 200]}),
        ("chain/desk/overlay/set", {"value": 0, "background": [0, 0, 0, 0, 200]}),
    ],
)
def test_every_message_with_a_colour_can_name_one_die(topic, message):
    chain = strip(gamma=1)
    chain.publish(topic, message)
    assert (chain.errors, pixel(chain)) == ([], [0, 0, 0, 200, 0])


@pytest.mark.parametrize(("balance", "whites"), [([1, 1, 1, 0.4], [102, 102]), ([1, 1, 1, 0.4, 0.8], [102, 204])])
def test_the_balance_trims_both_whites_or_each(balance, whites):
    chain = strip(white_balance=balance)
    chain.send("desk", color=[255] * 5)
    assert pixel(chain) == [255, 255, 255, *whites]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"white_die": 3000}, "must name both white dies of ws2805"),
        ({"white_die": "neutral"}, "must name both"),
        ({"white_die": [6500, 2700]}, "warm die first"),
        ({"white_die": [2700, 2700]}, "warm die first"),
        ({"white_die": [2700, 65000]}, "10000"),
        ({"white_die": [2700, 6500], "chip": "sk6812-rgbw"}, "has one white die"),
        ({"color_order": "grbw"}, "each letter of 'grbwc'"),
        ({"white_balance": [1] * 6}, "five with warm and cold"),
    ],
)
def test_a_config_that_misnames_the_dies_is_refused(keys, words):
    with pytest.raises(ConfigError, match=words):
        chain_config(**{"chip": "ws2805"} | keys)


@pytest.mark.parametrize("look", [{"color_temp": 2700}, {"color": [0, 0, 0, 0, 255]}])
def test_the_card_draws_the_warm_die_warm_and_at_full(look):
    chain = strip()
    chain.send("desk", **look)
    chain.run(2)
    red, green, blue, brightness, _ = base64.b64decode(payloads.leds(chain.chain)["leds"])[:5]
    assert (red, green, blue, brightness) == pytest.approx((255, 172, 89, 255), abs=3)


def test_discovery_offers_each_die_and_reaches_their_temperatures():
    info = payloads.info("Study", [strip(white_die=[1800, 8000]).chain], "homeassistant")
    [device] = discovery.configs(Topics("ledchain", "test"), json.loads(json.dumps(info))).values()
    light = device["components"]["light_"]
    assert (light["supported_color_modes"], light["min_kelvin"], light["max_kelvin"]) == (
        ["rgbww", "color_temp"],
        1800,
        8000,
    )


def test_on_a_board_the_two_dies_are_one_white_midway():
    chain = FanRig({"chip": "fw1906", "count": 1, "device": "ddp://wled.test"})
    assert payloads.color_mode(chain.chain) == "rgbw"
    assert chain.send(color_temp=3815).pwm.T.tolist() == [[0, 0, 0, 255]]
    assert chain.currents_ma() == [1 + 16.5]


PARTS = st.sampled_from(
    [
        {"chip": "ws2805"},
        {"chip": "fw1906", "white_die": [2200, 5000], "white_balance": [1, 1, 0.5, 0.8, 0.6]},
        {"chip": "fw1906", "color_order": "cwbgr", "reverse": True},
        {"chip": "ws2812b"},
        {"chip": "sk6812-rgbw", "white_die": 3000},
    ]
)


@given(
    st.lists(PARTS, min_size=2, max_size=4),
    st.sampled_from([{"color_temp": 2000}, {"color_temp": 4000}, {"color": [255, 90, 10]}, {"color": [0, 0, 0, 255]}]),
)
def test_each_strip_on_a_wire_gets_what_it_would_by_itself(parts, look):
    whole = FanRig(*(part | {"count": 2, "device": "/dev/spidev0.0"} for part in parts))
    whole.send(**look)
    frame = whole.send("desk/0", color="blue")
    [run] = runs_of(whole.config.outputs)
    data = bytes_of(Wire(run.spec, run.settings).encode(Splice(run, whole.config.spec.count).frame_of(frame)))
    for leds, spec, settings in whole.config.outputs:
        alone = FanRig(parts[leds.start // 2] | {"count": 2})
        own = alone.send(**look).pwm[:, 1]
        if look != {"color": [0, 0, 0, 255]} or spec.chip.channels > 3:  # a neighbour's die tints that one
            assert frame.pwm[: spec.chip.channels, leds.stop - 1] == pytest.approx(own, abs=1)
        rows = ["rgbwc".index(letter) for letter in settings.color_order]
        pixels = frame.pwm[rows, leds].T[:: -1 if settings.reverse else 1]
        wanted = b"".join(led.tobytes() + bytes(spec.chip.padding) for led in pixels)
        assert data.startswith(wanted)
        data = data[len(wanted) :]
    assert not any(data)


def test_strips_with_fewer_dies_come_as_near_as_they_can():
    chain = FanRig(*({"chip": chip, "count": 1} for chip in ("ws2805", "sk6812-rgbw", "ws2812b")))
    assert chain.send(color=[0, 0, 0, 0, 255]).pwm.T.tolist() == [
        [0, 0, 0, 255, 0],
        [0, 0, 0, 255, 0],
        pytest.approx([255, 106, 25, 0, 0], abs=2),
    ]
