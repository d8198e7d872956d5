"""What a Raspberry Pi says of itself, and what its boot files ask for."""

import re
from pathlib import Path

# The `[filter]` sections of config.txt that each model reads.
_FILTERS = {
    "Zero 2": ("pi0", "pi0w", "pi02"),
    "Compute Module 0": ("pi0", "pi0w", "pi02", "cm0"),
    "Zero W": ("pi0", "pi0w"),
    "Zero": ("pi0",),
    "3 Model [AB] Plus": ("pi3", "pi3+"),
    "Compute Module 3( Plus|\\+)": ("pi3", "pi3+", "cm3+"),
    "Compute Module 3": ("pi3", "cm3"),
    "3": ("pi3",),
    "400": ("pi4", "pi400"),
    "Compute Module 4S": ("pi4", "cm4s"),
    "Compute Module 4": ("pi4", "cm4"),
    "4": ("pi4",),
    "500": ("pi5", "pi500"),
    "Compute Module 5": ("pi5", "cm5"),
    "5": ("pi5",),
    "2": ("pi2",),
    "Compute Module": ("pi1", "cm1"),
    "": ("pi1",),
}
_NEW_STYLE_REVISION = 1 << 23  # only such a revision code has the board's type, in bits 4 to 11
_MAX_INCLUDES = 10

APP_OPTIONS_FILE = "data/options.json"  # the Supervisor writes it before it starts an app


class Pi:
    """`root` is `/`, or a file tree shaped like it. On another machine, `family` is empty.

    `in_app`, on Home Assistant OS, the boot files are out of sight: that they seem to ask for nothing proves nothing.
    """

    def __init__(self, root: Path) -> None:
        self._root = root
        self.model = _read(root / "proc/device-tree/model").strip("\0\n") or _model_in_cpuinfo(root)
        self._filters = next(
            (names for model, names in _FILTERS.items() if re.match(f"Raspberry Pi {model}", self.model)), ()
        )
        self.family = self._filters[0] if self._filters else ""
        self.boot = "/boot/firmware" if (root / "boot/firmware/config.txt").exists() else "/boot"
        self.in_app = bool(_read(root / APP_OPTIONS_FILE)) and not self._boot_file("config.txt")
        if self.in_app:
            self.boot = "hassos-boot"  # the partition's label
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

    def number(self, *names: str, default: int) -> int:
        """The first of these settings that config.txt gives as a number."""
        numbers = (_number(self.value(name) or "") for name in names)
        return next((number for number in numbers if number is not None), default)

    def is_on(self, name: str) -> bool:
        return self.value(name) in ("on", "true", "yes", "1")

    def overlay(self, prefix: str) -> str | None:
        """The last one whose name starts so, with its parameters."""
        overlays = (value for key, value in reversed(self._lines) if key == "dtoverlay")
        return next((overlay for overlay in overlays if overlay.startswith(prefix)), None)

    def has_overlay(self, prefix: str) -> bool:
        return self.overlay(prefix) is not None

    def asks_for_spi0(self) -> bool:
        return self.is_on("spi") or self.has_overlay("spi0-")

    def bufsiz_at_boot(self) -> int:
        sizes = re.findall(r"\bspidev\.bufsiz=(\d{1,9})", self._boot_file("cmdline.txt").partition("\n")[0])
        return int(sizes[-1]) if sizes else 0

    def _boot_file(self, name: str) -> str:
        return _read(self._root / self.boot.lstrip("/") / name)

    def _settings(self, name: str) -> list[tuple[str, str]]:
        settings = []
        # A filter replaces the last one of its own kind, and those of different kinds must all hold.
        holds: dict[str, bool] = {}
        for raw in self._boot_file(name).splitlines():
            line = raw.partition("#")[0].strip()
            applies = all(holds.values())
            if line.lower() == "[all]":
                holds.clear()
            elif line.startswith("["):
                kind, verdict = self._judge(line.strip("[]").lower())
                holds[kind] = verdict
            elif applies and line.startswith("include ") and self._includes < _MAX_INCLUDES:
                self._includes += 1
                settings += self._settings(line.split(maxsplit=1)[1])
            elif applies:
                key, _, value = line.partition("=")
                settings.append((key.strip(), value.strip()))
        return settings

    def _judge(self, condition: str) -> tuple[str, bool]:
        """A filter's kind, and whether this Pi meets it."""
        if re.match(r"(pi|cm)\d", condition):
            return "model", condition in self._filters
        if condition.startswith("board-type="):
            return "model", self._is_board_type(_number(condition.partition("=")[2]))
        if condition.startswith("0x"):
            serial = _read(self._root / "proc/device-tree/serial-number").strip("\0\n")[-8:]
            return "serial", bool(serial) and _number(condition) == _number(f"0x{serial}")
        if condition.startswith("hdmi:"):  # it only picks the port that display settings are for
            return "hdmi", True
        # `[none]`, or what only the firmware saw at boot, such as a monitor or a pin: not to be relied on.
        return "other", False

    def _is_board_type(self, wanted: int | None) -> bool:
        try:
            revision = int.from_bytes((self._root / "proc/device-tree/system/linux,revision").read_bytes())
        except OSError:
            return False
        return bool(revision & _NEW_STYLE_REVISION) and (revision >> 4) & 0xFF == wanted


def _model_in_cpuinfo(root: Path) -> str:
    """Docker hides the device tree, but a Pi's kernel names the model here too."""
    match = re.search(r"^Model\s*: (.+)", _read(root / "proc/cpuinfo"), re.MULTILINE)
    return match[1] if match else ""


def _number(text: str) -> int | None:
    try:
        return int(text, 16 if text.lower().startswith("0x") else 10)
    except ValueError:
        return None


def _read(file: Path) -> str:
    try:
        return file.read_text(errors="replace")
    except (OSError, ValueError):
        return ""
