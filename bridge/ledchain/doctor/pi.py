"""What a Raspberry Pi says of itself, and what its boot files ask for."""

import re
from pathlib import Path

# The `[filter]` sections of config.txt that each model reads.
_FILTERS = {
    "Zero 2": ("pi0", "pi0w", "pi02"),
    "Zero W": ("pi0", "pi0w"),
    "Zero": ("pi0",),
    "3 Model [AB] Plus": ("pi3", "pi3+"),
    "(Compute Module )?3": ("pi3",),
    "400": ("pi4", "pi400"),
    "Compute Module 4": ("pi4", "cm4"),
    "4": ("pi4",),
    "500": ("pi5", "pi500"),
    "Compute Module 5": ("pi5", "cm5"),
    "5": ("pi5",),
    "2": ("pi2",),
    "": ("pi1",),
}
_MAX_INCLUDES = 10


class Pi:
    """`root` is `/`, or a file tree shaped like it. On another machine, `family` is empty."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self.model = _read(root / "proc/device-tree/model").strip("\0\n")
        self._filters = next(
            (names for model, names in _FILTERS.items() if re.match(f"Raspberry Pi {model}", self.model)), ()
        )
        self.family = self._filters[0] if self._filters else ""
        self.boot = "/boot/firmware" if (root / "boot/firmware/config.txt").exists() else "/boot"
        self._includes = 0
        self._lines = self._settings("config.txt")

    def value(self, name: str) -> str | None:
        """The last value that config.txt gives this model for a setting, or for a `dtparam`."""
        found = None
        for key, value in self._lines:
            if key == name:
                found = value
            elif key == "dtparam":
                for parameter, _, given in (part.strip().partition("=") for part in value.split(",")):
                    found = (given or "on") if parameter == name else found
        return found

    def has_overlay(self, prefix: str) -> bool:
        return any(key == "dtoverlay" and value.startswith(prefix) for key, value in self._lines)

    def bufsiz_at_boot(self) -> int:
        sizes = re.findall(r"\bspidev\.bufsiz=(\d{1,9})", self._boot_file("cmdline.txt").partition("\n")[0])
        return int(sizes[-1]) if sizes else 0

    def _boot_file(self, name: str) -> str:
        return _read(self._root / self.boot.lstrip("/") / name)

    def _settings(self, name: str) -> list[tuple[str, str]]:
        settings, applies = [], True
        for raw in self._boot_file(name).splitlines():
            line = raw.partition("#")[0].strip()
            if line.startswith("["):
                applies = line.strip("[]").lower() in ("all", *self._filters)
            elif applies and line.startswith("include ") and self._includes < _MAX_INCLUDES:
                self._includes += 1
                settings += self._settings(line.split(maxsplit=1)[1])
            elif applies:
                key, _, value = line.partition("=")
                settings.append((key.strip(), value.strip()))
        return settings


def _read(file: Path) -> str:
    try:
        return file.read_text(errors="replace")
    except (OSError, ValueError):
        return ""
