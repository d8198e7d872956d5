"""Asking the Supervisor for the broker."""

import http.client
import json
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import urlsplit

from ledchain.config import values
from ledchain.errors import LedchainError
from ledchain.mqtt.settings import MqttSettings, TlsSettings

_TIMEOUT_S = 10
_MAX_ANSWER_BYTES = 1 << 16


class NoBrokerError(LedchainError):
    """The Supervisor names none. The message never quotes its answer, which may hold a password."""


@dataclass(frozen=True)
class Supervisor:
    url: str
    token: str = field(repr=False)

    def broker(self) -> MqttSettings:
        """Blocks. Raises NoBrokerError."""
        status, body = self._get("/services/mqtt")
        if status == http.HTTPStatus.BAD_REQUEST:  # its "Service not enabled"
            raise NoBrokerError(
                "Home Assistant has no MQTT broker yet: install and start the Mosquitto broker app, "
                "or name another broker as `host` in this app's options"
            )
        if status != http.HTTPStatus.OK:
            raise NoBrokerError(
                f"The Supervisor does not name the broker (HTTP {status}): if that lasts, restart this app"
            )
        try:
            return _settings(json.loads(body)["data"])
        except (ValueError, LookupError, TypeError, AttributeError):
            raise NoBrokerError("The Supervisor's answer about the broker cannot be read: update this app") from None

    def _get(self, path: str) -> tuple[int, bytes]:
        # Not urllib, which would take the token along to a proxy or through a redirect.
        connection = http.client.HTTPConnection(urlsplit(self.url).netloc, timeout=_TIMEOUT_S)
        try:
            connection.request("GET", path, headers={"Authorization": f"Bearer {self.token}"})
            answer = connection.getresponse()
            return answer.status, answer.read(_MAX_ANSWER_BYTES)
        except (OSError, http.client.HTTPException):
            raise NoBrokerError("The Supervisor does not answer") from None
        finally:
            connection.close()


def _settings(service: Any) -> MqttSettings:
    """Its `protocol` is passed over: it cannot say 5, and the bridge falls back to 3.1.1 by itself."""
    username = values.secret(service.get("username") or "") or None
    return MqttSettings(
        host=values.host(service["host"]),
        port=values.integer(1, 65535)(str(service["port"])),
        username=username,
        password=values.secret(service.get("password") or "") if username else None,
        tls=TlsSettings() if service.get("ssl") else None,
    )
