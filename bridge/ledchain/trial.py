"""LEDs that show one picture for a while, with no light, no state and no topic."""

import asyncio
import math
import time
from collections.abc import Callable

from ledchain.chain import Chain
from ledchain.chips.frame import Bytes
from ledchain.config import ChainConfig
from ledchain.harness import Harness, Shared
from ledchain.light.state import LedState
from ledchain.output.runner import Runner
from ledchain.tasks import comes_within

_FIRST_WRITE_S = 1.0


class Trial:
    def __init__(
        self, config: ChainConfig, pixels: Bytes, shared: Shared, on_crash: Callable[[BaseException], None]
    ) -> None:
        self._config = config
        self._shared = shared
        self._chain = Chain(LedState(config.spec))
        self._chain.show_live(pixels, time.monotonic(), timeout_s=math.inf)
        self._harness = Harness(config, self._chain, shared)
        self._has_read = asyncio.Event()
        shared.boards.refit()
        self._runner = Runner(self._chain, self._harness.sink, config.output, lambda _: self._has_read.set(), on_crash)

    async def fault(self) -> str:
        """That of its first write. A board is not waited for: its name may take seconds to look up."""
        if not self._config.output.board:
            await comes_within(self._has_read, _FIRST_WRITE_S)
        return self._chain.reading.fault

    async def end(self) -> None:
        """Its LEDs are dark afterwards."""
        self._harness.darken_all_but(())
        await self._runner.stop()
        self._harness.leave()
        self._shared.relays.close_unused()
        self._shared.boards.refit()
