"""The GPIO line that switches a supply."""

import contextlib
import errno
import fcntl
import struct
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from ledchain.output.base import SIMULATED, SupplySettings

if TYPE_CHECKING:
    from periphery import GPIO

CONSUMER = "ledchain"
HEADER_LABELS = ("pinctrl-bcm2835", "pinctrl-bcm2711", "pinctrl-rp1")

# From <linux/gpio.h>. periphery can ask these only by taking a line, which would switch the relay.
_GET_CHIP_INFO, _CHIP_INFO = 0x8044B401, struct.Struct("32x32sI")  # label, lines
_GET_LINE_INFO, _LINE_INFO = 0xC100B405, struct.Struct("32x32sI4xQ176x")  # consumer, line, flags
_USED = 1


class SupplyError(OSError):
    """`strerror` says why, and `filename` which line."""


class Line(Protocol):
    def set(self, on: bool) -> None:
        """Take the line if need be, and drive it. Raises SupplyError."""

    def close(self) -> None:
        """Let go of it, as it stands."""


class SimulatedLine:
    on = False

    def set(self, on: bool) -> None:
        self.on = on

    def close(self) -> None:
        pass


class GpioLine:
    def __init__(self, settings: SupplySettings) -> None:
        self._settings = settings
        self._gpio: GPIO | None = None

    def set(self, on: bool) -> None:
        try:
            if self._gpio:
                self._gpio.write(on)
            else:
                self._gpio = self._take(on)
        except OSError as error:
            self.close()
            raise explained(self._settings, error) from None

    def close(self) -> None:
        gpio, self._gpio = self._gpio, None
        if gpio:
            with contextlib.suppress(OSError):
                gpio.close()

    def _take(self, on: bool) -> "GPIO":
        from periphery import CdevGPIO  # a bridge with no supply spares itself ctypes

        settings = self._settings
        level = "high" if on != settings.active_low else "low"  # from the first instant, so the relay never clicks
        return CdevGPIO(chip_of(settings), settings.gpio, level, inverted=settings.active_low, label=CONSUMER)


def line_for(settings: SupplySettings) -> Line:
    return SimulatedLine() if settings.chip == SIMULATED else GpioLine(settings)


def chip_of(settings: SupplySettings, devices: Path = Path("/dev")) -> str:
    """The GPIO device. The header's has another number on some Pis and kernels. Raises OSError."""
    if settings.chip:
        return settings.chip
    failure = OSError(errno.ENODEV, "this machine has no Raspberry Pi header; name a GPIO device as `chip` in `supply`")
    for device in sorted(devices.glob("gpiochip*")):
        try:
            if chip_info(str(device))[0] in HEADER_LABELS:
                return str(device)
        except PermissionError as error:
            failure = error
        except OSError:
            continue
    raise failure


def chip_info(device: str) -> tuple[str, int]:
    """Its label, and how many lines it has. Raises OSError."""
    label, lines = _CHIP_INFO.unpack(_ask(device, _GET_CHIP_INFO, bytes(_CHIP_INFO.size)))
    return _text(label), lines


def user_of(device: str, gpio: int) -> str | None:
    """Who holds the line, if anybody does. Raises OSError."""
    consumer, _, flags = _LINE_INFO.unpack(_ask(device, _GET_LINE_INFO, _LINE_INFO.pack(b"", gpio, 0)))
    return (_text(consumer) or "the kernel") if flags & _USED else None


def explained(settings: SupplySettings, error: OSError) -> SupplyError:
    device, user = settings.chip or "the GPIO device", None
    if error.errno == errno.EBUSY:
        with contextlib.suppress(OSError):
            user = user_of(chip_of(settings), settings.gpio)
    reasons: dict[int | None, str] = {
        errno.EBUSY: f"it is in use by {user or 'something else'}",
        errno.EINVAL: f"{device} has no such line",
        errno.ENOENT: f"{device} does not exist",
        errno.ENOTTY: f"{device} is not a GPIO device",
        errno.EACCES: f"this user may not open {device}",
        errno.EPERM: f"the service may not open {device}; install again to update its unit",
    }
    return SupplyError(error.errno, reasons.get(error.errno, error.strerror), f"the supply's GPIO{settings.gpio}")


def _ask(device: str, request: int, question: bytes) -> bytes:
    with Path(device).open("rb", buffering=0) as chip:
        return fcntl.ioctl(chip, request, question)


def _text(raw: bytes) -> str:
    return raw.partition(b"\0")[0].decode(errors="replace")
