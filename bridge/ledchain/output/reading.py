"""What a chain's outputs show and draw, for those who ask."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Frame
from ledchain.layout.spec import ChainSpec
from ledchain.output.budget import estimate_ma
from ledchain.output.renderer import Picture


class Health(NamedTuple):
    """An output's. With no fault it is still not available before its first frame, or while its name is looked up."""

    available: bool = False
    powered: bool = True
    fault: str = ""


class OutputReading(NamedTuple):
    device: str
    leds: slice
    health: Health


@dataclass(frozen=True, kw_only=True, eq=False)
class Reading:
    """What the frame loop last saw on the wire."""

    available: bool = False
    leds_asleep: int = 0
    current_ma: float = 0
    power_w: float = 0
    limited: bool = False
    live: bool = False
    frame: Frame | None = None
    overlays: int = 0
    powered: bool = True
    fault: str = ""  # why it is not available
    outputs: tuple[OutputReading, ...] = ()


def reading_of(spec: ChainSpec, picture: Picture, devices: Sequence[str], healths: Sequence[Health]) -> Reading:
    """A chain is available, or powered, while any of its outputs is."""
    strips = list(spec.each_strip())
    outputs = tuple(map(OutputReading, devices, (leds for leds, _ in strips), healths))
    powered = any(health.powered for health in healths)
    if not any(health.available for health in healths):
        fault = next((health.fault for health in healths if health.fault), "")
        return Reading(powered=powered, fault=fault, outputs=outputs)
    frame, current_ma, power_mw = picture.frame, 0.0, 0.0
    for (leds, strip), health in zip(strips, healths, strict=True):
        if health.available and health.powered:
            strip_ma = estimate_ma(strip.chip, Frame(frame.level[leds], frame.pwm[:, leds], frame.asleep[leds]))
            current_ma += strip_ma
            power_mw += strip_ma * strip.volts
    return Reading(
        available=True,
        leds_asleep=int(np.count_nonzero(frame.asleep)),
        powered=powered,
        current_ma=round(current_ma, 3),
        power_w=round(power_mw / 1000, 6),
        limited=picture.limited or picture.restrained,
        live=picture.live,
        frame=frame,
        overlays=picture.overlays,
        outputs=outputs,
    )
