"""Why a broker cannot be used, in words that name the fix. The fix follows `: check `."""

import ssl

import aiomqtt
from paho.mqtt.client import WebsocketConnectionError

from ledchain.errors import LedchainError, printable
from ledchain.mqtt.settings import MqttSettings

NOT_AUTHORIZED = 0x87
UNSUPPORTED_PROTOCOL = 0x84
_BAD_IDENTIFIER = 0x85
_BAD_LOGIN = 0x86
_NO_RETAIN = 0x9A

_CLOSED_EARLY = "hung up: check the port, and whether `tls` suits it or it wants a client certificate"
_KEEPS_NOTHING = (
    "keeps no retained messages, which Home Assistant needs to find the lights: "
    "check that they are allowed, in Mosquitto with `retain_available true`"
)


class BrokerError(LedchainError):
    """The broker cannot be used."""


class BrokerAwayError(BrokerError):
    """It is down, silent or out of reach, rather than refusing us."""


class HandshakeError(aiomqtt.MqttError):
    """The broker hung up where it should have accepted or refused us."""


def code_of(error: Exception) -> int | None:
    return getattr(getattr(error, "rc", None), "value", None)


def shut_out(settings: MqttSettings, prefix: str) -> BrokerError:
    who = f"`user {settings.username}`" if settings.username else "clients without a login"
    return BrokerError(
        printable(
            f"the broker at {settings.address} lets us in, but does not pass on our messages under {prefix}: "
            f"check its ACL, which needs `topic readwrite {prefix}#` for {who}"
        )
    )


def keeps_nothing(settings: MqttSettings) -> BrokerError:
    return BrokerError(f"the broker at {settings.address} {_KEEPS_NOTHING}")


def not_connected(settings: MqttSettings, error: Exception) -> BrokerError:
    kind, cause = _diagnose(error)
    return kind(printable(f"the broker at {settings.address} {cause}"))


def _diagnose(error: Exception) -> tuple[type[BrokerError], str]:
    if code_of(error) in (_BAD_LOGIN, NOT_AUTHORIZED):
        return BrokerError, "refused the login: check `username` and `password`"
    if code_of(error) == _NO_RETAIN:
        return BrokerError, _KEEPS_NOTHING
    if code_of(error) == _BAD_IDENTIFIER:  # also Mosquitto's answer to a long keepalive over MQTT 3.1.1
        return BrokerError, (
            f"refused the connection ({error}): "
            "check that `keepalive` is within its `max_keepalive`, and that it takes the client id ledchain-*"
        )
    if isinstance(error, aiomqtt.MqttCodeError):
        return BrokerError, f"refused the connection ({error})"
    # aiomqtt hides the error of the socket, but Python keeps it as the context.
    match error.__context__ if type(error) is aiomqtt.MqttError else error:
        case ssl.SSLCertVerificationError() as cause:
            return BrokerError, (
                f"has a certificate that is not trusted ({cause.verify_message.rstrip('.')}): "
                "check `tls.ca_file`, that `host` is a name in the certificate, and this machine's clock"
            )
        case WebsocketConnectionError():
            return BrokerError, "opened no WebSocket: check the port and the path, and whether it is ws:// or wss://"
        case OSError() as cause if cause is error and not isinstance(cause, TimeoutError):
            return BrokerError, f"cannot be tried ({cause}): check the `tls` files"
        case HandshakeError() | ssl.SSLError() | ConnectionResetError():
            return BrokerError, _CLOSED_EARLY
        case cause:
            reason = getattr(cause, "strerror", None) or "no answer"
            return BrokerAwayError, f"cannot be reached ({reason}): check `host` and `port`, and that it runs"
