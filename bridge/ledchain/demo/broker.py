"""The embedded broker, on loopback only."""

import contextlib
import logging
import socket
from collections.abc import AsyncIterator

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


def _usable(port: int) -> int:
    with socket.socket() as probe:
        try:
            probe.bind((HOST, port))
        except OSError:
            probe.bind((HOST, 0))
        return int(probe.getsockname()[1])
