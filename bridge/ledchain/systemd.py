"""Readiness and the watchdog, by systemd's notify protocol. Outside systemd, nothing happens."""

import asyncio
import contextlib
import os
import socket
from collections.abc import Callable
from typing import NoReturn


def notify(message: str) -> None:
    if address := os.environ.get("NOTIFY_SOCKET"):
        with contextlib.suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
            channel.setblocking(False)
            channel.sendto(message.encode(), "\0" + address[1:] if address[0] == "@" else address)


async def feed_watchdog(stuck_for_s: Callable[[], float]) -> NoReturn:
    """Goes quiet, so that systemd restarts the bridge, if the event loop or a chain's thread hangs."""
    interval_s = int(os.environ.get("WATCHDOG_USEC", 0)) / 3e6
    if not interval_s:
        await asyncio.Future()
    while True:
        if stuck_for_s() < interval_s:
            notify("WATCHDOG=1")
        await asyncio.sleep(interval_s)
