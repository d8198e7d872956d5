"""The UDP ports that a bridge listens on, as its config changes."""

import asyncio
from collections.abc import Callable, Sequence
from typing import NoReturn

from ledchain.ddp.listener import Port, Receiver


class Ports:
    def __init__(self, on_crash: Callable[[BaseException], None]) -> None:
        self._on_crash = on_crash
        self._open: dict[tuple[str, int], tuple[Port, asyncio.Task[NoReturn]]] = {}

    async def serve(self, receivers: Sequence[Receiver]) -> None:
        """These from now on. A port that stays is not closed."""
        wanted: dict[tuple[str, int], list[Receiver]] = {}
        for receiver in receivers:
            wanted.setdefault((receiver.settings.host, receiver.settings.port), []).append(receiver)
        for address in self._open.keys() - wanted.keys():
            _, task = self._open.pop(address)
            task.cancel()
            await asyncio.wait([task])
        for address, sharing in wanted.items():
            if address in self._open:
                self._open[address][0].serve(sharing)
            else:
                port = Port(sharing)
                self._open[address] = port, (task := asyncio.create_task(port.listen()))
                task.add_done_callback(self._ended)

    def _ended(self, task: asyncio.Task[NoReturn]) -> None:
        if not task.cancelled() and (error := task.exception()):
            self._on_crash(error)
