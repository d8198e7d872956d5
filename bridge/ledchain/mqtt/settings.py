"""Where the broker is, and how to log in."""

import ssl
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True, kw_only=True)
class TlsSettings:
    ca_file: Path | None = None
    cert_file: Path | None = None
    key_file: Path | None = None

    def context(self) -> ssl.SSLContext:
        """Always verifies the broker's certificate and name. Raises OSError."""
        context = ssl.create_default_context(cafile=self.ca_file)
        if self.ca_file:
            # Strict since Python 3.13, which refuses a CA without a key usage, as Mosquitto's recipe makes it.
            context.verify_flags &= ~ssl.VERIFY_X509_STRICT
        if self.cert_file:
            # With no password at all, OpenSSL would ask the terminal about an encrypted key.
            context.load_cert_chain(self.cert_file, self.key_file, password="")
        return context


@dataclass(frozen=True, kw_only=True)
class MqttSettings:
    host: str = "127.0.0.1"
    port: int = 1883
    websocket_path: str | None = field(default=None, repr=False)  # None for plain MQTT
    username: str | None = None
    password: str | None = field(default=None, repr=False)
    tls: TlsSettings | None = None
    base_topic: str = "ledchain"
    keepalive_s: int = 15
    protocol: str = "5"  # or "3.1.1"

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"
