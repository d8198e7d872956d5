"""Waiting for something that another process does."""

import asyncio
import inspect
import time

# The slowest wait can take over 30 s on a busy machine. At 60 s the bridge's own slow timers would hide a fault.
DEADLINE_S = 50


def until(condition, describe=lambda: ""):
    """Return the condition's first true result. The deadline only turns a hang into a failure."""
    deadline = time.monotonic() + DEADLINE_S
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting: {describe()}"
        time.sleep(0.01)
    return result


async def eventually(condition):
    """`until` for an event loop. The condition may be async."""
    async with asyncio.timeout(DEADLINE_S):
        while True:
            result = condition()
            if result := await result if inspect.isawaitable(result) else result:
                return result
            await asyncio.sleep(0.02)
