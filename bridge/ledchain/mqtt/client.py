"""One connection to the broker, whose every failure is a BrokerError that names the cause."""

import asyncio
import contextlib
import itertools
import logging
import math
import secrets
import socket
import ssl
from collections.abc import AsyncIterator, Callable, Sequence
from typing import Any, NoReturn

import aiomqtt
from paho.mqtt.client import MQTT_ERR_SUCCESS, MQTTMessage
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from ledchain.errors import LedchainError, printable
from ledchain.mqtt.fields import MAX_MESSAGE_BYTES
from ledchain.mqtt.settings import MqttSettings

# The broker drops larger packets for us, so they never fill memory. Those between the two limits get an answer.
MAX_PACKET_BYTES = 4 * MAX_MESSAGE_BYTES
GOODBYE_S = 1.0
PACKETS_PER_TURN = 32

_UNSUPPORTED_PROTOCOL = 0x84
_KEEPALIVE_TIMEOUT = 0x8D
_REFUSED_LOGIN = (0x86, 0x87)
_CLOSED_EARLY = "hung up: check the port, and whether `tls` suits it or it wants a client certificate"

# The libraries would log each failed attempt; BrokerError says it better, and its caller says it once.
_LIBRARY_LOG = logging.Logger("aiomqtt")
_LIBRARY_LOG.disabled = True

Handler = Callable[[str, bytes, bool], None]  # topic, payload, and whether it is a retained replay


class BrokerError(LedchainError):
    """The broker cannot be used."""


class BrokerAwayError(BrokerError):
    """It is down, silent or out of reach, rather than refusing us."""


class _HandshakeError(aiomqtt.MqttError):
    """The broker hung up where it should have accepted or refused us."""


class Client(aiomqtt.Client):
    """aiomqtt's client, changed where it does not suit a process that runs for years.

    Messages go straight to the handler: with no queue, a flood can neither fill memory nor be dropped. A
    connection that ends early or is given up is noticed at once, and its socket is closed.
    """

    def __init__(
        self, settings: MqttSettings, handler: Handler, identifier: str, will: aiomqtt.Will | None, v5: bool
    ) -> None:
        properties = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
        properties.MaximumPacketSize = MAX_PACKET_BYTES
        super().__init__(
            settings.host,
            settings.port,
            username=settings.username,
            password=settings.password,
            tls_context=settings.tls.context() if settings.tls else None,
            transport="websockets" if settings.websocket_path else "tcp",
            websocket_path=settings.websocket_path,
            keepalive=settings.keepalive_s,
            identifier=identifier,
            will=will,
            protocol=aiomqtt.ProtocolVersion.V5 if v5 else aiomqtt.ProtocolVersion.V311,
            properties=properties if v5 else None,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
            logger=_LIBRARY_LOG,
            # The keepalive is the time limit. aiomqtt's own uses wait_for, which loses cancellations on 3.11.
            timeout=math.inf,
        )
        self._handler = handler
        self._handler_error: Exception | None = None
        self._delivered = False
        self._closed = False

    @property
    def connected(self) -> bool:
        return self._client.is_connected() and not self._disconnected.done()

    async def send(self, topic: str, payload: str, retain: bool = False) -> None:
        await self.publish(topic, payload, retain=retain)

    async def listen(self, topics: Sequence[str]) -> None:
        # QoS 0: a clean session gains nothing from more, and brokers drop bursts that wait for acknowledgement.
        codes = await self.subscribe([(topic, 0) for topic in topics])
        for topic, code in zip(topics, codes, strict=False):
            if getattr(code, "is_failure", False):
                raise BrokerError(f"the broker refused the subscription to {topic}: check its ACL")

    async def lost(self) -> NoReturn:
        """Wait for the connection to end, then raise the reason."""
        await asyncio.wait([self._disconnected])
        raise self._handler_error or aiomqtt.MqttError("disconnected")

    async def close(self) -> None:
        self._closed = True
        if self.connected:
            async with briefly():
                await self.__aexit__(None, None, None)
        self._client._sock_close()
        for future in (self._connected, self._disconnected):
            if not future.cancel() and not future.cancelled():
                future.exception()  # or asyncio logs it as never retrieved

    def _on_message(self, client: Any, userdata: Any, message: MQTTMessage) -> None:
        self._delivered = True
        try:
            self._handler(message.topic, bytes(message.payload), message.retain)
        except Exception as error:
            self._handler_error = error  # aiomqtt would pass our own bug off as a lost connection
            raise

    def _on_socket_open(self, client: Any, userdata: Any, sock: Any) -> None:
        if self._closed:  # the thread that connects has outlived our wait for it
            sock.close()
            raise ConnectionAbortedError
        self._loop.call_soon_threadsafe(self._watch, self._loop.add_reader, sock, self._read)
        self._loop.call_soon_threadsafe(self._keep_alive)

    def _on_socket_register_write(self, client: Any, userdata: Any, sock: Any) -> None:
        self._loop.call_soon_threadsafe(self._watch, self._loop.add_writer, sock, lambda _: client.loop_write())

    def _watch(self, add: Callable[..., None], sock: Any, on_ready: Callable[[Any], object]) -> None:
        def guarded() -> None:
            try:
                on_ready(sock)
            except Exception as error:
                if not self._disconnected.done():
                    self._disconnected.set_exception(error)

        if sock.fileno() >= 0:  # it may have closed since this was asked for
            add(sock.fileno(), guarded)

    def _read(self, sock: Any) -> None:
        """aiomqtt reads one packet for each turn of the event loop, which makes a burst slow."""
        for packet in itertools.count(1):
            self._delivered = False
            self._client.loop_read()
            decrypted = isinstance(sock, ssl.SSLSocket) and sock.pending()  # the selector cannot see those bytes
            if not decrypted and (not self._delivered or packet >= PACKETS_PER_TURN):
                return

    def _keep_alive(self) -> None:
        # Often enough for the broker, which waits one and a half keepalives for a ping.
        if self._client.loop_misc() == MQTT_ERR_SUCCESS:
            self._loop.call_later(self._keepalive / 4, self._keep_alive)

    def _on_disconnect(self, client: Any, userdata: Any, flags: Any, reason_code: Any, properties: Any = None) -> None:
        if not self._connected.done():
            self._connected.set_exception(TimeoutError() if reason_code == _KEEPALIVE_TIMEOUT else _HandshakeError())
        elif not self._connected.cancelled():
            super()._on_disconnect(client, userdata, flags, reason_code, properties)


