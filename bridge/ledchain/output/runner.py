"""A chain's frame loop on its thread, as the event loop sees it."""

import asyncio
import contextlib
import threading
from collections.abc import Callable

from ledchain.chips.decoder import decoder_for
from ledchain.light.chain import Chain
from ledchain.light.spec import ChainSpec
from ledchain.output.base import SIMULATED, Output, OutputSettings
from ledchain.output.frame_loop import FrameLoop
from ledchain.output.simulated import SimulatedOutput
from ledchain.output.spi import SpiOutput
from ledchain.output.wire import Wire

STOP_S = 3.0  # a write that takes longer is stuck, and is left behind


def output_for(spec: ChainSpec, settings: OutputSettings) -> Output:
    if settings.device == SIMULATED:
        return SimulatedOutput(decoder_for(spec.chip, spec.count, settings.color_order, settings.speed_hz))
    return SpiOutput(settings.device, settings.speed_hz)


class Runner:
    def __init__(
        self,
        chain: Chain,
        wire: Wire,
        settings: OutputSettings,
        on_reading: Callable[[Chain], None],
        on_crash: Callable[[BaseException], None],
    ) -> None:
        self.chain = chain
        self.wire = wire
        self._event_loop = asyncio.get_running_loop()
        self._on_crash = on_crash
        self._frames = FrameLoop(chain, wire, settings, lambda: self._tell(on_reading, chain))
        self.notify = self._frames.notify
        self._thread = threading.Thread(target=self._run, name=f"chain {chain.spec.id}", daemon=True)
        self._thread.start()

    async def stop(self) -> bool:
        """End the thread once the newest state has gone out. False if it is stuck, and still owns the wire."""
        self._frames.stop()
        await asyncio.to_thread(self._thread.join, STOP_S)
        return not self._thread.is_alive()

    def _run(self) -> None:
        try:
            self._frames.run()
        except BaseException as error:
            self._tell(self._on_crash, error)

    def _tell(self, callback: Callable[..., None], argument: object) -> None:
        with contextlib.suppress(RuntimeError):  # the event loop has closed
            self._event_loop.call_soon_threadsafe(callback, argument)
