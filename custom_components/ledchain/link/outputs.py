"""A chain's outputs."""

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
