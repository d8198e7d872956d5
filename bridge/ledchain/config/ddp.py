"""A chain's `ddp` key."""

import ipaddress
import socket

from ledchain.config import values
from ledchain.config.section import Section
from ledchain.ddp.listener import DdpSettings
from ledchain.output.base import BoardAddress

_ANY_ADDRESS = {"0.0.0.0", "::"}


class DdpReader:
    """Remembers the ports of earlier chains."""

    def __init__(self) -> None:
        self._listeners: list[tuple[DdpSettings, bool, str]] = []  # with whether it names a channel, and where it is

    def read(self, chain: Section) -> DdpSettings | None:
        ddp, has_channel = DdpSettings(), False
        if chain.is_mapping("ddp"):
            section = chain.section("ddp", ("host", "port", "channel", "timeout"))
            has_channel = "channel" in section
            ddp = DdpSettings(
                host=section.get("host", values.ip_address, ddp.host),
                port=section.get("port", values.integer(1, 65535), ddp.port),
                channel=section.get("channel", values.integer(1, 2**32), ddp.channel),
                timeout_s=section.get("timeout", values.seconds(0.1, 86400), ddp.timeout_s),
            )
        elif not chain.get("ddp", _switch, False):
            return None
        for other, other_has_channel, where in self._listeners:
            used = f"port {ddp.port} is already used {where}"
            if other.port != ddp.port:
                continue
            if other.host != ddp.host and {other.host, ddp.host} & _ANY_ADDRESS:
                chain.fault("ddp", f"{used}: to share it, give both the same `host`")
            elif other.host == ddp.host and not (has_channel or other_has_channel):
                chain.fault("ddp", f"{used}: to share it, give this chain's first `channel` in the stream")
        self._listeners.append((ddp, has_channel, chain.where("ddp")))
        return ddp

    def refuse_own_port(self, address: BoardAddress, output: Section) -> None:
        for listener, _, where in self._listeners:
            if listener.port == address.port and _reaches(address.host, listener.host):
                output.fault(
                    "device",
                    f"{address} is this bridge's own `ddp` port {where}, so it would stream to itself: "
                    "name the board, or give one of the two another port",
                )


def _reaches(host: str, listener: str) -> bool:
    if host == "localhost" or host.removesuffix(".local") == socket.gethostname().lower():
        return listener in _ANY_ADDRESS or host != "localhost" or ipaddress.ip_address(listener).is_loopback
    return host == listener or (listener in _ANY_ADDRESS and _is_this_machine(host))


def _is_this_machine(host: str) -> bool:
    """Only its own addresses can be bound. No name is looked up, as that can take long."""
    try:
        family = socket.AF_INET if ipaddress.ip_address(host).version == 4 else socket.AF_INET6
        with socket.socket(family, socket.SOCK_DGRAM) as probe:
            probe.bind((host, 0))
    except (OSError, ValueError):
        return False
    return True


def _switch(text: str) -> bool:
    try:
        return values.boolean(text)
    except ValueError:
        raise ValueError("must be true, false, or such as {host: 0.0.0.0, port: 4048}") from None
