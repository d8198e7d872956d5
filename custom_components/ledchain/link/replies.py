"""Sends commands to a bridge, and waits for its answers. It answers after the states that a command has changed."""

import asyncio
import uuid
from collections.abc import Iterable
from itertools import batched
from typing import Any, NamedTuple, Protocol

from homeassistant.config_entries import ConfigEntry
from homeassistant.exceptions import HomeAssistantError

from ..const import DOMAIN
from .payloads import BridgeInfo, LightState, Payload, parse_error, parse_reply

REPLY_TIMEOUT_S = 5
TIMEOUT_PER_LIGHT_S = 0.003  # every light's state may have to come through before the answer
MAX_UNANSWERED = 100  # a bridge drops answers once 200 are waiting
BATCH_TOPIC = "batch/set"

type Message = tuple[str, Any]  # a topic under the bridge's prefix, and its payload: an object, or a batch's list


class Answer(NamedTuple):
    refusal: str | None
    payload: Payload


class RefusedError(HomeAssistantError):
    def __init__(self, name: str, refusal: str, payload: Payload) -> None:
        super().__init__(
            translation_domain=DOMAIN,
            translation_key="refused",
            translation_placeholders={"name": name, "error": refusal},
        )
        self.refusal, self.payload = refusal, payload


class Addressee(Protocol):
    """What it takes of a bridge to ask it something."""

    entry: ConfigEntry
    prefix: str
    info: BridgeInfo
    lights: dict[str, LightState]

    async def async_send(self, topic: str, payload: object) -> None: ...


class Replies:
    def __init__(self, bridge: Addressee) -> None:
        self._bridge = bridge
        self._waiting: dict[str, asyncio.Future[Answer]] = {}  # by reply id
        self._pinged: dict[str, str | None] = {}  # the refusals of batches that a ping follows, oldest first
        self._sending = asyncio.Lock()

    async def async_ask(self, messages: Iterable[Message], extra_s: float = 0) -> list[Payload]:
        """The replies, once the bridge has carried out the messages, in order. A refusal or silence is an error."""
        replies: list[Payload] = []
        for some in batched(messages, MAX_UNANSWERED, strict=False):
            loop = asyncio.get_running_loop()
            answers: dict[str, asyncio.Future[Answer]] = {uuid.uuid4().hex: loop.create_future() for _ in some}
            self._waiting |= answers
            try:
                async with self._sending:
                    for reply_id, message in zip(answers, some, strict=True):
                        await self._async_send(reply_id, *message)
                await self._async_wait(list(answers.values()), extra_s)
                replies += [answer.result().payload for answer in answers.values()]
            finally:
                for reply_id in answers:
                    del self._waiting[reply_id]
                    self._pinged.pop(reply_id, None)
        return replies

    def on_reply(self, _: str, payload: Payload) -> None:
        reply_id, refusal = parse_reply(payload)
        if (answer := self._waiting.get(reply_id)) and not answer.done():
            answer.set_result(Answer(self._pinged.pop(reply_id, None) or refusal, payload))

    def on_error(self, _: str, payload: Payload) -> None:
        topic, refusal = parse_error(payload)
        if self._pinged and topic == self._bridge.prefix + BATCH_TOPIC:
            self._pinged[next(iter(self._pinged))] = refusal

    async def _async_send(self, reply_id: str, topic: str, payload: Any) -> None:
        if topic != BATCH_TOPIC:
            await self._bridge.async_send(topic, {**payload, "reply_id": reply_id})
        elif "batch_reply" in self._bridge.info.features:
            await self._bridge.async_send(topic, {"commands": payload, "reply_id": reply_id})
        else:
            self._pinged[reply_id] = None
            await self._bridge.async_send(topic, payload)
            await self._bridge.async_send("ping/set", {"reply_id": reply_id})

    async def _async_wait(self, answers: list[asyncio.Future[Answer]], extra_s: float) -> None:
        name = self._bridge.entry.title
        timeout_s = REPLY_TIMEOUT_S + TIMEOUT_PER_LIGHT_S * len(self._bridge.lights) + extra_s
        _, unanswered = await asyncio.wait(answers, timeout=timeout_s)
        if unanswered:
            raise HomeAssistantError(
                translation_domain=DOMAIN, translation_key="no_answer", translation_placeholders={"name": name}
            )
        for answer in answers:
            refusal, payload = answer.result()
            if refusal:
                raise RefusedError(name, refusal, payload)
