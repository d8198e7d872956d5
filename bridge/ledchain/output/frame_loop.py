"""When a chain's frames are sent.

Each chain has a thread of its own, so a slow write holds up nothing else. No change waits in a queue: the
thread renders whatever the state is when the wire is free, which merges the commands that came meanwhile.

Code that has just woken runs cold, and several times slower than in a loop. So while only effects move, the next
frames are drawn in one go. Any change drops them. Own effects are left out of that: a late one would repeat itself.
"""

import math
import time
from collections import deque
from collections.abc import Callable, Sequence

from ledchain import moved
from ledchain.chips.frame import Frame
from ledchain.effects.patience import Patience
from ledchain.output.base import OutputSettings
from ledchain.output.bell import Bell
from ledchain.output.link import Link
from ledchain.output.reading import Health, reading_of
from ledchain.output.renderer import Picture
from ledchain.output.sink import Direct, Sink
from ledchain.output.source import Source
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire

__getattr__ = moved.names_from(__name__)

FRAMES_AHEAD = 25
READING_INTERVAL_S = 1.0  # while the picture moves


class FrameLoop:
    def __init__(
        self,
        chain: Source,
        wire: Wire | Sink,
        settings: OutputSettings,
        on_reading: Callable[[], None],
        supply: Supply | None = None,
    ) -> None:
        """`supply` goes with a bare wire. A sink has its own."""
        self.sink = wire if isinstance(wire, Sink) else Direct(chain, Link(chain.spec.id, wire, settings, supply))
        self._chain = chain
        self._period_s = 1 / settings.fps
        self._on_reading = on_reading
        self._bell = Bell()
        self._patience = Patience(self._period_s / 2)
        self._ahead: deque[tuple[Frame, Sequence[bytes]]] = deque()  # for the coming beats
        self._stopping = False
        self._changed = True
        self._commanded = True
        self._healths: Sequence[Health] = ()  # as last reported
        self._not_before_s = -math.inf
        self._moves_at_s = math.inf
        self._read_at_s = -math.inf
        self._owed_since_s = math.inf
        self.sink.start(lambda: self.notify(commanded=False))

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
        return max(time.monotonic() - self._owed_since_s, self.sink.overdue_s())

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
        return max(self._not_before_s, min(self._moves_at_s, self.sink.due_s()))

    def step(self, now_s: float) -> None:
        # Keep to the beat when a little late, so that lateness does not add up and lower the frame rate.
        on_beat = now_s - self._not_before_s < self._period_s
        self._not_before_s = (self._not_before_s if on_beat else now_s) + self._period_s
        if self._ahead and on_beat and not self._changed and now_s < self.sink.due_s():
            self._show_next(now_s)
        else:
            self._show_new(now_s)
        if (down_until_s := self.sink.down_until_s()) > now_s:
            self._changed, self._not_before_s = True, down_until_s

    def _show_new(self, now_s: float) -> None:
        began_s = time.perf_counter()
        only_repeats = not self._changed and self._moves_at_s == math.inf
        undisturbed, self._changed = not self._changed, False
        commanded, self._commanded = self._commanded, False
        self._ahead.clear()
        self._patience.begin_frame()
        picture = self._chain.render(now_s)
        self._chain.frame = picture.frame
        sent = self.sink.send(picture, now_s)
        self._moves_at_s = picture.changes_at_s
        self._read(picture, now_s, commanded=commanded, only_repeats=only_repeats)
        if sent and undisturbed and picture.changes_at_s <= now_s and not self._patience.is_needed:
            self._draw_ahead(began_s + self._period_s / 2)

    def _draw_ahead(self, until_s: float) -> None:
        """For as long as there is time to spare: a slow machine or a busy wire leaves little or none."""
        while len(self._ahead) < FRAMES_AHEAD and not self._changed and time.perf_counter() < until_s:
            picture = self._chain.render_ahead(self._not_before_s + len(self._ahead) * self._period_s)
            if picture is None:
                return
            self._ahead.append((picture.frame, self.sink.encode(picture.frame)))

    def _show_next(self, now_s: float) -> None:
        frame, encoded = self._ahead.popleft()
        self._chain.frame = frame
        self.sink.send_encoded(frame, encoded, now_s)
        if self.sink.down_until_s() > now_s:
            self._report(Picture(frame), self.sink.healths())

    def _read(self, picture: Picture, now_s: float, *, commanded: bool, only_repeats: bool) -> None:
        """Report what is news at once, and a picture that moves now and then."""
        last, healths = self._chain.reading, self.sink.healths()
        turned = healths != self._healths or (last.available and picture.overlays != last.overlays)
        news = commanded or picture.live != last.live or picture.changes_at_s == math.inf or now_s >= self._read_at_s
        if turned or (news and last.available and not only_repeats):
            self._read_at_s = now_s + READING_INTERVAL_S
            self._report(picture, healths)

    def _report(self, picture: Picture, healths: Sequence[Health]) -> None:
        self._healths = healths
        self._chain.reading = reading_of(self._chain.spec, picture, self.sink.devices, healths)
        self._on_reading()
