"""Messages in the full shape that each sender gives them."""

import pytest

from ledchain.color.values import Color
from ledchain.light.command import Switch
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
