"""What can be asked of a light."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum

import numpy as np
from numpy.typing import NDArray

from ledchain import moved
from ledchain.color.values import AnyColor
from ledchain.layout.sweep import Sweep
from ledchain.light.snapshot import Snapshot

__getattr__ = moved.names_from(__name__)

MAX_TRANSITION_S = 24 * 3600
MAX_FLASH_S = 3600


class Switch(Enum):
    ON = "ON"
    OFF = "OFF"
    TOGGLE = "TOGGLE"
    KEEP = "KEEP"  # each LED stays on or off


@dataclass(slots=True, kw_only=True)
class Command:
    """A field that is None leaves the LEDs' own value as it is."""

    switch: Switch = Switch.ON
    brightness: int | None = None  # 1 to 255
    color: AnyColor | None = None
    effect: int | None = None  # in the registry's NAMES, where 0 is off
    speed: float | None = None
    transition_s: float | None = None
    sweep: Sweep | None = None
    flash_s: float = 0
    palette: str | None = None  # as in color/palettes.py
    step: int | None = None  # of the brightness, signed
    move_per_s: float | None = None  # of the brightness, signed; 0 halts
    through_off: bool = False  # a step or a move may light a dark light, and turn a lit one off
    alternates: bool = False  # the move finds its own direction
    fill: bool = False  # write every LED, also under keep_picture
    snapshot: Snapshot | None = None
    preset: str | None = None  # this and the next become a snapshot before the command is carried out
    preset_step: int | None = None
    recalled_leds: Sequence[int] | None = None  # those of the light that its preset holds, if not all
    stays: bool = False  # on or off as it is, also under a snapshot
    only_changes: bool = False  # leave out the fields that the light already reports


@dataclass(kw_only=True)
class Paint:
    leds: NDArray[np.intp]
    colors: Sequence[AnyColor | None]  # one for each of the LEDs; None turns it off
    brightness: int | None = None
    transition_s: float | None = None
    sweep: Sweep | None = None


def bare(command: Command) -> Command:
    """Its switch, and the manner in which it is carried out."""
    return Command(switch=command.switch, transition_s=command.transition_s, sweep=command.sweep, fill=command.fill)


def beside_its_flash(command: Command) -> Command | None:
    """What a command changes for good. A flash takes its colour and brightness for itself, and switches nothing on."""
    if not command.flash_s or command.switch is Switch.OFF:
        return command
    fields = (command.effect, command.speed, command.palette, command.step, command.move_per_s)
    if all(field is None for field in fields):
        return None
    return replace(command, switch=Switch.KEEP, color=None, brightness=None)
