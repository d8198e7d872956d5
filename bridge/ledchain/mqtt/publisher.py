"""Publishing within what the broker takes.

An MQTT 5 broker may announce its packet limit. Any other just hangs up, so each message that is the largest yet waits
for an acknowledgement, and a size that ends the connection twice running is taken to be over the limit.
"""

import logging
import math

from ledchain.errors import printable
from ledchain.mqtt.client import Client
from ledchain.mqtt.refusals import NOT_AUTHORIZED, BrokerAwayError
from ledchain.mqtt.topics import Topics

ALWAYS_FITS_BYTES = 512
_HEADER_BYTES = 10  # type 1, length 4, topic length 2, packet id 2, properties 1

_log = logging.getLogger(__name__)


def packet_bytes(topic: str, payload: str) -> int:
    return _HEADER_BYTES + len(topic.encode()) + len(payload)  # our JSON is ASCII


class Publisher:
    """Outlives connections, to learn from how they end."""

    _client: Client

    def __init__(self, topics: Topics) -> None:
        self._topics = topics
        self._taken_bytes = ALWAYS_FITS_BYTES  # the largest that this connection has had acknowledged
        self._trying_bytes = 0  # awaiting its acknowledgement
        self._suspect_bytes = 0  # was doing so when the last connection ended
        self._fatal_bytes = math.inf
        self._said: set[str] = set()

    @property
    def safe_bytes(self) -> int | None:
        """The size to split messages to; None while no limit is known."""
        guess = math.inf if self._fatal_bytes == math.inf else self._fatal_bytes // 2
        limit = min(self._client.packet_limit, guess)
        return None if limit == math.inf else int(limit)

    def connected(self, client: Client) -> None:
        self._client, self._taken_bytes, self._trying_bytes = client, ALWAYS_FITS_BYTES, 0

    def disconnected(self) -> bool:
        """Whether a message's size may have been the cause."""
        size, self._trying_bytes = self._trying_bytes, 0
        if not size:  # the broker may come back with another limit
            self._fatal_bytes = math.inf
            self._said.clear()
        elif self._suspect_bytes:
            self._fatal_bytes, self._suspect_bytes = max(size, self._suspect_bytes), 0
            _log.warning("MQTT: the broker does not take a message of %d bytes, so the bridge sends smaller ones", size)
            return True
        self._suspect_bytes = size
        return bool(size)

    async def publish(self, topic: str, payload: str, retain: bool) -> None:
        size = packet_bytes(topic, payload)
        ours = topic.startswith(self._topics.prefix)
        if size > self._client.packet_limit or size >= self._fatal_bytes:
            await self._leave_out(topic, size, retain)
        elif size <= self._taken_bytes and ours:
            await self._client.send(topic, payload, retain)
        else:
            await self._try(topic, payload, retain, size)

    async def _try(self, topic: str, payload: str, retain: bool, size: int) -> None:
        self._trying_bytes = size if size > self._taken_bytes else 0
        answer = await self._client.send_confirmed(topic, payload, retain)
        if answer.is_failure and answer.value != NOT_AUTHORIZED and self._trying_bytes:
            raise BrokerAwayError(printable(f"the broker refused {size} bytes on {topic} ({answer})"))
        self._trying_bytes, self._taken_bytes = 0, max(size, self._taken_bytes)
        if size >= self._suspect_bytes:
            self._suspect_bytes = 0
        if answer.is_failure and not topic.startswith(self._topics.prefix):
            pattern = topic.rsplit("/", 2)[0] + "/+/config"
            self._warn_once("acl", f"the broker refused discovery ({answer}): its ACL needs `topic write {pattern}`")

    async def _leave_out(self, topic: str, size: int, retain: bool) -> None:
        self._warn_once(
            topic.rpartition("/")[2],
            f"{topic} is left out, as its {size} bytes are over the broker's packet limit: "
            "raise that (`max_packet_size` in Mosquitto), or have fewer `led_lights`",
        )
        # An old snapshot would pass for the present picture. An old `info` or device still serves the lights it names.
        if retain and topic.startswith(self._topics.prefix) and topic != self._topics.info:
            await self._client.send(topic, "", retain=True)

    def _warn_once(self, kind: str, message: str) -> None:
        if kind not in self._said:
            self._said.add(kind)
            _log.warning("MQTT: %s", printable(message))
