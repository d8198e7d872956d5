"""Messages in the full shape that each sender gives them."""

import pytest

from ledchain.color.values import Color, from_kelvin
from ledchain.errors import CommandError
from ledchain.light.command import Command, Switch
from ledchain.messages.commands import light_command

RED, OFF = Color(255, 0, 0), Switch.OFF


@pytest.mark.parametrize(
    ("message", "brightness"),
    [
        ({"id": 0, "brightness": 50}, 128),
        ({"id": 1, "brightness": 50, "rgb": [255, 0, 0], "white": 0}, 128),
        ({"id": 0, "brightness": 50, "ct": 4000}, 128),
        ({"mode": "white", "brightness": 50, "temp": 4000}, 128),
        ({"id": 0, "brightness": 200}, 200),
        ({"id": "desk", "brightness": 50}, 50),
        ({"id": 0, "state": "ON", "brightness": 50}, 50),
        ({"id": 0, "brightness": 50, "transition": 2}, 50),
    ],
)
def test_a_shellys_brightness_is_percent_also_without_on_or_off(message, brightness):
    assert light_command(message).brightness == brightness


GEN1 = {"ison": True, "source": "http", "has_timer": False, "timer_started": 0, "timer_duration": 0}
GEN1 |= {"timer_remaining": 0, "transition": 0}
BULB = GEN1 | {"red": 255, "green": 0, "blue": 0, "white": 0, "gain": 20, "temp": 4000, "brightness": 50, "effect": 0}
GEN2 = {"id": 0, "source": "WS_in", "output": True, "brightness": 50, "temperature": {"tC": 41.2, "tF": 106.2}}
GEN2 |= {"aenergy": {"total": 2.5, "by_minute": [0, 0, 0]}, "apower": 4.1, "voltage": 12.1, "current": 0.3}
FADE = {"target": {"output": True, "brightness": 100}, "started_at": 1760000000.5, "duration": 3}
WHITE = from_kelvin(4000)


@pytest.mark.parametrize(
    ("message", "command"),
    [
        ({"ison": True, "brightness": 100, "white": 50, "temp": 4000}, Command(brightness=255, color=WHITE)),
        ({"brightness": 50, "white": 34, "temp": 4000}, Command(brightness=128, color=WHITE)),
        (GEN1 | {"brightness": 50, "white": 34, "temp": 4000}, Command(brightness=128, color=WHITE, transition_s=0)),
        (GEN1 | {"mode": "white", "brightness": 50, "power": 3.2}, Command(brightness=128, transition_s=0)),
        (BULB | {"mode": "color"}, Command(brightness=51, color=RED, effect=0, transition_s=0)),
        (BULB | {"mode": "white"}, Command(brightness=128, color=WHITE, effect=0, transition_s=0)),
        (GEN2 | {"rgb": [255, 0, 0], "white": 30}, Command(brightness=128, color=Color(255, 0, 0, 30))),
        (GEN2 | {"mode": "rgb", "rgb": [255, 0, 0], "ct": 4000}, Command(brightness=128, color=RED)),
        (GEN2 | {"mode": "cct", "rgb": [255, 0, 0], "ct": 4000}, Command(brightness=128, color=WHITE)),
        (GEN2 | {"transition": FADE}, Command(brightness=255, transition_s=3)),
        (GEN2 | {"output": False, "timer_duration": 60}, Command(switch=OFF, brightness=128)),
    ],
)
def test_a_shellys_status_is_taken(message, command):
    assert light_command(message) == command


def test_a_shellys_white_alone_is_refused_as_it_may_be_a_die_or_a_warmth():
    with pytest.raises(CommandError, match="'white' is not taken"):
        light_command({"turn": "on", "white": 50})


ZIGBEE = {"state": "ON", "brightness": 80, "color_mode": "color_temp", "color_temp": 250, "linkquality": 120}
ZIGBEE |= {"color": {"x": 0.38, "y": 0.38, "hue": 30, "saturation": 35}, "update": {"state": "idle"}, "effect": None}
ZIGBEE |= {"color_options": {"execute_if_off": False}, "power_on_behavior": "previous", "color_temp_startup": 65535}
SETTINGS = [
    *("effect_speed", "effect_color", "dimmer_mode", "on_off_transition_time", "on_transition_time", "on_color"),
    *("brightness_min_1", "brightness_curve", "brightness_standby", "night_brightness", "dimmer_manual_dimming_time"),
    *("color_temperature_io_reversed", "brightnessLevelForDoubleTapUp", "off_with_transition", "off_brightness"),
]


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_lamps_setting_is_no_request(setting):
    assert light_command({"state": "ON", "brightness": 80, setting: 0.5}) == Command(brightness=80)
    assert light_command(ZIGBEE | {setting: 0.5}) == Command(brightness=80, color=WHITE)


