"""The retained topics: what the broker holds, and what may have changed since.

It keeps a hash of each payload and makes the new one only when it is sent, as all of them can take hundreds of MB.
"""

from collections.abc import Callable, Iterable


class Retained:
    def __init__(self, held: Iterable[str] = ()) -> None:
        self._hashes: dict[str, int | None] = dict.fromkeys(held)  # None where the payload is unknown
        self.due: dict[str, Callable[[], str]] = {}

    def topics(self) -> set[str]:
        return {*self._hashes, *self.due}

    def put(self, topic: str, payload: str) -> None:
        self.due[topic] = lambda: payload

    def clear(self, topic: str) -> None:
        self._hashes[topic] = None
        self.put(topic, "")

    def forget(self, topic: str) -> None:
        """Something else has been published there."""
        self._hashes.pop(topic, None)
        self.due.pop(topic, None)

    def take_change(self, topic: str) -> str | None:
        """The payload to publish, unless the broker has it already."""
        if (make := self.due.pop(topic, None)) is None:
            return None
        payload, before = make(), self._hashes.pop(topic, None)
        if payload:
            self._hashes[topic] = hash(payload)
        return None if hash(payload) == before else payload
