"""A chain's UDP port."""

import asyncio
import contextlib
import logging
import socket
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn

from ledchain.ddp.stream import OutOfRangeError, Stream
from ledchain.light.chain import Chain

RETRY_S = 2.0
_MAX_DATAGRAM_BYTES = 65535

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class DdpSettings:
    host: str = "127.0.0.1"  # an IP address
    port: int = 4048


async def listen(settings: DdpSettings, chain: Chain, on_frame: Callable[[], None]) -> NoReturn:
    stream, warned = Stream(chain.spec.count), False
    with await _bind(settings, chain.spec.id) as port:
        while True:
            packet = await asyncio.get_running_loop().sock_recv(port, _MAX_DATAGRAM_BYTES)
            try:
                if (pixels := stream.feed(packet, now_s := time.monotonic())) is not None:
                    chain.show_live(pixels, now_s)
                    on_frame()
            except OutOfRangeError:
                if not warned:
                    _log.warning("Chain %s: dropping DDP data past its %d LEDs", chain.spec.id, chain.spec.count)
                warned = True
            await asyncio.sleep(0)  # sock_recv does not yield while packets wait, and a flood must not starve MQTT


async def _bind(settings: DdpSettings, chain_id: str) -> socket.socket:
    """Keeps trying: at boot the address may not exist yet."""
    where, warned = f"{settings.host} port {settings.port}", False
    while True:
        with contextlib.ExitStack() as on_failure:
            try:
                family = socket.AF_INET6 if ":" in settings.host else socket.AF_INET
                port = on_failure.enter_context(socket.socket(family, socket.SOCK_DGRAM))
                port.setblocking(False)
                port.bind((settings.host, settings.port))
            except OSError as error:
                if not warned:
                    _log.warning("Chain %s: cannot listen for DDP on %s: %s. Retrying", chain_id, where, error.strerror)
                warned = True
            else:
                _log.info("Chain %s: listening for DDP on %s", chain_id, where)
                on_failure.pop_all()
                return port
        await asyncio.sleep(RETRY_S)
