"""People's own effects, from the Python files in `effects_dir`. Only the config can name that folder."""

import logging
import re
import sys
import traceback
import types
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.effects import registry
from ledchain.effects.registry import Effect, Leds
from ledchain.errors import printable

MAX_OWN_EFFECTS = 100

_NAME = re.compile(r"[a-z][a-z0-9_]{0,49}")
_DEFINED = re.compile(rb"^\w+ +([a-zA-Z]\w*) *\(", re.MULTILINE)  # loosely, as the slip may be in `def` or `@effect`
_log = logging.getLogger(__name__)


@dataclass
class OwnEffects:
    effects: dict[str, Effect] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)  # named in a file that could not be run
    faults: list[str] = field(default_factory=list)

    def offer(self) -> list[int]:
        """Gives the numbers of the effects that are gone."""
        for fault in self.faults:
            _log.warning("%s", printable(fault))
        return registry.offer_own(self.effects, self.broken - {"off", *registry.built_in(), *self.effects})


def load(folder: Path | None) -> OwnEffects:
    found = OwnEffects()
    try:
        files = sorted(folder.iterdir()) if folder else []
    except OSError as error:
        found.faults.append(f"Cannot read effects_dir {folder}: {error.strerror}")
        return found
    for file in files:
        if file.suffix == ".py" and not file.name.startswith((".", "_")):
            _load_file(file, found)
    return found


def _load_file(file: Path, found: OwnEffects) -> None:
    source, module = b"", types.ModuleType(f"ledchain_own_effects_{file.stem}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # dataclasses look for it
    try:
        source = file.read_bytes()
        with registry.collecting() as functions:
            exec(compile(source, str(file), "exec"), vars(module))  # not an import, whose cache can miss an edit
    except (Exception, SystemExit) as error:
        found.faults.append(f"{_where(file, error, 1)}: cannot load its effects: {_said(error)}")
        found.broken.update(name.decode().lower() for name in _DEFINED.findall(source)[:MAX_OWN_EFFECTS])
        return
    if not functions:
        found.faults.append(f"{file}:1: has no effect: put @effect above its function")
    for function in functions:
        name = getattr(function, "__name__", "").lower()
        line = getattr(getattr(function, "__code__", None), "co_firstlineno", 1)
        if not _NAME.fullmatch(name):
            found.faults.append(f"{file}:{line}: an effect's name may hold only a-z, 0-9 and _")
        elif name in ("off", *registry.built_in(), *found.effects):
            found.faults.append(f"{file}:{line}: there is already an effect {name}: rename the function")
        elif len(found.effects) >= MAX_OWN_EFFECTS:
            found.faults.append(f"{file}:{line}: {name} is left out: at most {MAX_OWN_EFFECTS} effects are loaded")
        else:
            found.effects[name] = Guarded(name, function, file, line)


class Guarded:
    """An effect whose failure darkens its own LEDs, and is named once."""

    def __init__(self, name: str, function: Effect, file: Path, line: int) -> None:
        self.fault = ""
        self._name, self._function, self._file, self._line = name, function, file, line

    def __call__(self, leds: Leds, t: Floats) -> Floats:
        count = len(leds.led)
        own = Leds(leds.led.copy(), leds.count.copy(), leds.x.copy(), leds.palette)  # it may write to them
        try:
            with np.errstate(all="ignore"):
                drawn = np.asarray(self._function(own, t), float)
            if drawn.shape not in ((count,), (3, count)):
                raise ValueError(f"it returned the shape {drawn.shape}, not ({count},) or (3, {count})")
            if not np.isfinite(drawn).all():
                raise ValueError("it returned NaN or infinity")
        except (Exception, SystemExit) as error:
            if not self.fault:
                self.fault = f"{_where(self._file, error, self._line)}: effect {self._name} is dark: {_said(error)}"
                _log.warning("%s", printable(self.fault))
            return np.zeros((3, count))
        leds.asked_for_colors = own.asked_for_colors
        return drawn.clip(0, 1)


def _where(file: Path, error: BaseException, otherwise: int) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
    line = error.lineno if isinstance(error, SyntaxError) and not lines else lines[-1] if lines else None
    return f"{file}:{line or otherwise}"


def _said(error: BaseException) -> str:
    return f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"[:300]
