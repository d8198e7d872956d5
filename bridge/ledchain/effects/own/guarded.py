"""Calling somebody's function, and saying where it went wrong."""

import logging
import traceback
from pathlib import Path

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.effects.registry import Effect, Leds
from ledchain.errors import printable

_log = logging.getLogger(__name__)


class Guarded:
    """An effect whose failure darkens its own LEDs, and is named once."""

    def __init__(self, name: str, function: Effect, file: Path, line: int) -> None:
        self.fault = ""
        self._name, self._function, self._file, self._line = name, function, file, line

    def __call__(self, leds: Leds, t: Floats) -> Floats:
        count = len(leds.led)
        own = Leds(
            leds.led.copy(), leds.count.copy(), leds.x.copy(), leds.palette, seed=leds.seed
        )  # it may write to them
        try:
            with np.errstate(all="ignore"):
                drawn = np.asarray(self._function(own, t), float)
            if drawn.shape not in ((count,), (3, count)):
                raise ValueError(f"it returned the shape {drawn.shape}, not ({count},) or (3, {count})")
            if not np.isfinite(drawn).all():
                raise ValueError("it returned NaN or infinity")
        except (Exception, SystemExit) as error:
            if not self.fault:
                self.fault = f"{where(self._file, error, self._line)}: effect {self._name} is dark: {said(error)}"
                _log.warning("%s", printable(self.fault))
            return np.zeros((3, count))
        leds.asked_for_colors = own.asked_for_colors
        return drawn.clip(0, 1)


def where(file: Path, error: BaseException, otherwise: int) -> str:
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(file)]
    line = error.lineno if isinstance(error, SyntaxError) and not lines else lines[-1] if lines else None
    return f"{file}:{line or otherwise}"


def said(error: BaseException) -> str:
    return f"{type(error).__name__}: {error.msg if isinstance(error, SyntaxError) else error}"[:300]
