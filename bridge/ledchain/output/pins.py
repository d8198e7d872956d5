"""The GPIO numbers that the SPI buses have on a Raspberry Pi's header."""

import re
from typing import NamedTuple

from ledchain.output import gpio
from ledchain.output.base import SIMULATED, SupplySettings
from ledchain.output.spi import bus_of


class BusPins(NamedTuple):
    data_in: int
    data: int
    clock: int
    chip_selects: tuple[int, ...]
    usual_chip_selects: int  # how many of them it has when it is turned on as the docs say


BUS_PINS = {0: BusPins(9, 10, 11, (8, 7), 2), 1: BusPins(19, 20, 21, (18, 17, 16), 1)}


def bus_number(device: str) -> int | None:
    match = re.search(r"/spidev(\d+)$", bus_of(device))
    return int(match[1]) if match else None


def pins_of(device: str) -> BusPins | None:
    bus = bus_number(device)
    return None if bus is None else BUS_PINS.get(bus)


def is_on_header(supply: SupplySettings) -> bool:
    if supply.chip is None:
        return True
    try:
        return supply.chip != SIMULATED and gpio.chip_info(supply.chip)[0] in gpio.HEADER_LABELS
    except OSError:
        return False
