"""The keys of a chain that describe its part. Each function raises ValueError with the fix."""

from collections.abc import Sequence

from ledchain.chips.table import CHIPS, Chip
from ledchain.config import values
from ledchain.layout.spec import Calibration

# Stands in for a chip that could not be read, so that the chain's other keys are still checked.
ANY_CHIP = Chip(id="", part="", order="rgb", idle_ma=0)


def budget_ma(text: str, chip: Chip, count: int) -> int:
    return shared_budget_ma(text, [(chip, count)])


def shared_budget_ma(text: str, parts: Sequence[tuple[Chip, int]]) -> int:
    """For so many LEDs of each of these chips."""
    max_ma = values.milliamps(1, 1_000_000)(text)
    count, idle_ma = sum(count for _, count in parts), sum(count * chip.idle_ma for chip, count in parts)
    if max_ma < idle_ma:
        raise ValueError(f"is below the {idle_ma:g} mA that {count} LEDs draw when awake and black: raise it")
    return max_ma


def speed_hz(text: str, chip: Chip) -> int:
    speed = values.hertz(10_000, chip.max_speed_hz)(text)
    if chip.pulses and not chip.pulses.fit(speed):
        raise ValueError(f"puts the pulses outside {chip.id}'s timing: use {chip.default_speed_hz}")
    return speed


def color_order(text: str, chip: Chip) -> str:
    order = text.strip().lower()
    if chip is not ANY_CHIP and sorted(order) != sorted(chip.order):
        raise ValueError(f"must have each letter of {chip.order!r} once")
    return order


def calibration(text: str, chip: Chip) -> Calibration:
    if values.BOOLEANS.get(text.strip().lower()) is False:
        return Calibration.NONE
    chosen = Calibration(values.choice(*map(str, Calibration))(text))
    if chosen is Calibration.DATASHEET and chip is not ANY_CHIP and not chip.dies:
        known = ", ".join(other.id for other in CHIPS if other.dies)
        instead = "name its white with `white_die`" if chip.channels == 4 else "trim by eye with `white_balance`"
        raise ValueError(f"needs colour data, which {known} have and {chip.id} has not: remove it, and {instead}")
    return chosen


def white_die_kelvin(text: str, chip: Chip) -> int | None:
    if text.strip().lower() == "neutral":
        return None
    if chip is not ANY_CHIP and chip.channels != 4:
        raise ValueError(f"is for RGBW parts, and {chip.id} has no white die: remove it")
    return values.kelvin(1800, 10_000)(text)


def white_balance(text: str) -> tuple[float, ...]:
    parts = text.split(",")
    if len(parts) not in (3, 4):
        raise ValueError("must be three numbers (red, green, blue), or four with white")
    return (*map(values.number(0.01, 1, " for each channel"), parts), 1)[:4]
