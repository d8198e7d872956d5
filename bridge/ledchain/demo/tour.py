"""The demo's chain, and the tour that is played on it."""

from typing import NamedTuple

_ALL_BUT_OUTPUTS = """
id: demo
name: Demo
mqtt: {{host: 127.0.0.1, port: {port}, protocol: 3.1.1}}
state_dir: .
chains:
  - name: Desk
    keep_picture: true
    max_current_ma: 600
    segments:
      - {{name: Left, leds: 0-11}}
      - {{name: Right, leds: 12-23}}
"""
CONFIG = f"""{_ALL_BUT_OUTPUTS}\
    chip: ab-pl1515
    count: 24
    device: simulated
"""
# The joint is within Left, so that one segment runs over both parts and all of Right can sleep.
CONFIG_WITH_TWO_OUTPUTS = f"""{_ALL_BUT_OUTPUTS}\
    device: simulated
    outputs:
      - chip: ws2812b
        count: 6
        reverse: true
      - chip: ab-pl1515
        count: 18
"""


class Step(NamedTuple):
    caption: str
    topic: str
    payload: str
    seconds: float = 1.5


TOUR = (
    Step("The whole chain, warm white", "light/desk/set", '{"color_temp": 2700, "transition": 1}'),
    Step("One segment in orange", "light/desk/left/set", '{"color": "orange", "brightness": 180}'),
    Step("Dimmed: the level drops, the hue stays", "light/desk/left/set", '{"brightness": 20, "transition": 1}'),
    Step("Off is sleep, LED by LED", "light/desk/right/set", "OFF"),
    Step("One LED wakes among sleepers", "light/desk/18/set", '{"color": "cyan", "brightness": 200}'),
    Step("The chain sleeps", "chain/desk/sleep/set", "ON"),
    Step("And wakes as it was", "chain/desk/sleep/set", "OFF"),
    Step("A gradient", "chain/desk/pixels/set", '{"gradient": ["red", "blue"], "brightness": 120, "transition": 1}'),
    Step("An effect, held to the 600 mA budget", "light/desk/set", '{"effect": "rainbow", "brightness": 255}', 2),
    Step("And another beside it", "light/desk/right/set", '{"effect": "comet", "color": "white"}'),
)