@pytest.mark.parametrize(
    "idle",
    [
        *({"gradient": []}, {"scene": ""}, {"effect": ""}, {"color": {"x": None, "y": None}}),
        *({"color_temp_move": "stop"}, {"hue_step": 0}, {"toggle_after": 0}, {"blink": False}, {"ww": 0}),
    ],
    ids=str,
)
def test_an_empty_or_idle_value_is_no_request(idle):
    assert light_command({"state": "ON", "brightness": 80, "linkquality": 9} | idle) == Command(brightness=80)


@pytest.mark.parametrize(
    "key",
    [
        *("color_temp_step", "color_temp_percent", "hue_move", "brightness_l1", "state_left", "color_xy", "Dimmer2"),
        *("fade_time", "transition_ms", "target_brightness", "effect_name", "color_tmp", "gradient", "on_time"),
    ],
)
def test_a_request_in_a_whole_state_is_still_refused(key):
    with pytest.raises(CommandError, match=f"'{key.lower()}' is not taken"):
        light_command(ZIGBEE | {key: 5})


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (ZIGBEE | {"state": ""}, "state must be"),
        ({"state": "ON", "color": ""}, "neither hex"),
        ({"color": "", "transition": 1, "linkquality": 9}, "neither hex"),
        ({"night_brightness": 0, "transition": 1}, "'night_brightness' is not taken"),
    ],
)
def test_a_command_is_not_read_as_loosely_as_a_whole_state(message, cause):
    with pytest.raises(CommandError, match=cause):
        light_command(message)


def test_home_assistants_state_object_is_taken():
    attributes = {"supported_color_modes": ["color_temp", "xy"], "min_color_temp_kelvin": 2000, "effect_list": ["off"]}
    attributes |= {"off_with_transition": False, "off_brightness": 9, "friendly_name": "Desk", "supported_features": 44}
    shown = {"effect": "off", "color_mode": "color_temp", "brightness": 80, "color_temp_kelvin": 4000}
    shown |= {"hs_color": [26.8, 34.9], "rgb_color": [255, 206, 166], "xy_color": [0.42, 0.365]}
    state = {"entity_id": "light.desk", "last_changed": "2026-01-01T00:00:00+00:00", "context": {"id": "01J"}}
    on = state | {"state": "on", "attributes": attributes | shown}
    off = state | {"state": "off", "attributes": attributes | dict.fromkeys(shown)}
    assert light_command(on) == Command(brightness=80, color=WHITE, effect=0)
    assert light_command(off) == Command(switch=OFF)


SEGMENT = {"id": 0, "start": 0, "stop": 30, "len": 30, "grp": 1, "spc": 0, "of": 0, "on": True, "frz": False}
SEGMENT |= {"bri": 255, "cct": 127, "set": 0, "col": [[255, 0, 0], [0, 0, 9], [0, 0, 0]], "fx": 0, "sx": 128}
SEGMENT |= {"ix": 128, "pal": 11, "c1": 128, "sel": True, "rev": False, "mi": False, "o1": False, "si": 0, "m12": 0}
WLED = {"on": True, "bri": 40, "transition": 7, "bs": 0, "ps": -1, "pl": -1, "ledmap": 0, "lor": 0, "mainseg": 0}
WLED |= {"nl": {"on": False, "dur": 60, "mode": 1, "tbri": 0, "rem": -1}, "udpn": {"send": False, "recv": True}}


def wled(*segments, **keys):
    return WLED | {"seg": [SEGMENT | segment for segment in segments]} | keys


def solid(**changes):
    return Command(**{"brightness": 40, "color": RED, "effect": 0, "transition_s": 0.7} | changes)


