"""A chain's frame loop on its thread, as the event loop sees it."""

import asyncio
import contextlib
import threading
from collections.abc import Callable
from typing import TypeVar

from ledchain.output.base import OutputSettings
from ledchain.output.frame_loop import FrameLoop
from ledchain.output.source import Source
from ledchain.output.supply import Supply
from ledchain.output.wire import Wire

STOP_S = 3.0  # a write that takes longer is stuck, and is left behind

_Chain = TypeVar("_Chain", bound=Source)


class Runner:
    def __init__(
        self,
        chain: _Chain,
        wire: Wire,
        settings: OutputSettings,
        on_reading: Callable[[_Chain], None],
        on_crash: Callable[[BaseException], None],
        supply: Supply | None = None,
    ) -> None:
        self._supply = supply
        self.wire = wire
        self.frames = FrameLoop(chain, wire, settings, lambda: self._tell(on_reading, chain), supply)
        self._event_loop = asyncio.get_running_loop()
        self._on_crash = on_crash
        self._dark_from: int | None = None
        self._thread = threading.Thread(target=self._run, name=f"chain {chain.spec.id}", daemon=True)
        self._thread.start()

    async def stop(self, dark_from: int | None = None) -> None:
        """Send the newest state, turn off the LEDs from `dark_from` on, and let go of the device."""
        self._dark_from = dark_from
        self.frames.stop()
        await asyncio.to_thread(self._thread.join, STOP_S)

    def _run(self) -> None:
        try:
            self.frames.run()
            if self._dark_from is not None and (self._supply is None or self._supply.sending):
                with contextlib.suppress(OSError):
                    self.wire.darken(self._dark_from)
        except BaseException as error:
            self._tell(self._on_crash, error)
        finally:
            self.wire.close()

    def _tell(self, callback: Callable[..., None], argument: object) -> None:
        with contextlib.suppress(RuntimeError):  # the event loop has closed
            self._event_loop.call_soon_threadsafe(callback, argument)
