"""The keys of a chain that describe its part. Each function raises ValueError with the fix."""

from collections.abc import Sequence
from dataclasses import replace

from ledchain.chips.table import CHIPS, Chip
from ledchain.config import values
from ledchain.layout.spec import Calibration, ChainSpec

# Stands in for a chip that could not be read, so that the chain's other keys are still checked.
ANY_CHIP = Chip(id="", part="", order="rgb", idle_ma=0)

_die_kelvin = values.kelvin(1800, 10_000)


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
        instead = "name its white with `white_die`" if chip.channels > 3 else "trim by eye with `white_balance`"
        raise ValueError(f"needs colour data, which {known} have and {chip.id} has not: remove it, and {instead}")
    return chosen


def white_die_kelvin(text: str, chip: Chip) -> int | None:
    if text.strip().lower() == "neutral":
        return None
    if chip is not ANY_CHIP and chip.channels == 3:
        raise ValueError(f"is for RGBW parts, and {chip.id} has no white die: remove it")
    if "," in text:
        raise ValueError(f"must be one temperature, such as 3000K, as {chip.id} has one white die")
    return _die_kelvin(text)


def white_dies(text: str, chip: Chip) -> tuple[int, ...]:
    """The kelvin of each; none for a neutral one."""
    if not (chip.has_two_whites or (chip is ANY_CHIP and "," in text)):
        return (kelvin,) if (kelvin := white_die_kelvin(text, chip)) else ()
    if len(parts := text.split(",")) != 2:
        raise ValueError(f"must name both white dies of {chip.id or 'the part'}, such as [2700, 6500]")
    warm, cold = map(_die_kelvin, parts)
    if warm >= cold:
        raise ValueError("must have the warm die first, then a colder one. If they are swapped, change `color_order`")
    return warm, cold


def with_white_dies(strip: ChainSpec, kelvins: tuple[int, ...]) -> ChainSpec:
    """Two dies that a board drives as one have the temperature midway between them, in mireds."""
    if strip.chip.has_two_whites:
        warm, cold = kelvins
        return replace(strip, whites_kelvin=(warm, cold))
    return replace(
        strip, white_die_kelvin=round(len(kelvins) / sum(1 / kelvin for kelvin in kelvins)) if kelvins else None
    )


def white_balance(text: str, chip: Chip = ANY_CHIP) -> tuple[float, ...]:
    parts, most = text.split(","), 5 if chip.has_two_whites else 4
    if not 3 <= len(parts) <= most:
        five = ", or five with warm and cold" if chip.has_two_whites else ""
        raise ValueError(f"must be three numbers (red, green, blue), or four with white{five}")
    return (*map(values.number(0.01, 1, " for each channel"), parts), 1)[: max(len(parts), 4)]