@pytest.mark.parametrize(
    ("message", "command"),
    [
        (
            {"on": True, "bri": 40, "nl": {"on": False}, "seg": [{"id": 0, "col": [[255, 0, 0]], "fx": 0}]},
            solid(transition_s=None),
        ),
        (wled({}), solid()),
        (wled({}, ps=3), solid()),
        (wled({}, {"id": 1, "start": 30, "stop": 60}, {"stop": 0, "fx": 9}), solid()),
        (wled({"id": 1}, mainseg=1), solid()),
        (wled({"bri": 128}), solid(brightness=20)),
        (wled({"bri": 1}), solid(brightness=1)),
        (wled({"on": False}), solid(switch=OFF)),
        (wled({}, on=False), solid(switch=OFF)),
        (wled({}, {"id": 1, "fx": 9}, on=False), Command(switch=OFF, brightness=40, transition_s=0.7)),
        (wled({"col": [[255, 0, 0, 30]]}), solid(color=Color(255, 0, 0, 30))),
        ({"seg": {"col": ["FF0000"]}, "transition": 20}, Command(color=RED, transition_s=2)),
        ({"seg": [{"col": [4000], "bri": 9}]}, Command(color=WHITE, brightness=9)),
        ({"on": "t", "seg": [{"on": True, "col": [[], [0, 0, 9]]}]}, Command(switch=Switch.TOGGLE)),
        ({"on": True, "seg": []}, Command()),
    ],
)
def test_wleds_state_is_taken(message, command):
    assert light_command(message) == command


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        (wled({"fx": 9}), "effect 9 has no match"),
        (wled({}, {"id": 1, "col": [[0, 0, 255]]}), "segments differ"),
        (wled({}, nl={"on": True, "dur": 5}), "'nl' is not taken"),
        (wled({"col": [[256, 0, 0]]}), "color.r must be"),
        (wled({"bri": 300}), "segment's bri must be"),
        ({"seg": [{"id": 2, "on": False}]}, "leaves out the first segment"),
        ({"seg": {"i": [0, "FF0000"]}}, "paint on"),
        ({"on": True, "seg": {"sx": 200}}, "'sx' is not taken"),
        ({"on": True, "seg": {"cct": 20}}, "use color_temp"),
        ({"on": True, "bri": 9, "ps": 3}, "'ps' is not taken"),
        ({"on": True, "seg": [5]}, "must be an object"),
        ({"on": True, "seg": {"col": "red"}}, "col must be a list"),
    ],
)
def test_what_one_light_cannot_show_of_wleds_state_is_refused(message, cause):
    with pytest.raises(CommandError, match=cause):
        light_command(message)


@pytest.mark.parametrize(
    ("state", "switch_key"),
    [
        (ZIGBEE | {"effect": "opal"}, "state"),
        (BULB | {"mode": "color", "effect": 2}, "ison"),
        (wled({"fx": 9}), "on"),
        ({"POWER": "ON", "Dimmer": 50, "Scheme": 2}, "POWER"),
    ],
)
def test_a_lamps_own_effect_is_refused_only_while_it_is_on(state, switch_key):
    with pytest.raises(CommandError, match="effect"):
        light_command(state)
    command = light_command(state | {switch_key: "OFF"})
    assert (command.switch, command.effect) == (OFF, None)


@pytest.mark.parametrize("word", ["stop_hue_effect", "stop_colorloop"])
def test_a_zigbee_effect_that_was_stopped_is_off(word):
    assert light_command(ZIGBEE | {"effect": word}).effect == 0


TASMOTA = {"Time": "2026-01-01T00:00:00", "Uptime": "0T01:00:00", "Heap": 25, "SleepMode": "Dynamic", "Sleep": 10}
TASMOTA |= {"LoadAvg": 19, "MqttCount": 1, "POWER": "ON", "Dimmer": 50, "Fade": "OFF", "Speed": 1, "LedTable": "ON"}
TASMOTA |= {"Wifi": {"AP": 1, "Channel": 6, "RSSI": 80}}


@pytest.mark.parametrize(
    ("report", "color"),
    [
        ({}, None),
        ({"Color": "5030", "White": 50, "CT": 250, "Channel": [31, 19]}, WHITE),
        ({"Color": "800000", "HSBColor": "0,100,50", "Channel": [50, 0, 0], "Scheme": 0, "Width": 1}, RED),
        ({"Color": "128,0,0,0", "HSBColor": "0,100,50", "White": 0, "Channel": [50, 0, 0, 0]}, RED),
        ({"Color": "00000080", "HSBColor": "0,0,0", "White": 50, "Channel": [0, 0, 0, 50]}, Color(0, 0, 0, 255)),
        ({"Dimmer": 1, "Color": "030303", "HSBColor": "0,1,1", "Channel": [1, 1, 1]}, Color(255, 252, 252)),
    ],
)
def test_tasmotas_state_is_taken_from_each_kind_of_lamp(report, color):
    assert light_command(TASMOTA | report, channels=4).color == color
