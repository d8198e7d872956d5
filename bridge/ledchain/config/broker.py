"""The `mqtt` section."""

from collections.abc import Callable
from pathlib import Path

from ledchain.config import values
from ledchain.config.address import Address
from ledchain.config.address import parse_address as parse_address
from ledchain.config.document import MAX_FILE_BYTES, decode
from ledchain.config.section import Section
from ledchain.mqtt.settings import MqttSettings, TlsSettings

KEYS = (
    *("host", "port", "username", "password", "password_file", "tls", "base_topic", "keepalive", "protocol"),
    *("discovery", "discovery_prefix"),
)
_TLS_KEYS = ("ca_file", "cert_file", "key_file")


def read_broker(section: Section, path: Callable[[str], Path]) -> MqttSettings:
    default = MqttSettings()
    address = section.get("host", parse_address, Address(default.host))
    tls = _tls(section, path, address)
    port = section.get("port", values.integer(1, 65535), address.port or address.usual_port(bool(tls)))
    if address.port not in (None, port):
        section.fault("port", "differs from the port in `host`: remove one")
    username = section.get("username", _username, "" if "username" in section else None)
    password = section.get("password", values.secret, None)
    if "password_file" in section:
        if "password" in section and password != "":
            section.fault("password_file", "cannot stand beside `password`: remove one")
        password = section.get("password_file", lambda text: _password_in(path(text)), None)
    if password and username is None:
        section.fault("username", "is missing: MQTT sends a password only with a username")
    return MqttSettings(
        host=address.host,
        port=port,
        websocket_path=address.websocket_path,
        username=username,
        password=password if username else None,
        tls=tls,
        base_topic=section.get("base_topic", values.topic, default.base_topic),
        keepalive_s=round(section.get("keepalive", values.seconds(2, 3600), default.keepalive_s)),
        protocol=section.get("protocol", values.choice("5", "3.1.1"), default.protocol),
    )


def read_discovery_prefix(section: Section) -> str | None:
    prefix = section.get("discovery_prefix", values.topic, "homeassistant")
    return prefix if section.get("discovery", values.boolean, False) else None


def _username(text: str) -> str | None:
    """Templates and other programs' configs leave it empty for no login."""
    return values.secret(values.line(text)) if text.strip() else None


def _tls(section: Section, path: Callable[[str], Path], address: Address) -> TlsSettings | None:
    wanted = section.is_mapping("tls") or section.get("tls", values.boolean, bool(address.tls))
    if address.tls not in (None, wanted):
        section.fault("tls", "contradicts `host`: mqtts:// and wss:// have TLS, mqtt:// and ws:// have none")
    if not section.is_mapping("tls"):
        return TlsSettings() if wanted else None
    files = section.section("tls", _TLS_KEYS)

    def readable(text: str) -> Path:
        _read(path(text))
        return path(text)

    tls = TlsSettings(**{key: files.get(key, readable, None) for key in _TLS_KEYS})
    if "key_file" in files and "cert_file" not in files:
        files.fault("key_file", "needs `cert_file` beside it")
    elif all(getattr(tls, key) for key in _TLS_KEYS if key in files):
        try:
            tls.context()
        except OSError as error:
            reason = getattr(error, "reason", None) or "unreadable"
            section.fault("tls", f"cannot load these files ({reason}): give PEM files, the key unencrypted")
    return tls


def _read(file: Path) -> bytes:
    try:
        with file.open("rb") as stream:
            return stream.read(MAX_FILE_BYTES)
    except OSError as error:
        raise ValueError(f"cannot be read ({error.strerror}): check the path and its permissions") from None


def _password_in(file: Path) -> str:
    try:
        password = decode(_read(file)).strip("\n")
    except UnicodeDecodeError:
        raise ValueError("is not UTF-8: save the file as UTF-8") from None
    if not password or "\n" in password:
        raise ValueError("must hold one line: the password")
    return values.secret(password)
