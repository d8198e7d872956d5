"""A chain's `supply` key."""

import re
from collections.abc import Callable
from pathlib import Path

from ledchain.config import values
from ledchain.config.pins import PinUsers
from ledchain.config.section import Section
from ledchain.output.base import SIMULATED, SupplySettings

_KEYS = ("gpio", "active_low", "settle", "linger", "chip")


class SupplyReader:
    """Remembers the lines of earlier chains."""

    def __init__(self, path: Callable[[str], Path]) -> None:
        self._path = path
        self._active_low: dict[tuple[str | None, int], tuple[bool, str]] = {}
        self._pins = PinUsers()

    def read(self, chain: Section, device: str, *, clocked: bool = True) -> SupplySettings | None:
        self._pins.add_device(device, clocked=clocked)
        if "supply" not in chain:
            return None
        if not chain.is_mapping("supply"):
            chain.fault("supply", "must name a GPIO line, such as {gpio: 17}")
            return None
        section = chain.section("supply", _KEYS)
        if (gpio := section.require("gpio", _gpio, "17")) is None:
            return None
        supply = SupplySettings(
            gpio=gpio,
            active_low=section.get("active_low", values.boolean, False),
            settle_s=section.get("settle", values.seconds(0, 10), SupplySettings.settle_s),
            linger_s=section.get("linger", values.seconds(0, 86400), SupplySettings.linger_s),
            # A trial on a real Pi must not click its relay.
            chip=section.get("chip", self._chip, SIMULATED if device == SIMULATED else None),
        )
        self._pins.add_supply(section, supply, device)
        active_low, where = self._active_low.setdefault(supply.line, (supply.active_low, chain.where("supply")))
        if active_low != supply.active_low:
            section.fault("active_low", f"differs from the supply {where}, which is the same: make them agree")
        return supply

    def _chip(self, text: str) -> str:
        word = text.strip().lower()
        if word == SIMULATED:
            return SIMULATED
        if numbered := re.fullmatch(r"(?:gpiochip)?([0-9]{1,4})", word):
            return f"/dev/gpiochip{int(numbered[1])}"
        if "/" not in word:
            raise ValueError("must be a GPIO device, such as gpiochip1 or /dev/gpiochip1")
        return str(self._path(text))


def _gpio(text: str) -> int:
    try:
        return values.integer(0, 1023)(re.sub(r"(?i)^\s*(gpio|bcm)", "", text))
    except ValueError:
        raise ValueError("must be the line's GPIO number, such as 17 for GPIO17 on pin 11") from None
