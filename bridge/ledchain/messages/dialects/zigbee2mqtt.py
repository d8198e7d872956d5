"""Zigbee2MQTT's lamps and remotes. Its main keys and its units are ours, so it needs no mark."""

from ledchain.messages.dialects.dialect import Dialect, Spelling

DIALECT = Dialect(
    keys={"action": Spelling("state"), "brightness_percent": Spelling("brightness", "percent")},
    actions={"on_press": "on", "off_press": "off"},  # a Hue dimmer switch
    refused={"on_time": "send OFF when the time is up", "scene_recall": "use preset", "alert": "use flash, in seconds"},
    idle={
        "on_time": (0,),
        "alert": ("none",),
        **dict.fromkeys(("color_temp_move", "colortemp_move", "hue_move", "saturation_move"), (0, "stop")),
        **dict.fromkeys(("color_temp_step", "hue_step", "saturation_step"), (0,)),
    },
)
