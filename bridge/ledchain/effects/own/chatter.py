"""What guests print. It goes to the bridge's log, which a line for each frame would flood."""

import io
import os
import sys
from typing import Any

MOST_LINES = 100

_MOST_BYTES = 20_000  # a line need never end
_NOTICE = b"Own effects have printed a lot: the rest is left out until a reload\n"


class _Allowance:
    def __init__(self) -> None:
        self._lines, self._bytes = MOST_LINES, _MOST_BYTES

    def write(self, descriptor: int, data: bytes) -> None:
        for line in data.splitlines(keepends=True):
            if self._is_spent():
                return
            os.write(descriptor, line[: self._bytes])
            self._lines -= line.endswith(b"\n")
            self._bytes -= len(line)
            if self._is_spent():
                os.write(2, b"\n" + _NOTICE if self._bytes <= 0 else _NOTICE)

    def _is_spent(self) -> bool:
        return self._lines <= 0 or self._bytes <= 0


class _Stream(io.FileIO):
    def __init__(self, descriptor: int, allowance: _Allowance) -> None:
        super().__init__(descriptor, "w", closefd=False)
        self._allowance = allowance

    def write(self, data: Any) -> int:
        self._allowance.write(self.fileno(), bytes(data))
        return len(data)


def limit() -> None:
    """From now on this process passes on only its first lines."""
    allowance = _Allowance()
    sys.stdout, sys.stderr = (
        io.TextIOWrapper(_Stream(descriptor, allowance), errors="backslashreplace", line_buffering=True)
        for descriptor in (1, 2)
    )
