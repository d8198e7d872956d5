"""Where a chain's thread puts its pictures: straight onto one wire, or into a fan of several outputs."""

from collections.abc import Callable, Sequence
from typing import Protocol, runtime_checkable

from ledchain.chips.frame import Frame
from ledchain.output.link import Link
from ledchain.output.reading import Health
from ledchain.output.renderer import Picture
from ledchain.output.source import Source


@runtime_checkable
class Sink(Protocol):
    links: Sequence[Link]
    devices: Sequence[str]  # each output's

    def start(self, on_change: Callable[[], None]) -> None:
        """`on_change` asks for another `send`. It is called from any thread."""

    def send(self, picture: Picture, now_s: float) -> bool:
        """Whether it is on its way, so that the next ones are worth making ready."""

    def encode(self, frame: Frame) -> Sequence[bytes]:
        """What can be worked out before the frame is due."""

    def send_encoded(self, frame: Frame, encoded: Sequence[bytes], now_s: float) -> None:
        """`send`, for a frame that has the same LEDs awake as the last."""

    def due_s(self) -> float:
        """When `send` is next needed, if the picture stays."""

    def down_until_s(self) -> float:
        """Before which no `send` is of any use."""

    def healths(self) -> Sequence[Health]:
        """Each output's."""

    def overdue_s(self) -> float:
        """How long a thread of its own has been stuck. For any thread."""

    def close(self) -> None: ...


class Direct:
    """The sink of a chain that is one wire. It spares each frame the way through a second thread."""

    def __init__(self, chain: Source, link: Link) -> None:
        self.links: Sequence[Link] = (link,)
        self.devices: Sequence[str] = (link.settings.device,)
        self._chain = chain
        self._link = link

    def start(self, on_change: Callable[[], None]) -> None:
        if self._link.supply:
            self._link.supply.on_switch = on_change

    def send(self, picture: Picture, now_s: float) -> bool:
        lit = self._link.supply is None or self._chain.needs_power(picture, now_s)
        return self._link.send(picture.frame, lit, now_s)

    def encode(self, frame: Frame) -> Sequence[bytes]:
        return (self._link.wire.encode(frame),)

    def send_encoded(self, frame: Frame, encoded: Sequence[bytes], now_s: float) -> None:
        self._link.send_encoded(frame, encoded[0], now_s)

    def due_s(self) -> float:
        return self._link.due_s

    def down_until_s(self) -> float:
        return self._link.retry_at_s

    def healths(self) -> Sequence[Health]:
        return (self._link.health,)

    def overdue_s(self) -> float:
        return 0

    def close(self) -> None:
        self._link.close()
