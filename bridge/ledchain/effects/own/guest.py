"""An own effect as the bridge calls it."""

import contextlib
import logging
import math
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from ledchain.color.lightness import Floats
from ledchain.effects import patience
from ledchain.effects.own import worker
from ledchain.effects.own.helpers import Owner
from ledchain.effects.own.pool import HungError, LostError, OustedError, Pool
from ledchain.effects.registry import PROBED_LEDS, Leds
from ledchain.errors import printable
from ledchain.layout.spec import MAX_LEDS

HANG_S = 2.5
REST_S = 600.0  # before another try, in case it was the machine that stood still

_PROBE_LIMIT_S = 0.5

_log = logging.getLogger(__name__)


class Guest:
    """If it fails, hangs or crashes, its own LEDs are dark, and it is named once."""

    def __init__(self, defined: worker.Defined, file: Path, source: bytes, pool: Pool) -> None:
        self.fault = ""
        self.in_own_color = False  # as far as is known
        self._defined, self._file, self._source, self._pool = defined, file, source, pool
        self._owner = Owner(file, defined)
        self._thread = ThreadPoolExecutor(1, f"effect {defined.name}")  # so that a hang takes up one process only
        self._rests_until_s = -math.inf

    def __call__(self, leds: Leds, t: Floats) -> Floats:
        if self._is_resting():
            drawn = None
        elif waiting := patience.current.get():
            drawn = self._newest(waiting, leds, t)
        else:
            drawn = self._draw(leds, t)
        if drawn is None:
            return np.zeros((3, len(leds.led)))
        leds.asked_for_colors = drawn.asked_for_colors
        return drawn.light

    def probe(self) -> None:
        """Learn `in_own_color` before the first frame. A failure is no fault yet: no light may ever look like this."""
        if not self._is_resting():
            with contextlib.suppress(LostError):
                self._ask(Leds.in_a_row(PROBED_LEDS), np.zeros(PROBED_LEDS), _PROBE_LIMIT_S)

    def _is_resting(self) -> bool:
        is_banned = self._owner in self._pool.banned or Owner(self._file) in self._pool.banned
        return is_banned or time.monotonic() < self._rests_until_s

    def _newest(self, waiting: patience.Patience, leds: Leds, t: Floats) -> patience.Picture | None:
        if not waiting.admits(len(leds.led)):
            return None
        question = patience.Question(self._defined.name, leds.palette, _labels(leds))
        return waiting.newest(question, partial(self._thread.submit, self._run_errand, leds, t), HANG_S)

    def _run_errand(self, leds: Leds, t: Floats) -> patience.Picture | None:
        drawn = self._draw(leds, t)
        if drawn is None and self._pool.closed:
            raise patience.WithdrawnError
        return drawn

    def _draw(self, leds: Leds, t: Floats) -> patience.Picture | None:
        for last_try in (False, True):  # the process may have died of something else
            if self._is_resting():
                break
            try:
                drawn = self._ask(leds, t, HANG_S)
            except OustedError:
                return self._draw(leds, t)
            except LostError as error:
                if (last_try or isinstance(error, HungError)) and not self._pool.closed:
                    self._rests_until_s = time.monotonic() + REST_S
                    self._name_once(self._owner.is_dark(error))
            else:
                self._name_once(drawn.fault)
                return patience.Picture(drawn.light, drawn.asked_for_colors)
        return None

    def _ask(self, leds: Leds, t: Floats, limit_s: float) -> worker.Drawn:
        with self._pool.borrow() as process:
            if not process.has_loaded(self._file):
                process.load(self._file, self._source)
            drawn = process.draw(self._file, self._defined, leds, t, limit_s)
        if not drawn.fault:
            self.in_own_color = drawn.light.ndim == 1
        return drawn

    def _name_once(self, fault: str) -> None:
        if fault and not self.fault:
            self.fault = fault
            _log.warning("%s", printable(fault))


def _labels(leds: Leds) -> Floats:
    """A whole number for each LED, which stays the same whatever becomes of the others in its light."""
    labels: Floats = (np.asarray(leds.seed, float) * (MAX_LEDS + 1) + leds.count) * MAX_LEDS + leds.led
    return labels
