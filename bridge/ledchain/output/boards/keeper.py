"""A bridge's boards. They outlast its chains, so that two chains share one stream and a reload never breaks it.

A chain's thread sends its own frames. The keeper's thread repeats still pictures, sends the frames that came before
their beat, and has names looked up, each on a thread of its own.
"""

import math
import threading
import time
from collections.abc import Callable, Iterable

from ledchain.output.base import BoardAddress
from ledchain.output.bell import Bell
from ledchain.output.boards.board import Board, Claim
from ledchain.output.boards.path import Path

# A beat is left to a chain's next frame first. If the keeper took it, that frame would be early too, and so would all.
_KEEPERS_GRACE = 1


class Boards:
    """For any thread."""

    def __init__(self, on_crash: Callable[[BaseException], None]) -> None:
        self.lock = threading.Lock()
        self._on_crash = on_crash
        self._boards: dict[BoardAddress, Board] = {}
        self._bell = Bell()
        self._wakes_at_s = math.inf
        self._has_keeper = False

    def claim(self, address: BoardAddress, claim: Claim, driven: range = range(0)) -> Board:
        """It can be written to after the next `refit`."""
        with self.lock:
            board = self._boards.setdefault(address, Board(address, driven))
            board.claims.append(claim)
            return board

    def refit(self) -> None:
        """Take on the new claims, and drop those that are over."""
        with self.lock:
            for board in list(self._boards.values()):
                board.refit(time.monotonic())
                if not board.claims:
                    self._boards.pop(board.address).close()
            if self._boards and not self._has_keeper:
                self._has_keeper = True
                threading.Thread(target=self._keep, name="boards", daemon=True).start()
        self._bell.ring()

    def claimed(self) -> dict[BoardAddress, range]:
        with self.lock:
            return {address: board.claimed for address, board in self._boards.items()}

    def flush(self, boards: Iterable[Board], *, at_once: bool = False) -> None:
        """Send what these are due, `at_once` even before their beat."""
        with self.lock:
            if self._send(boards, time.monotonic(), grace=-math.inf if at_once else 0) < self._wakes_at_s:
                self._bell.ring()

    def close(self) -> None:
        """The streams end as they stand."""
        with self.lock:
            while self._boards:
                self._boards.popitem()[1].close()
        self._bell.ring()

    def _send(self, boards: Iterable[Board], now_s: float, *, grace: float) -> float:
        """To those that have been due for `grace` of their beats. Gives when one of them next needs the keeper."""
        last_packets, next_s = [], math.inf
        for board in boards:
            if (due_s := board.due_s()) < math.inf and due_s + grace * board.period_s <= now_s:
                *others, last = board.next_packets(now_s)
                for packet in others:
                    board.send(packet, now_s)
                last_packets.append((board, last))
                due_s = board.due_s()
            next_s = min(next_s, due_s + _KEEPERS_GRACE * board.period_s, board.look_up_at_s)
        for board, packet in last_packets:  # these show the frame, so they leave together
            board.send(packet, now_s)
        return next_s

    def _keep(self) -> None:
        try:
            while (wait_s := self._tend()) is not None:
                self._bell.wait(wait_s)
        except BaseException as error:
            self._on_crash(error)

    def _tend(self) -> float | None:
        """How long until the next time; None once there is no board."""
        with self.lock:
            if not self._boards:
                self._has_keeper = False
                return None
            now_s = time.monotonic()
            for board in self._boards.values():
                if now_s >= board.look_up_at_s:
                    board.look_up_at_s = math.inf
                    threading.Thread(target=self._look_up, args=(board,), name="look-up", daemon=True).start()
            self._wakes_at_s = self._send(self._boards.values(), now_s, grace=_KEEPERS_GRACE)
            return max(self._wakes_at_s - time.monotonic(), 0)

    def _look_up(self, board: Board) -> None:
        try:
            path = Path(board.address)
        except OSError as error:
            with self.lock:
                if self._is_kept(board):
                    board.not_found(error, time.monotonic())
        else:
            with self.lock:
                if self._is_kept(board):
                    board.found(path, time.monotonic())
                else:
                    path.close()
        self._bell.ring()

    def _is_kept(self, board: Board) -> bool:
        return self._boards.get(board.address) is board
