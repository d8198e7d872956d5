"""Which form has which key, and in which section."""

from collections.abc import Iterable, Mapping

from ..link.setup import Keys
from .fields import PRESET, Choice, Field, Lead, PowerOn, Switch
from .form import TOP, Sections

NAME = Field("name", required=True)
ID = Field("id")
RELAY = (Lead("supply.gpio"), Switch("supply.active_low"))

_COLOR = (
    Choice.of("dimming", "fine", "steps", "pwm", "spread"),
    Choice.of("calibration", "none", "datasheet"),
    Field("white_die"),
    Field("white_balance"),
)
_SUPPLY = (*RELAY, Field("supply.settle"), Field("supply.linger"), Field("supply.chip"))
_DDP = (Switch("ddp"), Field("ddp.host"), Field("ddp.port"), Field("ddp.channel"), Field("ddp.timeout"))


def chain_sections(
    chain: Keys, devices: Mapping[str, str], parts: Mapping[str, str], presets: Iterable[str], *, with_id: bool
) -> Sections:
    alone = not chain.get("outputs")
    place = (Choice("device", alone, devices, "device", custom=True), Field("count", alone))
    power_on = PowerOn.of("power_on", "restore", "on", "off").plus({PRESET + name: f"“{name}”" for name in presets})
    return {
        TOP: (
            NAME,
            *([ID] if with_id else []),
            *(field for field in place if alone or field.key in chain),
            Choice("chip", alone, parts),
            Field("color_order"),
            Field("max_current_ma"),
            Switch("keep_picture", default=True),
        ),
        "switching": (
            Field("transition"),
            power_on,
            Choice.of("on_exit", "keep", "off"),
            Field("sweep"),
            Choice.of("sweep_from", "start", "end", "middle", "ends"),
            Choice.of("sweep_steps", "segments", custom=True),
        ),
        "leds": (Switch("reverse"), Field("unused"), Field("led_lights")),
        "color": (*_COLOR, Field("gamma")),
        "wire": (Field("volts"), Field("speed_hz"), Field("fps"), Field("refresh")),
        "board": (Field("start"), Switch("release")),
        "relay": _SUPPLY,
        "stream": _DDP,
    }


def output_sections(chain: Keys, devices: Mapping[str, str], parts: Mapping[str, str]) -> Sections:
    """A switch that the output does not set shows the chain's."""
    reverse, release = (Switch(key, default=Switch(key).shown(chain)) for key in ("reverse", "release"))
    return {
        TOP: (
            Choice("device", not chain.get("device"), devices, "device", custom=True),
            Field("count", required=True),
            Choice("chip", options=parts),
            Field("color_order"),
            Field("max_current_ma"),
            reverse,
        ),
        "color": _COLOR,
        "wire": (Field("volts"), Field("speed_hz")),
        "board": (Field("start"), release),
        "relay": _SUPPLY,
    }


SEGMENT_SECTIONS: Sections = {TOP: (NAME, Field("leds", required=True), ID)}
