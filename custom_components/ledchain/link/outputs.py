"""A chain's outputs, and which of them have a fault."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class OutputInfo:
    device: str
    first: int
    count: int
    chip: str
    part: str
    volts: float
    sleeps: bool
    reverse: bool

    @property
    def leds(self) -> str:
        last = self.first + self.count - 1
        return f"{self.first}-{last}" if self.count > 1 else str(last)


@dataclass(frozen=True, kw_only=True)
class OutputState:
    """One that is not available and has no fault is only starting."""

    device: str
    available: bool
    fault: str = ""


@dataclass(frozen=True, kw_only=True)
class Fault:
    output: int  # from 1. Its device cannot tell it apart, as two outputs may share one
    device: str
    leds: str  # such as "60-119"; empty while it is not known
    fault: str


def faults_of(states: Sequence[OutputState], infos: Sequence[OutputInfo]) -> tuple[Fault, ...]:
    """State and info come on two topics, so during a reload they can be of different outputs."""
    agree = [state.device for state in states] == [info.device for info in infos]
    return tuple(
        Fault(output=place + 1, device=state.device, leds=infos[place].leds if agree else "", fault=state.fault)
        for place, state in enumerate(states)
        if state.fault
    )
