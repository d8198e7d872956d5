"""How other devices and programs spell a light command. Tables only; keys and words are in lower case."""

import re
from collections.abc import Mapping
from typing import NamedTuple

from ledchain.light.command import Switch

SWITCH_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1", "1.0", "turn_on", "light.turn_on"), Switch.ON),
    **dict.fromkeys(("off", "false", "no", "0", "0.0", "turn_off", "light.turn_off"), Switch.OFF),
    **dict.fromkeys(("toggle", "t", "light.toggle"), Switch.TOGGLE),
}
POWER_NUMBERS = {"0": "off", "1": "on", "2": "toggle"}  # Tasmota's
STOP_WORDS = ("stop", "release")
NO_EFFECT_WORDS = ("solid", "static", "none", "noeffect", "stop", "stopeffect", "finisheffect", "false", "0")
NO_PALETTE_WORDS = ("default", "none", "off")
WHITE_MIREDS = {"coolest": 153, "cool": 250, "neutral": 370, "warm": 454, "warmest": 500}  # Zigbee2MQTT's
TEMPLATE_NULL = "None"  # a missing attribute between a template's quotes
PYTHON_WORDS = {"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}


class Spelling(NamedTuple):
    means: str  # our key
    unit: str = ""  # or, of a colour, its form; empty where the value is as in our key


KEYS = {
    **dict.fromkeys(("on", "turn", "ison", "is_on", "output", "switch", "power", "power1"), Spelling("state")),
    **dict.fromkeys(("action", "service", "command"), Spelling("state")),
    "bri": Spelling("brightness"),
    **dict.fromkeys(("brightness_pct", "brightness_percent", "dimmer", "gain"), Spelling("brightness", "percent")),
    "brightness_step_pct": Spelling("brightness_step", "percent"),
    **dict.fromkeys(("colour", "color_name", "hex"), Spelling("color")),
    **dict.fromkeys(("rgb_color", "rgb"), Spelling("color", "rgb")),
    **dict.fromkeys(("rgbw_color", "rgbw"), Spelling("color", "rgbw")),
    "rgbww_color": Spelling("color", "rgbww"),
    "hs_color": Spelling("color", "hs"),
    **dict.fromkeys(("xy_color", "xy"), Spelling("color", "xy")),
    **dict.fromkeys(("hsbcolor", "hsb", "hsv"), Spelling("color", "hsv")),
    **dict.fromkeys(("color_temp_kelvin", "kelvin", "temp", "temperature"), Spelling("color_temp", "kelvin")),
    **dict.fromkeys(("ct", "colour_temp", "colortemp", "color_temperature", "mired", "mireds"), Spelling("color_temp")),
    **dict.fromkeys(("fx", "scheme"), Spelling("effect")),
    "tt": Spelling("transition", "tenths"),
    "transition_duration": Spelling("transition"),
    "colormode": Spelling("color_mode"),
}
UNITS_PER_SECOND = {"tenths": 10, "ms": 1000}

# Keys of that table that have a second meaning.
POWER_KEYS = ("power", "power1", "output", "switch")  # may be a reading instead, such as watts
METER_KEYS = ("voltage", "current", "energy", "overpower")
EVENT_KEYS = ("action", "service", "command")  # count only where they say on, off or toggle
THERMOMETER_KEYS = ("temp", "temperature")  # count only where they are high enough to be kelvin

WRAPPERS = ("attributes", "data", "service_data")  # Home Assistant's state objects and action calls

COLOR_PARTS = {"red": "r", "green": "g", "blue": "b", "white": "w", "cw": "c", "ww": "w", "alpha": "a"}
HUE_PARTS = {"hue": "h", "saturation": "s", "b": "v", "value": "v", "brightness": "v", "lightness": "l"}
COLOR_FORMS = {"rgb": "rgb", "rgbw": "rgbw", "rgbww": "rgbcw", "hs": "hs", "xy": "xy", "hsv": "hsv", "hsl": "hsl"}
COLOR_FORMS |= {"hsb": "hsv", "rgba": "rgba", "hsva": "hsva", "hsla": "hsla"}
LOOSE_COLORS = (("red", "green", "blue"), ("r", "g", "b"), ("hue", "saturation"))  # parts as keys of the message

WHITE_MODES = ("color_temp", "ct", "white")
COLOR_MODES = ("rgb", "rgbw", "rgbww", "hs", "xy", "color")


class Sender(NamedTuple):
    """A device that uses our keys in units of its own. It is known by a mark, and by using only its own keys."""

    marks: tuple[Mapping[str, type], ...]
    keys: tuple[str, ...]
    units: Mapping[str, str]


SHELLY = Sender(
    marks=({"turn": object}, {"ison": object}, {"gain": object}),
    keys=("turn", "ison", "gain", "brightness", "temp", "effect", "transition", "power"),
    units={"brightness": "percent", "transition": "ms"},
)
SHELLY_GEN2 = Sender(
    marks=({"output": bool}, {"id": int, "on": bool}, {"transition_duration": object}),
    keys=("on", "output", "brightness", "rgb", "ct", "transition_duration", "temperature"),
    units={"brightness": "percent"},
)
WLED = Sender(
    marks=({"bri": object}, {"tt": object}, {"fx": object}),  # not `on`, which many send with seconds
    keys=("on", "bri", "tt", "transition", "fx"),
    units={"transition": "tenths"},
)
TASMOTA = Sender(
    marks=({"power": str}, {"power1": str}, {"dimmer": object}, {"hsbcolor": object}),
    keys=("power", "power1", "dimmer", "color", "hsbcolor", "ct", "scheme", "speed"),
    units={},
)
SENDERS = (SHELLY, SHELLY_GEN2, WLED, TASMOTA)
SHELLY_UNUSED_IN_MODE = {"color": ("brightness", "temp"), "white": ("gain", "red", "green", "blue", "white")}
TASMOTA_SPEEDS_PER_SECOND = 2

# Keys that speak of light and that are not taken, with what to use.
REFUSED = {
    **dict.fromkeys(("seg", "col"), "use color and effect, on the topic of the segment"),
    **dict.fromkeys(("colors", "gradient", "leds", "pixels"), "paint on chain/<chain>/pixels/set"),
    **dict.fromkeys(("white", "w", "white_value", "cw", "ww", "warm_white", "cold_white"), "use color or color_temp"),
    **dict.fromkeys(("red", "green", "blue", "r", "g", "b"), "give all of red, green and blue, or use color"),
    **dict.fromkeys(("hue", "saturation", "sat"), "give both hue (0 to 360) and saturation (0 to 100), or use color"),
    **dict.fromkeys(("level", "dim", "dimming", "intensity", "luminance"), "use brightness or brightness_pct"),
    **dict.fromkeys(("bri_inc", "increment_brightness"), "use brightness_step"),
    **dict.fromkeys(("transitiontime", "transition_time", "duration", "fade"), "use transition, in seconds"),
    **dict.fromkeys(("on_time", "timer", "toggle_after", "nl"), "send OFF when the time is up"),
    **dict.fromkeys(("ps", "pl", "scene", "scene_recall", "profile"), "use preset"),
    **dict.fromkeys(("pal", "sx", "ix"), "use effect, speed and palette"),
    **dict.fromkeys(("alert", "blink"), "use flash, in seconds"),
    **dict.fromkeys(("toggle", "off"), "use state"),
}
# With these values they ask for nothing.
IDLE = {"ps": -1, "pl": -1, "on_time": 0, "timer": 0, "alert": "none", "white": 0, "white_value": 0, "toggle": False}

# Any other key speaks of light if it has one of these words, unless it names a setting or an ability.
LIGHT_WORDS = re.compile(
    r"bright|colou?r|rgb|saturation|kelvin|mired|dimmer|transition|(?<![a-z])(hue|hs[bvl]?|effect|fade|ct)(?![a-z])"
    r"|^(power|channel)\d$|^state_(l\d|left|right|center)$"
)
SETTING_WORDS = re.compile(
    r"^(min|max|default|supported|action_|led|last_|previous_)|indicator|backlight|power_?on|startup|ballast"
    r"|_(list|options|config|sync|modes|range|min|max|type|capabilities|group|scenes)$"
)