def new_client_id() -> str:
    """Never that of another bridge, or the two would throw each other off the broker in turn."""
    return f"ledchain-{secrets.token_hex(7)}"


@contextlib.asynccontextmanager
async def connect(
    settings: MqttSettings, handler: Handler, identifier: str, will: aiomqtt.Will | None = None
) -> AsyncIterator[Client]:
    """Connect with MQTT 5, or with 3.1.1 to a broker that turns it down."""
    async with contextlib.AsyncExitStack() as stack:

        async def attempt(v5: bool) -> Client:
            client = Client(settings, handler, identifier, will, v5)
            stack.push_async_callback(client.close)
            return await client.__aenter__()

        try:
            try:
                client = await attempt(v5=settings.protocol == "5")
            except aiomqtt.MqttError as error:
                turned_down = isinstance(error, _HandshakeError) or _code(error) == _UNSUPPORTED_PROTOCOL
                if settings.protocol != "5" or not turned_down:
                    raise
                client = await attempt(v5=False)
        except (aiomqtt.MqttError, OSError) as error:
            kind, cause = _diagnose(error)
            raise kind(printable(f"the broker at {settings.address} {cause}")) from None
        try:
            yield client
        except aiomqtt.MqttError:
            raise BrokerAwayError(f"the connection to the broker at {settings.address} was lost") from None


@contextlib.asynccontextmanager
async def briefly() -> AsyncIterator[None]:
    """For last words, to a broker that may no longer be listening."""
    with contextlib.suppress(TimeoutError, aiomqtt.MqttError):
        async with asyncio.timeout(GOODBYE_S):
            yield


def _code(error: Exception) -> int | None:
    return getattr(getattr(error, "rc", None), "value", None)


def _diagnose(error: Exception) -> tuple[type[BrokerError], str]:
    if _code(error) in _REFUSED_LOGIN:
        return BrokerError, "refused the login: check `username` and `password`"
    if isinstance(error, aiomqtt.MqttCodeError):
        return BrokerError, f"refused the connection ({error})"
    # aiomqtt hides the error of the socket, but Python keeps it as the context.
    match error.__context__ if type(error) is aiomqtt.MqttError else error:
        case ssl.SSLCertVerificationError() as cause:
            return BrokerError, (
                f"has a certificate that is not trusted ({cause.verify_message.rstrip('.')}): "
                "check `tls.ca_file`, that `host` is a name in the certificate, and this machine's clock"
            )
        case OSError() as cause if cause is error and not isinstance(cause, TimeoutError):
            return BrokerError, f"cannot be tried ({cause}): check the `tls` files"
        case _HandshakeError() | ssl.SSLError() | ConnectionResetError():
            return BrokerError, _CLOSED_EARLY
        case cause:
            reason = getattr(cause, "strerror", None) or "no answer"
            return BrokerAwayError, f"cannot be reached ({reason}): check `host` and `port`, and that it runs"
