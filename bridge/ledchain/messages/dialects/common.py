"""Spellings of no one sender: what people write in Node-RED flows and scripts."""

from ledchain.messages.dialects.dialect import Dialect, Spelling

LOOSE_COLORS = (("red", "green", "blue"), ("r", "g", "b"), ("hue", "saturation"))  # parts as keys of the message

DIALECT = Dialect(
    keys={
        **dict.fromkeys(("is_on", "switch", "command"), Spelling("state")),
        **dict.fromkeys(("colour", "hex"), Spelling("color")),
        "rgbw": Spelling("color", "rgbw"),
        "xy": Spelling("color", "xy"),
        **dict.fromkeys(("hsb", "hsv"), Spelling("color", "hsv")),
        "temperature": Spelling("color_temp", "kelvin"),
        **dict.fromkeys(("colour_temp", "colortemp", "color_temperature", "mired", "mireds"), Spelling("color_temp")),
        "colormode": Spelling("color_mode"),
    },
    refused={
        **dict.fromkeys(("colors", "gradient", "leds", "pixels"), "paint on chain/<chain>/pixels/set"),
        **dict.fromkeys(("white", "w", "cw", "ww", "warm_white", "cold_white"), "use color or color_temp"),
        **dict.fromkeys(("red", "green", "blue", "r", "g", "b"), "give all of red, green and blue, or use color"),
        **dict.fromkeys(
            ("hue", "saturation", "sat"), "give both hue (0 to 360) and saturation (0 to 100), or use color"
        ),
        **dict.fromkeys(("level", "dim", "dimming", "intensity", "luminance"), "use brightness or brightness_pct"),
        **dict.fromkeys(("bri_inc", "increment_brightness"), "use brightness_step"),
        **dict.fromkeys(("transitiontime", "transition_time", "duration"), "use transition, in seconds"),
        **dict.fromkeys(("toggle", "off"), "use state"),
        "scene": "use preset",
        "blink": "use flash, in seconds",
    },
    idle={
        **dict.fromkeys(("white", "w", "cw", "ww", "warm_white", "cold_white", "bri_inc"), (0,)),
        **dict.fromkeys(("toggle", "blink"), (False,)),
    },
)
