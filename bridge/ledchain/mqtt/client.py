"""One connection to the broker, whose every failure is a BrokerError that names the cause."""

import asyncio
import contextlib
import logging
import math
import secrets
import socket
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from typing import Any, NoReturn

import aiomqtt
from paho.mqtt.client import MQTT_ERR_SUCCESS, MQTTMessage
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode

from ledchain.errors import printable
from ledchain.messages.fields import MAX_MESSAGE_BYTES
from ledchain.mqtt import refusals
from ledchain.mqtt.refusals import BrokerAwayError as BrokerAwayError
from ledchain.mqtt.refusals import BrokerError as BrokerError
from ledchain.mqtt.refusals import HandshakeError
from ledchain.mqtt.settings import MqttSettings
from ledchain.mqtt.shortcut import Handler as Handler
from ledchain.mqtt.shortcut import take_plain_messages
from ledchain.mqtt.transport import PACKETS_PER_TURN as PACKETS_PER_TURN
from ledchain.mqtt.transport import Transport

# The broker drops larger packets for us, so they never fill memory. Those between the two limits get an answer.
MAX_PACKET_BYTES = 4 * MAX_MESSAGE_BYTES
GOODBYE_S = 1.0

_KEEPALIVE_TIMEOUT = 0x8D

# The libraries would log each failed attempt; BrokerError says it better, and its caller says it once.
_LIBRARY_LOG = logging.Logger("aiomqtt")
_LIBRARY_LOG.disabled = True


class Client(Transport):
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
        self._answers: dict[int, asyncio.Future[ReasonCode]] = {}
        self.packet_limit = math.inf  # in bytes, where the broker announces one
        self.retains = True
        self.farewell = ""  # the reason that the broker gave for ending the connection
        take_plain_messages(self._client, self._deliver)

    @property
    def connected(self) -> bool:
        return self._client.is_connected() and not self._disconnected.done()

    async def send(self, topic: str, payload: str, retain: bool = False) -> None:
        await self.publish(topic, payload, retain=retain)

    async def send_confirmed(self, topic: str, payload: str, retain: bool = False) -> ReasonCode:
        """The broker's answer, which aiomqtt drops. Over MQTT 3.1.1 it is always success. Await it beside `lost`."""
        message = self._client.publish(topic, payload, qos=1, retain=retain)
        if message.rc != MQTT_ERR_SUCCESS:
            raise aiomqtt.MqttCodeError(message.rc)
        self._answers[message.mid] = self._loop.create_future()
        return await self._answers[message.mid]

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
        self._close_socket()
        for future in (self._connected, self._disconnected):
            if not future.cancel() and not future.cancelled():
                future.exception()  # or asyncio logs it as never retrieved

    def _on_message(self, client: Any, userdata: Any, message: MQTTMessage) -> None:
        self._deliver(message.topic, bytes(message.payload), message.retain)

    def _deliver(self, topic: str, payload: bytes, retained: bool) -> None:
        self._delivered = True
        try:
            self._handler(topic, payload, retained)
        except Exception as error:
            self._handler_error = error  # aiomqtt would pass our own bug off as a lost connection
            raise

    def _on_connect(self, client: Any, userdata: Any, flags: Any, reason_code: Any, properties: Any = None) -> None:
        self.packet_limit = getattr(properties, "MaximumPacketSize", math.inf)
        self.retains = bool(getattr(properties, "RetainAvailable", True))
        self._check_again_later()
        super()._on_connect(client, userdata, flags, reason_code, properties)

    def _on_publish(self, client: Any, userdata: Any, mid: int, reason_code: Any, properties: Any) -> None:
        if answer := self._answers.pop(mid, None):
            if not answer.done():
                answer.set_result(reason_code)
        else:
            super()._on_publish(client, userdata, mid, reason_code, properties)

    def _on_disconnect(self, client: Any, userdata: Any, flags: Any, reason_code: Any, properties: Any = None) -> None:
        if flags.is_disconnect_packet_from_server:
            self.farewell = ": ".join(filter(None, (str(reason_code), getattr(properties, "ReasonString", ""))))
        if not self._connected.done():
            self._connected.set_exception(TimeoutError() if reason_code == _KEEPALIVE_TIMEOUT else HandshakeError())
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

        async def attempt(v5: bool, will: aiomqtt.Will | None) -> Client:
            client = Client(settings, handler, identifier, will, v5)
            stack.push_async_callback(client.close)
            return await client.__aenter__()

        try:
            client = await _negotiate(settings, attempt, will)
        except (aiomqtt.MqttError, OSError) as error:
            raise refusals.not_connected(settings, error) from None
        if not client.retains:
            raise refusals.keeps_nothing(settings)
        try:
            yield client
        except aiomqtt.MqttError:
            lost = f"the connection to the broker at {settings.address} was lost"
            reason = f" (the broker said: {printable(client.farewell[:200])})" if client.farewell else ""
            raise BrokerAwayError(lost + reason) from None


async def _negotiate(
    settings: MqttSettings,
    attempt: Callable[[bool, aiomqtt.Will | None], Awaitable[Client]],
    will: aiomqtt.Will | None,
) -> Client:
    if settings.protocol == "5":
        try:
            return await attempt(True, will)
        except aiomqtt.MqttError as error:
            if not isinstance(error, HandshakeError) and refusals.code_of(error) != refusals.UNSUPPORTED_PROTOCOL:
                raise
    try:
        return await attempt(False, will)
    except HandshakeError:
        if not (will and will.retain):
            raise
    # MQTT 3.1.1 has no word for refusing a retained will: see whether that was the cause.
    await (await attempt(False, None)).close()
    try:
        return await attempt(False, will)  # or the broker was only just starting
    except HandshakeError:
        raise refusals.keeps_nothing(settings) from None


@contextlib.asynccontextmanager
async def briefly() -> AsyncIterator[None]:
    """For last words, to a broker that may no longer be listening."""
    with contextlib.suppress(TimeoutError, aiomqtt.MqttError):
        async with asyncio.timeout(GOODBYE_S):
            yield
