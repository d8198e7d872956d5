"""A UDP port, and the chains that share it."""

import asyncio
import contextlib
import logging
import socket
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

from ledchain.chain import Chain
from ledchain.ddp.advice import Advice
from ledchain.ddp.packet import parse
from ledchain.ddp.stream import Stream
from ledchain.draw.live_layer import LIVE_TIMEOUT_S

RETRY_S = 2.0
_MAX_DATAGRAM_BYTES = 65535

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class DdpSettings:
    host: str = "127.0.0.1"  # an IP address
    port: int = 4048
    channel: int = 1  # the chain's first byte in the stream, from 1
    timeout_s: float = LIVE_TIMEOUT_S


class Receiver(NamedTuple):
    settings: DdpSettings
    chain: Chain
    on_frame: Callable[[], None]


class Port:
    def __init__(self, receivers: Sequence[Receiver]) -> None:
        self._streams: dict[Chain, Stream] = {}
        self.serve(receivers)

    def serve(self, receivers: Sequence[Receiver]) -> None:
        """All have the port's address. A chain that stays keeps its stream."""
        self._receivers = receivers
        self._streams = {
            chain: self._streams.get(chain) or Stream(chain.spec.count, settings.channel, settings.timeout_s)
            for settings, chain, _ in receivers
        }
        self._advice = Advice({chain.spec.id: stream for chain, stream in self._streams.items()})

    def take(self, datagram: bytes, now_s: float) -> None:
        if (packet := parse(datagram)) is None:
            return
        if warning := self._advice.on(packet):
            _log.warning("%s", warning)
        for settings, chain, on_frame in self._receivers if packet.for_display else ():
            stream = self._streams[chain]
            if (pixels := stream.take(packet, now_s)) is not None:
                chain.show_live(pixels, now_s, stream.reached.copy(), settings.timeout_s)
                on_frame()

    async def listen(self) -> NoReturn:
        chain_ids = ", ".join(receiver.chain.spec.id for receiver in self._receivers)
        with await _bind(self._receivers[0].settings, chain_ids) as port:
            while True:
                self.take(await asyncio.get_running_loop().sock_recv(port, _MAX_DATAGRAM_BYTES), time.monotonic())
                await asyncio.sleep(0)  # sock_recv does not yield while packets wait, and a flood must not starve MQTT


async def listen(settings: DdpSettings, chain: Chain, on_frame: Callable[[], None]) -> NoReturn:
    """A port for one chain."""
    await Port([Receiver(settings, chain, on_frame)]).listen()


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
