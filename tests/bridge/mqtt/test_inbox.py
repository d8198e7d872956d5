import asyncio
import threading

from ledchain.mqtt.inbox import MAX_WAITING_BYTES, Inbox, Message
from ledchain.tasks import first_of
from tests.support.waiting import DEADLINE_S, eventually


def served(scenario):
    async def main():
        inbox, done, go_on = Inbox(), [], threading.Event()

        def handle(topic, payload):
            assert not payload or go_on.wait(DEADLINE_S)
            inbox.at_home(lambda: done.append((topic.split("/")[1], threading.current_thread().name)))()

        def send(kind, payload=b""):
            inbox.take(Message(handle, f"test/{kind}/set", payload, kind == "ping"))

        await first_of(inbox.serve_forever(), scenario(inbox, send, done, go_on))
        assert {thread for _, thread in done} == {threading.current_thread().name}
        return [kind for kind, _ in done]

    return asyncio.run(main())


def test_only_a_ping_overtakes_long_work():
    async def scenario(inbox, send, done, go_on):
        for message in [("first",), ("batch", b" " * 100_000), ("light",), ("ping",), ("last",)]:
            send(*message)
        await eventually(lambda: len(done) == 2)
        go_on.set()
        await eventually(lambda: len(done) == 5)

    assert served(scenario) == ["first", "ping", "batch", "light", "last"]


def test_messages_wait_for_a_reload_until_there_is_no_more_room():
    async def scenario(inbox, send, done, go_on):
        go_on.set()
        async with inbox.alone():
            send("light")
            send("batch", b" " * MAX_WAITING_BYTES)
            await asyncio.sleep(0)
            assert (done, inbox.has_room()) == ([], False)
        await eventually(lambda: len(done) == 2 and inbox.has_room())

    assert served(scenario) == ["light", "batch"]
