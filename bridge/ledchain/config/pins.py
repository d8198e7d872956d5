"""Keeping the supplies off the pins that carry the chains' frames."""

from ledchain.config.section import Section
from ledchain.output.base import SupplySettings
from ledchain.output.pins import is_on_header, pins_of


class PinUsers:
    """The chains read so far. A clash is the supply's fault, whichever chain comes first."""

    def __init__(self) -> None:
        self._wired: dict[int, str] = {}  # the device, by GPIO number
        self._supplies: dict[int, list[tuple[Section, SupplySettings]]] = {}  # on pins that are free so far

    def add_device(self, device: str, *, clocked: bool) -> None:
        if pins := pins_of(device):
            for gpio in (pins.data, pins.clock) if clocked else (pins.data,):
                self._wired[gpio] = device
                for section, supply in self._supplies.pop(gpio, ()):
                    _refuse(section, supply, device)

    def add_supply(self, section: Section, supply: SupplySettings, own_device: str) -> None:
        own = pins_of(own_device)
        if own and supply.gpio in (own.data, own.clock):
            _refuse(section, supply, own_device)
        elif supply.gpio in self._wired:
            _refuse(section, supply, self._wired[supply.gpio])
        else:
            self._supplies.setdefault(supply.gpio, []).append((section, supply))


def _refuse(section: Section, supply: SupplySettings, device: str) -> None:
    if is_on_header(supply):
        section.fault("gpio", f"GPIO{supply.gpio} belongs to {device}: use a free line, such as 17")
