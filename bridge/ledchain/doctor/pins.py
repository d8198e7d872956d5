"""Supplies on pins that an SPI bus holds although no LED is wired to them.

These are warnings: an overlay can free such a pin, and the config may be meant for another machine.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from ledchain.config import Config
from ledchain.doctor import Finding
from ledchain.doctor.labels import labelled_supplies
from ledchain.doctor.pi import Pi
from ledchain.output.pins import BUS_PINS, bus_number, is_on_header


def pin_warnings(config: Config, root: Path = Path("/")) -> Iterator[Finding]:
    pi = Pi(root)
    if pi.in_app:  # config.txt may free the pin, and a line that is held shows among the supplies' faults
        return
    held = {gpio: use for bus in BUS_PINS for gpio, use in _held_by(bus, config, pi).items()}
    for label, supply in labelled_supplies(config):
        if supply.gpio in held and is_on_header(supply):
            use, way_out = held[supply.gpio]
            yield Finding(
                f"{label}: the supply's GPIO{supply.gpio} is {use}, which the kernel usually holds",
                f"use a free line, such as {27 if 17 in held else 17}{way_out}",
            )


def _held_by(bus: int, config: Config, pi: Pi) -> dict[int, tuple[str, str]]:
    """By GPIO number: what the pin is, and any way to free it."""
    pins = BUS_PINS[bus]
    outputs = [output.settings for chain in config.chains for output in chain.outputs]
    devices = [settings.device for settings in outputs if settings.is_spi and bus_number(settings.device) == bus]
    overlay = pi.overlay(f"spi{bus}-") or ""
    if not (devices or overlay or (bus == 0 and pi.is_on("spi"))):
        return {}
    if counted := re.match(r"spi\d-(\d)cs", overlay):
        selects = int(counted[1])
    else:  # spidev1.2 exists only on a bus with three
        named = (int(match[1]) + 1 for device in devices if (match := re.search(r"\.(\d)$", device)))
        selects = max([pins.usual_chip_selects, *named])
    held = dict.fromkeys((pins.data, pins.clock), (f"a pin of SPI{bus}", ""))
    if "no_miso" not in overlay:
        held[pins.data_in] = (f"the data input of SPI{bus}", "")
    way_out = f", or free it with dtoverlay=spi0-0cs in {pi.boot}/config.txt" if bus == 0 else ""
    moved = dict(re.findall(r"cs(\d)_pin=(\d{1,2})\b", overlay))
    for place, gpio in enumerate(pins.chip_selects[:selects]):
        held[int(moved.get(str(place), gpio))] = (f"a chip select of SPI{bus}", way_out)
    return held
