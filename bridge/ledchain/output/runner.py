"""A chain's frame loop on its thread, as the event loop sees it."""

import asyncio
import contextlib
import threading
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from ledchain.output.base import OutputSettings
from ledchain.output.frame_loop import FrameLoop
from ledchain.output.sink import Sink
from ledchain.output.source import Source
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire

STOP_S = 3.0  # a write that takes longer is stuck, and is left behind

_Chain = TypeVar("_Chain", bound=Source)
_Argument = TypeVar("_Argument")


class Runner:
    def __init__(
        self,
        chain: _Chain,
        wire: Wire | Sink,
        settings: OutputSettings,
        on_reading: Callable[[_Chain], None],
        on_crash: Callable[[BaseException], None],
        supply: Supply | None = None,
    ) -> None:
        self.frames = FrameLoop(chain, wire, settings, partial(on_event_loop(on_reading), chain), supply)
        self._on_crash = on_event_loop(on_crash)
        self._thread = threading.Thread(target=self._run, name=f"chain {chain.spec.id}", daemon=True)
        self._thread.start()

    @property
    def wires(self) -> list[Wire]:
        """Those of its outputs that are not on boards."""
        return [link.wire for link in self.frames.sink.links if isinstance(link.wire, Wire)]

    @property
    def wire(self) -> Wire:
        """The first."""
        return self.wires[0]

    async def stop(self, dark_from: int | None = None) -> None:
        """Send the newest state, turn off each wire's LEDs from `dark_from` on, and let go of the devices."""
        if dark_from is not None:
            for link in self.frames.sink.links:
                link.dark_from = dark_from
        self.frames.stop()
        await asyncio.to_thread(self._thread.join, STOP_S)

    def _run(self) -> None:
        try:
            self.frames.run()
        except BaseException as error:
            self._on_crash(error)
        finally:
            self.frames.sink.close()


def on_event_loop(callback: Callable[[_Argument], None]) -> Callable[[_Argument], None]:
    """A stand-in that any thread may call. Make it inside the event loop."""
    event_loop = asyncio.get_running_loop()

    def tell(argument: _Argument) -> None:
        with contextlib.suppress(RuntimeError):  # the event loop has closed
            event_loop.call_soon_threadsafe(callback, argument)

    return tell
