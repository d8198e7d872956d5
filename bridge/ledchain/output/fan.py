"""The sink that hands a chain's frames to its buses and boards. It waits for none of them."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Frame, Mask
from ledchain.output.boards.keeper import Boards
from ledchain.output.boards.patch import Patch
from ledchain.output.bus import Bus
from ledchain.output.link import Link
from ledchain.output.reading import Health
from ledchain.output.renderer import Picture
from ledchain.output.source import Source


class BoardLink(NamedTuple):
    link: Link
    patch: Patch  # its wire

    @property
    def health(self) -> Health:
        """A board that has no power is not missed, or its lights could never be switched on."""
        own, board = self.link.health, self.patch.board
        if not self.patch.claim.is_powered:
            return own
        return Health(own.available and board.is_available, own.powered, own.fault or board.fault)


class Fan:
    def __init__(self, chain: Source, branches: Sequence[Bus | BoardLink], boards: Boards) -> None:
        """`branches` has each output's. Those on one wire have the same."""
        self._chain = chain
        self._branches = branches
        self._boards = boards
        self._buses = list(dict.fromkeys(branch for branch in branches if isinstance(branch, Bus)))
        self._board_links = [branch for branch in branches if isinstance(branch, BoardLink)]
        self._fed_boards = list(dict.fromkeys(branch.patch.board for branch in self._board_links))
        self.links: Sequence[Link] = list(dict.fromkeys(branch.link for branch in branches))
        self.devices: Sequence[str] = [branch.link.settings.device for branch in branches]
        self._switched: dict[Link, Mask] = {}  # the LEDs of each link that does something else while they are dark
        for (leds, _), branch in zip(chain.spec.each_strip(), branches, strict=True):
            settings = branch.link.settings
            if settings.supply or (settings.board and settings.board.release):
                self._switched.setdefault(branch.link, np.zeros(chain.spec.count, bool))[leds] = True
        self._dark: set[Link] = set()  # of those, for the last picture
        self._due_s = math.inf

    def start(self, on_change: Callable[[], None]) -> None:
        for bus in self._buses:
            bus.start(on_change)
        for link, patch in self._board_links:
            patch.claim.on_change = on_change
            if link.supply:
                link.supply.on_switch = on_change

    def send(self, picture: Picture, now_s: float) -> bool:
        self._dark = {link for link, leds in self._switched.items() if not self._needs_power(picture, leds, now_s)}
        self._offer(picture.frame)
        for link, patch in self._board_links:
            lit = link not in self._dark
            if now_s >= link.retry_at_s:
                link.send(picture.frame, lit, now_s)
            patch.claim.is_powered = link.supply is None or link.supply.sending
            patch.set_lit(lit)
        self._boards.flush(self._fed_boards)
        self._due_s = min((link.due_s for link, _ in self._board_links), default=math.inf)
        return True

    def encode(self, frame: Frame) -> Sequence[bytes]:
        return [patch.encode(frame) for _, patch in self._board_links]

    def send_encoded(self, frame: Frame, encoded: Sequence[bytes], now_s: float) -> None:
        self._offer(frame)
        for (link, _), data in zip(self._board_links, encoded, strict=True):
            link.send_encoded(frame, data, now_s)
        self._boards.flush(self._fed_boards)

    def due_s(self) -> float:
        return self._due_s

    def down_until_s(self) -> float:
        return -math.inf

    def healths(self) -> Sequence[Health]:
        return [branch.health for branch in self._branches]

    def overdue_s(self) -> float:
        return max((bus.overdue_s() for bus in self._buses), default=0)

    def close(self) -> None:
        for bus in self._buses:
            bus.stop()
        for link, _ in self._board_links:
            link.close()
        self._boards.flush(self._fed_boards, at_once=True)
        for bus in self._buses:
            bus.join()

    def _offer(self, frame: Frame) -> None:
        for bus in self._buses:
            bus.offer(frame, bus.link not in self._dark)

    def _needs_power(self, picture: Picture, leds: Mask, now_s: float) -> bool:
        awake = leds if picture.awake is None else picture.awake & leds
        return self._chain.needs_power(picture._replace(awake=awake), now_s)
