"""A broker's address as people type it: `broker`, `broker:1884`, or a URL."""

import contextlib
import re
from dataclasses import dataclass, field

from ledchain.config import values

# Whether each scheme means TLS. paho and Zigbee2MQTT users also write tcp:// and ssl://.
_SCHEMES = {"mqtt": False, "tcp": False, "ws": False, "mqtts": True, "ssl": True, "tls": True, "wss": True}
_SHAPE = re.compile(r"(?:(?P<scheme>\w+)://)?(?P<host>\[[^]]*\]|[^:/]*)(?::(?P<port>[^/]*))?(?P<path>/[!-~]*)?")
_EXAMPLES = "must be a host name, an IP address or a URL, such as broker, broker:1884 or mqtts://broker"


@dataclass(frozen=True)
class Address:
    """None stands for what the text leaves open."""

    host: str
    port: int | None = None
    tls: bool | None = None
    websocket_path: str | None = field(default=None, repr=False)  # its query may hold a token

    def usual_port(self, tls: bool) -> int:
        if self.websocket_path:
            return 443 if tls else 80
        return 8883 if tls else 1883


def parse_address(text: str) -> Address:
    """Raises ValueError, which never quotes the text."""
    if "@" in text:
        raise ValueError("must not hold a login: give the username and the password on their own")
    with contextlib.suppress(ValueError):
        return Address(values.host(text))  # first, as the colons of a bare IPv6 address mark no port
    if not (parts := _SHAPE.fullmatch(text.strip())):
        raise ValueError(_EXAMPLES)
    scheme = (parts["scheme"] or "").lower()
    if scheme and scheme not in _SCHEMES:
        raise ValueError("must start with mqtt://, mqtts://, ws:// or wss://, or be the host alone")
    try:
        host = values.host(parts["host"])
    except ValueError:
        raise ValueError(_EXAMPLES) from None
    websocket = scheme in ("ws", "wss")
    if parts["path"] not in (None, "/") and not websocket:
        raise ValueError("can have a path only after ws:// or wss://: topics go under `base_topic`")
    path = (parts["path"] or "/mqtt") if websocket else None
    return Address(host, port_of(parts["port"]), _SCHEMES.get(scheme), path)


def port_of(text: str | None) -> int | None:
    if text is None:
        return None
    if not re.fullmatch(r"[0-9]{1,5}", text) or not 1 <= int(text) <= 65535:
        raise ValueError("must have a port from 1 to 65535 after the colon")
    return int(text)
