"""A chain on a Linux spidev device."""

import errno
import os
import re
from pathlib import Path
from typing import Any

BUFSIZ_FILE = Path("/sys/module/spidev/parameters/bufsiz")
DEFAULT_BUFSIZ = 4096


def read_bufsiz(file: Path = BUFSIZ_FILE) -> int:
    """The longest transfer that the kernel takes. spidev silently splits a longer one."""
    try:
        return int(file.read_text())
    except (OSError, ValueError):
        return DEFAULT_BUFSIZ


def bus_of(device: str) -> str:
    """The wire behind a path. LEDs have no chip select, so spidev0.0 and spidev0.1 are the same one."""
    return re.sub(r"(/spidev\d+)\.\d+$", r"\1", os.path.realpath(device))


class SpiOutput:
    def __init__(self, device: str, speed_hz: int) -> None:
        self._device = device
        self._speed_hz = speed_hz
        self._spi: Any = None

    def open(self) -> None:
        try:
            import spidev  # Linux only
        except ImportError:
            raise OSError(errno.ENOSYS, "the spidev package is not installed") from None
        self._spi = spidev.SpiDev()
        self._spi.open_path(self._device)
        self._spi.mode = 0
        self._spi.bits_per_word = 8
        self._spi.max_speed_hz = self._speed_hz

    def write(self, data: bytes) -> None:
        try:
            self._spi.writebytes2(data)
        except SystemError:  # how the extension reports a short write
            raise OSError(errno.EIO, "the device took only part of a frame") from None

    def close(self) -> None:
        spi, self._spi = self._spi, None
        if spi is not None:
            spi.close()
