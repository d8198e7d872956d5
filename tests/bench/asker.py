"""Timing a bridge's answers."""

import contextlib
import itertools
import json
import threading
import time

from tests.bench.tools import packet, publisher


class Asker:
    """Hears only the answers, so that what else the bridge publishes does not hold them up on this side."""

    def __init__(self, broker):
        self._broker, self._answers, self._numbers = broker, {}, itertools.count()
        client = broker.probe(topics="ledchain/test/reply").client
        client.on_message = lambda _, __, message: self._answered(json.loads(message.payload))

    def _answered(self, reply):
        if answer := self._answers.pop(reply["reply_id"], None):
            answer.set()

    def time_s(self, send, topic="ping/set", before=b"", **message):
        self._answers[reply_id := str(next(self._numbers))] = answer = threading.Event()
        data = before + packet(f"ledchain/test/{topic}", message | {"reply_id": reply_id})
        began_s = time.monotonic()
        send(data)
        assert answer.wait(150)
        return time.monotonic() - began_s

    @contextlib.contextmanager
    def pinging(self):
        times_s, stop = [], threading.Event()

        def ping():
            with publisher(self._broker) as send:
                while not stop.wait(0.01):
                    times_s.append(self.time_s(send))

        (thread := threading.Thread(target=ping)).start()
        try:
            yield times_s
        finally:
            stop.set()
            thread.join()
