"""The words that a value may be spelled in, whoever sends it. Tables only, in lower case."""

from ledchain.light.command import Switch

SWITCH_WORDS = {
    **dict.fromkeys(("on", "true", "yes", "1", "1.0", "turn_on", "light.turn_on"), Switch.ON),
    **dict.fromkeys(("off", "false", "no", "0", "0.0", "turn_off", "light.turn_off"), Switch.OFF),
    **dict.fromkeys(("toggle", "t", "light.toggle"), Switch.TOGGLE),
}
STOP_WORDS = ("stop", "release")
NO_EFFECT_WORDS = (
    *("solid", "static", "none", "noeffect", "stop", "false", "0"),
    *("stopeffect", "finisheffect", "stophueeffect", "stopcolorloop"),  # Zigbee2MQTT's
)
NO_PALETTE_WORDS = ("default", "none", "off")
WHITE_MIREDS = {"coolest": 153, "cool": 250, "neutral": 370, "warm": 454, "warmest": 500}  # Zigbee2MQTT's
FLASH_S = {"short": 2, "long": 10}  # Home Assistant's words, as long as our integration makes them
TEMPLATE_NULL = "None"  # a missing attribute between a template's quotes
PYTHON_WORDS = {"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}

COLOR_PARTS = {"red": "r", "green": "g", "blue": "b", "white": "w", "cw": "c", "ww": "w", "alpha": "a"}
HUE_PARTS = {"hue": "h", "saturation": "s", "b": "v", "value": "v", "brightness": "v", "lightness": "l"}
COLOR_FORMS = {"rgb": "rgb", "rgbw": "rgbw", "rgbww": "rgbcw", "hs": "hs", "xy": "xy", "hsv": "hsv", "hsl": "hsl"}
COLOR_FORMS |= {"hsb": "hsv", "rgba": "rgba", "hsva": "hsva", "hsla": "hsla"}

WHITE_MODES = ("color_temp", "ct", "white")
COLOR_MODES = ("rgb", "rgbw", "rgbww", "hs", "xy", "color")
