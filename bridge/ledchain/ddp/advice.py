"""Noticing that a sender and the chains on a port disagree, and what to say of it."""

import math
from collections.abc import Mapping

from ledchain.ddp.packet import Packet
from ledchain.ddp.stream import Stream

_MOST_SAID = 4  # a stream that is joined in mid-frame can need a second word, but never a flood


class Advice:
    def __init__(self, streams: Mapping[str, Stream]) -> None:
        self._streams = streams  # by chain
        self._lowest, self._highest = math.inf, 0
        self._said: set[str] = set()

    def on(self, packet: Packet) -> str | None:
        """A warning, the first time that it applies."""
        if len(self._said) >= _MOST_SAID:
            return None
        warning = self._judge(packet)
        if warning is None or warning in self._said:
            return None
        self._said.add(warning)
        return warning

    def _judge(self, packet: Packet) -> str | None:
        if not packet.for_display:
            return f"DDP destination id {packet.destination} is not a display's, and is dropped: use 1"
        if not packet.data:
            return None
        frame_is_whole = packet.push or packet.offset == self._lowest
        self._lowest, self._highest = min(self._lowest, packet.offset), max(self._highest, packet.end)
        if not frame_is_whole:
            return None
        spans = {chain_id: stream.span(packet) for chain_id, stream in self._streams.items()}
        chain_id, last = max(spans.items(), key=lambda item: item[1].stop)
        starts = [span.start for span in spans.values()]
        fix = (
            ""
            if self._lowest in starts
            else f". If the chain begins with it, set `channel: {self._lowest + 1}` in `ddp`"
        )
        if self._highest > last.stop:
            leds = len(last) // packet.channels
            return f"Chain {chain_id}: a DDP stream runs past its {leds} LEDs, and the rest is left out{fix}"
        if self._highest <= min(starts) and packet.push:
            return f"Chain {chain_id}: a DDP stream ends before its channel {last.start + 1}{fix}"
        return None
