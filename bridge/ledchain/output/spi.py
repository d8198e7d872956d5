"""A chain on a Linux spidev device."""

import contextlib
import errno
import os
import re
from pathlib import Path
from typing import Any

from ledchain.errors import ConflictError
from ledchain.locks import lock

BUFSIZ_FILE = Path("/sys/module/spidev/parameters/bufsiz")
DEFAULT_BUFSIZ = 4096

_BOOT_FLASH = "spidev10.0"  # of a Pi 5, where it exists even while SPI is off


def read_bufsiz(file: Path = BUFSIZ_FILE) -> int:
    """The longest transfer that the kernel takes. spidev silently splits a longer one."""
    try:
        return int(file.read_text())
    except (OSError, ValueError):
        return DEFAULT_BUFSIZ


def bus_of(device: str) -> str:
    """The wire behind a path. LEDs have no chip select, so spidev0.0 and spidev0.1 are the same one."""
    return re.sub(r"(/spidev\d+)\.\d+$", r"\1", os.path.realpath(device))


def buses_under(root: Path = Path("/")) -> list[str]:
    """Those that LEDs may hang on."""
    paths = (root / "dev").glob("spidev[0-9]*.[0-9]")
    return sorted(str(path) for path in paths if path.name != _BOOT_FLASH)


def require_free_bus(device: str) -> None:
    try:
        _lock_bus(device).close()
    except OSError:
        raise ConflictError(
            f"{device} is in use by another ledchain: stop that first (sudo systemctl stop ledchain), "
            "or use another bus"
        ) from None


def _lock_bus(device: str) -> contextlib.ExitStack:
    bus = Path(bus_of(device))
    try:
        return lock(sorted(bus.parent.glob(f"{bus.name}.[0-9]")) if re.fullmatch(r"spidev\d+", bus.name) else [bus])
    except BlockingIOError:
        raise OSError(errno.EBUSY, "another ledchain is using this bus") from None


class SpiOutput:
    """spidev 3.8 never frees an SpiDev, nor the bytes that it makes of a path. So every retry uses the same two."""

    def __init__(self, device: str, speed_hz: int) -> None:
        self._device = device
        self._path = os.fsencode(device)
        self._speed_hz = speed_hz
        self._spi: Any = None
        self._held = contextlib.ExitStack()

    def open(self) -> None:
        try:
            import spidev  # Linux only
        except ImportError:
            raise OSError(errno.ENOSYS, "the spidev package is not installed") from None
        self._held.enter_context(_lock_bus(self._device))
        if self._spi is None:
            self._spi = spidev.SpiDev()
        self._held.callback(self._spi.close)  # needed after a failed open too
        self._spi.open_path(self._path)
        self._spi.mode = 0
        self._spi.bits_per_word = 8
        self._spi.max_speed_hz = self._speed_hz

    def write(self, data: bytes) -> None:
        try:
            self._spi.writebytes2(data)
        except SystemError:  # how the extension reports a short write
            raise OSError(errno.EIO, "the device took only part of a frame") from None

    def close(self) -> None:
        self._held.close()
