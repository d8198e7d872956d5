"""Home Assistant's state objects and action calls. Its units are ours, so it needs no mark."""

from ledchain.messages.dialects.dialect import Dialect, Message, Spelling, present, without

WRAPPERS = ("attributes", "data", "service_data")


def _unwrapped(given: Message) -> Message:
    for wrapper in WRAPPERS:
        if isinstance(given.get(wrapper), dict):
            given = present(given[wrapper]) | without(given, wrapper)
    return given


DIALECT = Dialect(
    keys={
        "action": Spelling("state"),
        "service": Spelling("state"),
        "brightness_pct": Spelling("brightness", "percent"),
        "brightness_step_pct": Spelling("brightness_step", "percent"),
        "color_name": Spelling("color"),
        "rgb_color": Spelling("color", "rgb"),
        "rgbw_color": Spelling("color", "rgbw"),
        "rgbww_color": Spelling("color", "rgbww"),
        "hs_color": Spelling("color", "hs"),
        "xy_color": Spelling("color", "xy"),
        "color_temp_kelvin": Spelling("color_temp", "kelvin"),
        "kelvin": Spelling("color_temp", "kelvin"),
    },
    actions={
        f"{domain}.{service}": word
        for domain in ("light", "switch", "homeassistant")
        for service, word in (("turn_on", "on"), ("turn_off", "off"), ("toggle", "toggle"))
    },
    refused={"white_value": "use color or color_temp", "profile": "use preset"},
    idle={"white_value": (0,)},
    unwrapped=_unwrapped,
)
