"""A chain's `ddp` key."""

from ledchain.config import values
from ledchain.config.section import Section
from ledchain.ddp.listener import DdpSettings

_ANY_ADDRESS = {"0.0.0.0", "::"}


class DdpReader:
    """Remembers the ports of earlier chains."""

    def __init__(self) -> None:
        self._listeners: list[tuple[DdpSettings, bool, int]] = []  # with whether it names a channel, and its line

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
        for other, other_has_channel, line in self._listeners:
            used = f"port {ddp.port} is already used on line {line}"
            if other.port != ddp.port:
                continue
            if other.host != ddp.host and {other.host, ddp.host} & _ANY_ADDRESS:
                chain.fault("ddp", f"{used}: to share it, give both the same `host`")
            elif other.host == ddp.host and not (has_channel or other_has_channel):
                chain.fault("ddp", f"{used}: to share it, give this chain's first `channel` in the stream")
        self._listeners.append((ddp, has_channel, chain.line("ddp")))
        return ddp


def _switch(text: str) -> bool:
    try:
        return values.boolean(text)
    except ValueError:
        raise ValueError("must be true, false, or such as {host: 0.0.0.0, port: 4048}") from None
