"""A stop is never lost, at whichever turn of the event loop it comes."""

import asyncio

import pytest

from ledchain import systemd, tasks
from ledchain.app import Bridge
from ledchain.config import load_config
from tests.support.waiting import DEADLINE_S

TURNS = range(12)


def call_after(turns, action):
    if turns:
        asyncio.get_running_loop().call_soon(call_after, turns - 1, action)
    else:
        action()


@pytest.mark.parametrize("remote_setup", [False, True])
def test_a_stop_at_any_turn_after_the_start_ends_the_bridge(bridges, monkeypatch, remote_setup):
    config = load_config(bridges.write_config({"device": "simulated"}, remote_setup=remote_setup))

    async def ends_if_stopped_after(turns):
        bridge = Bridge(lambda: config, bridges.folder)
        monkeypatch.setattr(systemd, "notify", lambda said: said == "READY=1" and call_after(turns, bridge.stop))
        ended, _ = await asyncio.wait([asyncio.create_task(bridge.run())], timeout=DEADLINE_S)
        return [task.result() for task in ended] == [None]

    assert [turns for turns in TURNS if not tasks.run(ends_if_stopped_after(turns))] == []
