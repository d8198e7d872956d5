"""When a chain's frames are sent.

Each chain has a thread of its own, so a slow write holds up nothing else. No change waits in a queue: the
thread renders whatever the state is when the wire is free, which merges the commands that came meanwhile.

Code that has just woken runs cold, and several times slower than in a loop. So while only effects move, the next
frames are drawn in one go. Any change drops them. Own effects are left out of that: a late one would repeat itself.
"""

import logging
import math
import time
from collections import deque
from collections.abc import Callable

import numpy as np

from ledchain.effects.patience import Patience
from ledchain.errors import printable
from ledchain.output.base import OutputSettings
from ledchain.output.bell import Bell
from ledchain.output.budget import estimate_ma
from ledchain.output.gpio import SupplyError
from ledchain.output.renderer import Picture
from ledchain.output.source import Reading, Source
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire

RETRY_S = 1.0
FRAMES_AHEAD = 25
READING_INTERVAL_S = 1.0  # while the picture moves

_log = logging.getLogger(__name__)


class FrameLoop:
    def __init__(
        self,
        chain: Source,
        wire: Wire,
        settings: OutputSettings,
        on_reading: Callable[[], None],
        supply: Supply | None = None,
    ) -> None:
        self._supply = supply
        self._chain = chain
        self._wire = wire
        self._device = settings.device
        self._period_s = 1 / settings.fps
        self._refresh_s = settings.refresh_s or math.inf
        self._on_reading = on_reading
        self._bell = Bell()
        self._patience = Patience(self._period_s / 2)
        self._ahead: deque[tuple[Picture, bytes]] = deque()  # for the coming beats
        self._stopping = False
        self._changed = True
        self._commanded = True
        self._failure = self._failed_part = ""
        self._not_before_s = -math.inf
        self._moves_at_s = math.inf
        self._repeat_at_s = math.inf
        self._read_at_s = -math.inf
        self._owed_since_s = math.inf
        if supply:
            supply.on_switch = lambda: self.notify(commanded=False)

    def notify(self, *, commanded: bool = True) -> None:
        """There is something new to show: a command's result, or else a live frame. For any thread."""
        if commanded:
            self._commanded = True
        if not self._changed:
            self._changed = True
            self._bell.ring()

    def stop(self) -> None:
        """Make `run` return. For any thread."""
        self._stopping = True
        self._bell.ring()

    def overdue_s(self) -> float:
        """How long a frame that is due has been waited for. For any thread."""
        return max(0.0, time.monotonic() - self._owed_since_s)

    def run(self) -> None:
        with self._patience.applied():
            self._run()

    def _run(self) -> None:
        while not self._stopping:
            due_s, now_s = self.due_s(), time.monotonic()
            self._owed_since_s = max(due_s, now_s)
            if due_s <= now_s:
                self.step(now_s)
            else:
                self._bell.wait(due_s - now_s)
        if self._changed:
            self.step(time.monotonic())

    def due_s(self) -> float:
        """When `step` is next needed; infinite at rest with no refresh."""
        if self._changed:
            return self._not_before_s
        switches_at_s = self._supply.due_s if self._supply else math.inf
        return max(self._not_before_s, min(self._moves_at_s, self._repeat_at_s, switches_at_s))

    def step(self, now_s: float) -> None:
        # Keep to the beat when a little late, so that lateness does not add up and lower the frame rate.
        on_beat = now_s - self._not_before_s < self._period_s
        self._not_before_s = (self._not_before_s if on_beat else now_s) + self._period_s
        try:
            if self._ahead and on_beat and not self._changed:
                self._show_next(now_s)
            else:
                self._show_new(now_s)
        except OSError as error:
            self._fail(error, now_s)

    def _show_new(self, now_s: float) -> None:
        began_s = time.perf_counter()
        only_repeats = not self._changed and self._moves_at_s == math.inf
        undisturbed, self._changed = not self._changed, False
        commanded, self._commanded = self._commanded, False
        self._ahead.clear()
        self._patience.begin_frame()
        picture = self._chain.render(now_s)
        self._chain.frame = picture.frame
        sent = self._send(picture, now_s)
        self._moves_at_s = picture.changes_at_s
        if self._failure:
            _log.info("Chain %s: %s works again", self._chain.spec.id, self._failed_part)
            self._failure = ""
        last = self._chain.reading
        news = commanded or not last.available or picture.live != last.live or picture.changes_at_s == math.inf
        turned = (self._powered(), picture.overlays) != (last.powered, last.overlays)
        if turned or (not only_repeats and (news or now_s >= self._read_at_s)):
            self._read_at_s = now_s + READING_INTERVAL_S
            self._report(self._reading(picture))
        if sent and undisturbed and picture.changes_at_s <= now_s and not self._patience.is_needed:
            self._draw_ahead(began_s + self._period_s / 2)

    def _draw_ahead(self, until_s: float) -> None:
        """For as long as there is time to spare: a slow machine or a busy wire leaves little or none."""
        while len(self._ahead) < FRAMES_AHEAD and not self._changed and time.perf_counter() < until_s:
            picture = self._chain.render_ahead(self._not_before_s + len(self._ahead) * self._period_s)
            if picture is None:
                return
            self._ahead.append((picture, self._wire.encode(picture.frame)))

    def _show_next(self, now_s: float) -> None:
        picture, data = self._ahead.popleft()
        self._chain.frame = picture.frame
        if self._wire.show_encoded(picture.frame, data, repeat=now_s >= self._repeat_at_s):
            self._repeat_at_s = now_s + self._refresh_s

    def _send(self, picture: Picture, now_s: float) -> bool:
        """Whether the LEDs have it now."""
        if self._supply and not self._supply.prepare(self._chain.needs_power(picture, now_s), now_s):
            self._repeat_at_s = math.inf
            return False
        if self._wire.show(picture.frame, repeat=now_s >= self._repeat_at_s):
            self._repeat_at_s = now_s + self._refresh_s
        return True

    def _powered(self) -> bool:
        return self._supply is None or self._supply.powered

    def _fail(self, error: OSError, now_s: float) -> None:
        self._changed, self._not_before_s = True, now_s + RETRY_S
        self._failed_part = error.filename if isinstance(error, SupplyError) else self._device
        if (failure := f"cannot use {self._failed_part}: {error.strerror or error}") != self._failure:
            self._failure = failure
            _log.warning("Chain %s: %s. Retrying", self._chain.spec.id, printable(failure))
            self._report(Reading(powered=self._powered(), fault=failure))

    def _reading(self, picture: Picture) -> Reading:
        return Reading(
            available=True,
            leds_asleep=int(np.count_nonzero(picture.frame.asleep)),
            powered=(powered := self._powered()),
            current_ma=round(estimate_ma(self._chain.spec.chip, picture.frame), 3) if powered else 0,
            limited=picture.limited or picture.restrained,
            live=picture.live,
            frame=picture.frame,
            overlays=picture.overlays,
        )

    def _report(self, reading: Reading) -> None:
        self._chain.reading = reading
        self._on_reading()
