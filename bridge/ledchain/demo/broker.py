"""The embedded broker, on loopback only."""

import asyncio
import contextlib
import logging
import socket
from collections.abc import AsyncIterator
from typing import Any

from ledchain.errors import LedchainError

HOST = "127.0.0.1"


@contextlib.asynccontextmanager
async def embedded_broker(port: int) -> AsyncIterator[int]:
    """Run a broker on this port, or on a free one if it is taken, and yield the port."""
    try:
        from amqtt.broker import Broker
    except ImportError:
        raise LedchainError('the demo needs its extra: run `pip install ".[demo]"` in the checkout') from None
    for name in ("amqtt", "transitions"):  # they log clients that come and go, over the picture
        logging.getLogger(name).setLevel(logging.CRITICAL)
    asyncio.get_running_loop().set_exception_handler(_unless_a_client_left)
    port = _usable(port)
    broker = Broker(
        {
            "listeners": {"default": {"type": "tcp", "bind": f"{HOST}:{port}"}},
            "plugins": {"amqtt.plugins.authentication.AnonymousAuthPlugin": {"allow_anonymous": True}},
        }
    )
    await broker.start()
    try:
        yield port
    finally:
        await broker.shutdown()


def _unless_a_client_left(loop: asyncio.AbstractEventLoop, context: dict[str, Any]) -> None:
    """amqtt lets the error of a client that hangs up early escape."""
    if not isinstance(context.get("exception"), OSError):
        loop.default_exception_handler(context)


def _usable(port: int) -> int:
    with socket.socket() as probe:
        try:
            probe.bind((HOST, port))
        except OSError:
            probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
