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
