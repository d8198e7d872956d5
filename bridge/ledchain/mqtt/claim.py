"""Finding out whether another bridge has our id.

On connecting, a bridge pings its own id. The broker puts all pings in one order, and a bridge answers another's
only after it has heard its own. So of two that connect together, exactly the later one gets an answer.
"""

import asyncio
import secrets
from typing import NoReturn

from ledchain.errors import ConflictError
from ledchain.mqtt.payloads import dumps
from ledchain.mqtt.topics import Topics

_MARK = b'{"reply_id":"bridge-'


class Claim:
    def __init__(self, topics: Topics) -> None:
        self._topics = topics
        self._token = "bridge-" + secrets.token_hex(8)
        self.ping = dumps({"reply_id": self._token})
        self._heard = False
        self._answered = asyncio.Event()

    def consumes(self, topic: str, payload: bytes) -> bool:
        """Whether this message is the claim's business alone."""
        if topic == self._topics.reply:
            if self._token.encode() in payload:
                self._answered.set()
            return True
        if topic != self._topics.ping or not payload.startswith(_MARK):
            return False
        ours = self._token.encode() in payload
        self._heard |= ours
        return ours or not self._heard

    async def lost(self) -> NoReturn:
        await self._answered.wait()
        raise ConflictError(
            f"another bridge already answers under {self._topics.prefix} on this broker: "
            "stop it, or give this one another `id`"
        )
