"""A chain's `ddp` key."""

from ledchain.config import values
from ledchain.config.section import Section
from ledchain.ddp.listener import DdpSettings

_ANY_ADDRESS = {"0.0.0.0", "::"}


class DdpReader:
    """Remembers the ports of earlier chains."""

    def __init__(self) -> None:
        self._listeners: dict[DdpSettings, int] = {}

    def read(self, chain: Section) -> DdpSettings | None:
        ddp = DdpSettings()
        if chain.is_mapping("ddp"):
            section = chain.section("ddp", ("host", "port"))
            ddp = DdpSettings(
                host=section.get("host", values.ip_address, ddp.host),
                port=section.get("port", values.integer(1, 65535), ddp.port),
            )
        elif not chain.get("ddp", _switch, False):
            return None
        for other, line in self._listeners.items():
            if other.port == ddp.port and (other.host == ddp.host or {other.host, ddp.host} & _ANY_ADDRESS):
                chain.fault("ddp", f"port {ddp.port} is already used on line {line}: give each chain its own")
        self._listeners[ddp] = chain.line("ddp")
        return ddp


def _switch(text: str) -> bool:
    try:
        return values.boolean(text)
    except ValueError:
        raise ValueError("must be true, false, or such as {host: 0.0.0.0, port: 4048}") from None
