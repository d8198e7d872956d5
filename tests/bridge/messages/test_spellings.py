"""Other devices' messages mean what their senders meant, or are refused."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain.color.values import Color, from_kelvin
from ledchain.errors import CommandError
from ledchain.light.command import Command, Switch
from ledchain.messages import commands, fields
from ledchain.messages.dialects import known
from ledchain.mqtt import payloads
from tests.support.rig import Rig

RED, GREEN, ORANGE = Color(255, 0, 0), Color(0, 255, 0), Color(255, 128, 0)
OFF, KEEP = Switch.OFF, Switch.KEEP


def read(payload):
    text = payload if isinstance(payload, str) else json.dumps(payload)
    return commands.light_command(fields.decode(text.encode()))


def rgb(red, green, blue):
    return {"color": {"r": red, "g": green, "b": blue}}


@pytest.mark.parametrize(
    ("message", "state"),
    [
        ({"on": False, "transition": 0}, {"state": "OFF"}),
        ({"turn": "off", "brightness": 50}, {"state": "OFF"}),
        ({"state": "ON", "rgb_color": [255, 0, 0]}, rgb(255, 0, 0)),
        ({"state": "ON", "brightness_pct": 50}, {"brightness": 128}),
        ({"brightness": 82.6}, {"brightness": 83}),
        ({"brightness": 0.2}, {"state": "ON", "brightness": 1}),
        ({"state": "OFF", "brightness": None}, {"state": "OFF"}),
        ({"color": "red", "color_temp": 3000, "color_mode": "color_temp"}, {"color_temp": 3000}),
        ({"color": "255,128,0"}, rgb(255, 128, 0)),
        ({"color": {"hue": 120, "saturation": 100}}, rgb(0, 255, 0)),
        ({"hue": 120, "saturation": 100}, rgb(0, 255, 0)),
        ({"effect": "Solid"}, {"effect": "off"}),
        ({"color": {"h": 0, "s": 100, "b": 0}}, {"state": "OFF"}),
    ],
)
def test_a_message_reaches_the_leds(chain, message, state):
    chain.send("desk", color="blue", brightness=200, effect="breathe")
    chain.send("desk", message)
    assert state.items() <= chain.state().items()
    assert bool(chain.lit()) == (state.get("state") != "OFF")


ZIGBEE = {"linkquality": 80, "color_temp_startup": 454, "power_on_behavior": "on", "level_config": {"on_level": 3}}
ATTRIBUTES = (
    "{'min_color_temp_kelvin': 2000, 'effect_list': ['off'], 'supported_color_modes': [<ColorMode.HS: 'hs'>], "
    "'color_mode': <ColorMode.HS: 'hs'>, 'brightness': 9, 'color_temp_kelvin': None, 'hs_color': (120.0, 100.0), "
    "'rgb_color': (0, 255, 0), 'xy_color': (0.172, 0.747), 'friendly_name': 'A \"(big)\" Bob\\'s', "
    "'supported_features': <LightEntityFeature.EFFECT|FLASH: 12>}"
)
SHELLY = {"ison": True, "red": 255, "green": 0, "blue": 0, "white": 0, "gain": 20, "temp": 4750, "brightness": 100}
TASMOTA = {"POWER": "ON", "Dimmer": 50, "White": 0, "CT": 250, "Channel": [], "Speed": 20, "LedTable": "ON"}

MEANT = [
    ({"state": None, "color": "red"}, Command(switch=KEEP, color=RED)),
    ({"state": None, "brightness": 0}, Command(switch=KEEP, brightness=1)),
    ({"brightness_step": -0.2}, Command(switch=KEEP, step=-1)),
    ({"brightness_step_onoff": 20.4}, Command(switch=KEEP, step=20, through_off=True)),
    ({"brightness_step_pct": -20, "state": "ON"}, Command(step=-51)),
    ({"brightness_move": 40}, Command(switch=KEEP, move_per_s=40)),
    ({"brightness_move_onoff": "stop"}, Command(switch=KEEP, move_per_s=0, through_off=True)),
    ("stop", Command(switch=KEEP, move_per_s=0)),
    ({"fill": True, "only_changes": "true"}, Command(fill=True, only_changes=True)),
    ({"brightness": 127, "brightness_pct": 50}, Command(brightness=127)),
    ({"brightness_pct": 0.1}, Command(brightness=1)),
    ({"brightness_pct": 0}, Command(switch=OFF)),
    # Home Assistant
    (ATTRIBUTES, Command(brightness=9, color=GREEN)),
    ('{"state": True, "rgb_color": (255, 0, 0), "brightness": None, "x": true}', Command(color=RED)),
    ({"state": "on", "brightness": "None", "rgb_color": "(255, 0, 0)"}, Command(color=RED)),
    ({"state": "on", "attributes": {"color_name": "red"}}, Command(color=RED)),
    ({"service": "turn_off", "data": {"transition": 2}}, Command(switch=OFF, transition_s=2)),
    ({"color_temp": 370, "color_temp_kelvin": 2702}, Command(color=from_kelvin(2703))),
    ({"rgbww_color": [255, 0, 0, 0, 0]}, Command(color=RED)),
    ({"rgbww_color": [0, 0, 0, 0, 255]}, Command(color=from_kelvin(2703)._replace(kelvin=0))),
    ({"flash": "short"}, Command(flash_s=2)),
    ({"action": "light.turn_on", "data": {"flash": "Long"}}, Command(flash_s=10)),
    # Zigbee2MQTT
    (ZIGBEE | {"state": "ON", "power": 0}, Command()),
    ({"state": "ON", "power": "mains", "is_hue_group": True}, Command()),
    (
        ZIGBEE | {"color_mode": "hs", "color": {"hue": 120, "saturation": 100, "x": 0.6, "y": 0.3}, "color_temp": 0},
        Command(color=GREEN),
    ),
    ({"color": {"hex": "#ff8000"}}, Command(color=ORANGE)),
    ({"color": {"rgb": "255,128,0"}}, Command(color=ORANGE)),
    ({"color": {"hsb": "120,100,20"}}, Command(color=GREEN, brightness=51)),
    ({"color": {"h": 120, "s": 100, "v": 100}, "brightness": 5}, Command(color=GREEN, brightness=5)),
    ({"color": {"h": 120, "s": 100, "l": 50}}, Command(color=GREEN)),
    ({"color_temp": "cool"}, Command(color=from_kelvin(4000))),
    # Shelly
    ({"turn": "on", "brightness": 20, "transition": 500}, Command(brightness=51, transition_s=0.5)),
    ({"turn": "on", "brightness": 200}, Command(brightness=200)),
    (SHELLY | {"mode": "color", "effect": 0, "power": 0.0}, Command(color=RED, brightness=51, effect=0)),
    (SHELLY | {"mode": "white"}, Command(color=from_kelvin(4750), brightness=255)),
    ({"id": 0, "on": True, "brightness": 20, "rgb": [255, 0, 0]}, Command(color=RED, brightness=51)),
    ({"output": False, "brightness": 20, "temperature": {"tC": 40}}, Command(switch=OFF, brightness=51)),
    ({"on": True, "transition": 2}, Command(transition_s=2)),
    # WLED
    ({"on": "t", "bri": 20, "transition": 7, "ps": -1}, Command(switch=Switch.TOGGLE, brightness=20, transition_s=0.7)),
    ({"bri": 20, "transition": 7, "tt": 20}, Command(brightness=20, transition_s=2)),
    ({"on": True, "brightness": 20, "transition": 7}, Command(brightness=20, transition_s=7)),
    # Tasmota
    ({"POWER": 0}, Command(switch=OFF)),
    ({"Dimmer": 20, "CT": 250}, Command(brightness=51, color=from_kelvin(4000))),
    ({"HSBColor": "120,100,20"}, Command(brightness=51, color=GREEN)),
    (TASMOTA | {"Color": "8000000000", "HSBColor": "0,100,50", "Fade": "OFF"}, Command(brightness=128, color=RED)),
    (
        TASMOTA | {"Color": "0000005030", "HSBColor": "0,100,0", "Fade": "ON", "Scheme": 0},
        Command(brightness=128, color=from_kelvin(4000), transition_s=10, effect=0),
    ),
    # Node-RED
    ({"color": "rgba(255, 128, 0, 1)"}, Command(color=ORANGE)),
    ({"color": "hsl(120, 100%, 50%)"}, Command(color=GREEN)),
    ({"color": {"h": 120, "s": 1, "v": 0.2, "a": 1}}, Command(color=GREEN, brightness=51)),
    ({"r": 255, "g": 127.6, "b": 0, "a": 1}, Command(color=ORANGE)),
    ({"color": "333", "temperature": 21.5}, Command(color=Color(51, 51, 51))),
]


@pytest.mark.parametrize(("message", "command"), MEANT, ids=range(len(MEANT)))
def test_a_message_means_what_its_sender_meant(message, command):
    assert read(message) == command


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ({"color": "#ff0000ff"}, r"ambiguous.*alpha.*white"),
        ({"color": "255"}, r"ambiguous.*#225555.*number 255"),
        ({"color": [1, 0.5, 0]}, "not from 0 to 1"),
        ({"color": {"h": 0, "s": 1, "v": 1}}, "percents or fractions"),
        ({"color": "rgba(255, 0, 0, 0.5)"}, "alpha"),
        ({"color": "red", "rgb_color": [0, 0, 255]}, "disagree"),
        ({"rgb_color": [255, 0, 0], "kelvin": 3000}, "not both"),
        ({"hs_color": [1, 2, 3]}, "hs_color must be 2 numbers"),
        ({"color_temp_kelvin": 300}, "color_temp_kelvin must be"),
        ({"state": "ON", "on": False}, "disagree"),
        ({"brightness": 10, "brightness_pct": 50}, "disagree"),
        ({"brightness": 10, "brightness_step": 5}, "disagree"),
        ({"brightness": 10, "color": {"h": 0, "s": 100, "b": 50}}, "disagree"),
        ({"brightness_move": 10, "brightness_step": 5}, "disagree"),
        ({"brightness_move": "up"}, '"stop" or a number'),
        ({"brightness": None}, "asks for nothing"),
        ({"state": "ON", "fill": "toggle"}, "true or false"),
        ({"snapshot": 5}, "snapshot must be"),
        ({"snapshot": "damaged"}, "snapshot"),
        ({"on": True, "seg": [{"fx": 3}]}, "'seg' is not taken: use color"),
        ({"on": True, "hue": 913, "sat": 255}, "0 to 360"),
        ({"state": "ON", "on_time": 30}, "send OFF"),
        ({"state": "ON", "color_temp_move": 30}, "did you mean 'color_temp'"),
        ({"state": "ON", "brigthness": 30}, "did you mean 'brightness'"),
        ({"POWER": "ON", "Scheme": 2}, "no effect 2"),
        ({"Dimmer": 20, "Speed": 4}, "only with Fade"),
        ({"POWER2": "OFF", "transition": 1}, "'power2' is not taken"),
    ],
)
def test_a_message_is_never_half_read(chain, message, cause):
    with pytest.raises(CommandError, match=cause) as refusal:
        read(message)
    chain.publish("light/desk/set", message)
    assert (chain.errors, chain.lit()) == ([str(refusal.value)], [])


def test_dialects_that_share_a_key_agree_on_it():
    for dialect in known.DIALECTS:
        assert dialect.keys.items() <= known.KEYS.items()
    assert known.KEYS.keys().isdisjoint(known.REFUSED)


def test_eight_hex_digits_are_rgbw_on_a_part_with_a_white_die():
    entry = {"light": "desk", "color": "#ff0000ff"}
    assert commands.batch_entry(entry, {"desk": 4}.get)[1].color == Color(255, 0, 0, 255)


@pytest.mark.parametrize("chip", ["ab-pl1515", "sk6812-rgbw"])
@pytest.mark.parametrize("look", [{"color": [9, 8, 7, 6], "effect": "breathe", "speed": 2}, {"color_temp": 2700}])
def test_a_lights_own_state_is_a_command_for_the_same(chip, look):
    first, second = Rig(chip=chip), Rig(chip=chip)
    first.send("desk", brightness=40, **look)
    second.send("desk", first.state())
    assert second.state() == first.state()


def test_a_snapshot_alone_switches_nothing_and_with_a_look_turns_on(chain):
    chain.send("desk/left", color="red")
    snapshot = payloads.snapshot(chain.chain, chain.chain.whole)
    chain.send("desk", color="blue")
    chain.send("desk", snapshot=snapshot, transition=0)
    assert (chain.lit(), chain.state()["color"]) == ([0, 1, 2], rgb(255, 0, 0)["color"])
    assert read({"snapshot": snapshot, "brightness": 5}).switch is Switch.ON


def test_sleep_takes_other_devices_on_and_off(chain):
    chain.send("desk", "ON")
    chain.sleep({"turn": "on", "transition": None})
    assert chain.lit() == []
    chain.sleep({"state": None, "on": False})
    assert len(chain.lit()) == 6


def test_painting_rounds_and_leaves_out_nulls(chain):
    message = {"colors": ["255,0,0", None, "OFF", [0, 254.6, 0]], "gradient": None, "start": 0.9, "brightness_pct": 0.1}
    chain.publish("chain/desk/pixels/set", message)
    assert chain.lit() == [1, 4]
    assert (rgb(0, 255, 0) | {"brightness": 1}).items() <= chain.state("desk/4").items()


def test_painting_refuses_what_it_would_not_carry_out(chain):
    chain.publish("chain/desk/pixels/set", {"colors": ["red"], "effect": "fire"})
    assert (chain.errors, chain.lit()) == (["painting does not take effect: send it to the light"], [])


KEYS = ["state", "brightness", "color", "color_temp", "color_mode", "brightness_step", "brightness_move", "transition"]
KEYS += ["speed", "fade", "channel", "mode", "red", "green", "blue", "white", "hue", "saturation", "data"]
KEYS += ["id", "seg", "nl", "mainseg"]
WORDS = [
    None,
    True,
    0,
    1,
    0.5,
    50,
    3000,
    1e-320,
    1e999,
    10**400,
    "on",
    "xy",
    "1,2,3",
    "0000000000",
    "hsv(1,2,3)",
    "²²²",
]
values = st.recursive(
    st.sampled_from(WORDS),
    lambda inner: (
        st.lists(inner, max_size=5)
        | st.dictionaries(st.sampled_from([*"rgbcwhsvlxya", "hex", "hsb", "col", "on", "bri", "fx", "target"]), inner)
    ),
    max_leaves=6,
)


@settings(max_examples=400)
@given(st.dictionaries(st.sampled_from([*KEYS, *known.KEYS]), values, max_size=4))
def test_any_mix_of_spellings_is_read_or_refused(message):
    try:
        command = commands.light_command(message)
    except CommandError:
        return
    assert command.brightness is None or 1 <= command.brightness <= 255
    assert command.color is None or all(0 <= channel <= 255 for channel in command.color[:4])
