import asyncio
import itertools
import json
import shutil
from pathlib import Path

import pytest

from ledchain.output.base import BoardAddress
from ledchain.storage import tails
from ledchain.storage.store import Store
from ledchain.tasks import first_of
from tests.support.rig import HALVES, Rig, chain_config

FIXTURES = Path(__file__).parents[1] / "fixtures"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "test.json"


def restarted(file, **keys):
    store = Store(file)
    store.load()
    return Rig(state=store.state_for(chain_config(segments=HALVES, **keys).spec), **keys)


def test_a_restart_shows_the_same_bytes_and_keeps_the_sleep_memory(chain, file):
    chain.send("desk/left", color_temp=2700, brightness=40)
    chain.send("desk/4", color="teal")
    before = chain.writes[-1]
    chain.sleep()
    Store(file).save([chain.chain.state])
    again = restarted(file)
    assert (again.lit(), again.chain.state.sleeping) == ([], True)
    again.wake()
    assert (again.writes[-1], again.state()) == (before, chain.state() | {"state": "ON"})


def test_a_version_1_file_opens_whole(file):
    shutil.copy(FIXTURES / "state-v1.json", file)
    chain = restarted(file)
    assert chain.lit() == [4]
    assert chain.state("desk/4")["effect"] == "breathe"
    chain.wake()
    assert chain.lit() == [0, 1, 2, 4]
    assert (chain.state()["effect"], chain.state()["speed"]) == ("shimmer", 0.5)
    assert (chain.state()["color_temp"], chain.state()["brightness"]) == (2700, 40)
    assert chain.state("desk/4")["color"] == {"r": 0, "g": 128, "b": 128}


def test_a_version_2_file_opens_whole(file):
    shutil.copy(FIXTURES / "state-v2.json", file)
    chain = restarted(file, keep_picture=True)
    assert chain.lit() == []
    chain.send("desk", brightness=255)
    assert (chain.lit(), chain.state("desk/0")["brightness"]) == ([0, 1, 2, 4], 40)
    assert (chain.state()["effect"], chain.state()["speed"], chain.state()["color_temp"]) == ("shimmer", 0.3, 2700)


def test_a_version_2_file_with_a_preset_for_the_next_on_opens_whole(file):
    shutil.copy(FIXTURES / "state-v2-next-on.json", file)
    store = Store(file)
    store.load()
    assert store.driven_on("/dev/spidev0", "desk") == 9
    assert tails.driven_on_board(store, BoardAddress("wled.local")) == range(10, 70)
    chain = restarted(file)
    assert (chain.lit(), chain.chain.state.preset, chain.chain.state.recalled) == ([], "Dusk", {"": "Dusk"})
    chain.send("desk", "ON")
    assert (chain.shown(0), chain.state("desk/4")["effect"]) == ((31, 0, 0, 255), "candle")
    assert chain.chain.state.effect.first[3:].tolist() == [3, 3, 3]


def test_a_chain_that_slept_in_version_1_comes_on_with_its_picture(file):
    document = json.loads((FIXTURES / "state-v1.json").read_text())
    document["chains"]["desk"] |= {"sleeping": True, "on": [0] * 6}
    file.write_text(json.dumps(document))
    chain = restarted(file, keep_picture=True)
    chain.send("desk", "ON")
    assert (chain.lit(), chain.state()["effect"]) == ([0, 1, 2], "shimmer")


@pytest.mark.parametrize(("count", "lit"), [(6, [2, 7]), (12, [2, 7])])
def test_after_a_change_of_count_the_remaining_leds_keep_their_state(file, count, lit):
    chain = Rig(count=8)
    chain.send("desk/2", "ON")
    chain.send("desk/7", "ON")
    Store(file).save([chain.chain.state])
    assert restarted(file, count=count).lit() == [led for led in lit if led < count]


def test_white_stays_white_when_the_chip_loses_its_white_die(file):
    chain = Rig(chip="sk6812-rgbw")
    chain.send("desk", "ON")
    Store(file).save([chain.chain.state])
    assert restarted(file).shown() == (31, 255, 255, 255)


def test_a_chain_that_left_the_config_is_kept(chain, file):
    Store(file).save([Rig(id="shelf").chain.state])
    store = Store(file)
    store.load()
    store.save([chain.chain.state])
    assert set(json.loads(file.read_text())["chains"]) == {"shelf", "desk"}


GOOD = (FIXTURES / "state-v1.json").read_bytes()


@pytest.mark.parametrize(
    "raw",
    [b"", GOOD[:90], b"\0" * 50, b"[]", GOOD.replace(b'"version":1', b'"version":99'), GOOD.replace(b"40", b"400")],
    ids=["empty", "cut short", "zeros", "not an object", "newer", "out of range"],
)
def test_a_damaged_or_newer_file_is_kept_aside(file, raw, caplog):
    for _ in range(2):
        file.write_bytes(raw)
        assert restarted(file).lit() == []
    assert [aside.read_bytes() for aside in sorted(file.parent.iterdir())] == [raw, raw]
    assert "kept as test.json.unread-2" in caplog.text


def test_an_unchanged_state_is_not_written_again(chain, file):
    store = Store(file)
    store.save([chain.chain.state])
    file.unlink()
    store.save([chain.chain.state])
    assert not file.exists()


def test_changes_within_a_second_make_one_write(chain, file):
    async def scenario():
        store, waits, saves = Store(file), [], asyncio.Queue()
        loop = asyncio.get_running_loop()
        store.save = lambda states: loop.call_soon_threadsafe(saves.put_nowait, states)

        async def a_busy_second(seconds):
            waits.append(seconds)
            for brightness in range(1, 100):
                chain.send("desk", brightness=brightness)
                store.mark_changed()

        task = asyncio.create_task(store.save_forever(lambda: [chain.chain.state], a_busy_second))
        store.mark_changed()
        [state] = await saves.get()
        for _ in range(10):
            await asyncio.sleep(0)
        task.cancel()
        return waits, state.brightness[0]

    assert asyncio.run(scenario()) == ([1.0], 99)


def test_a_gauge_that_follows_a_sensor_is_written_once_a_minute_and_anything_else_at_once(chain, file):
    async def scenario():
        store, seconds, writes = Store(file, lambda: chain.now), itertools.count(), []
        finished = asyncio.Event()

        async def pass_time(wait_s):
            if wait_s != 1 or not asyncio.current_task().get_coro().__name__.startswith("save"):
                await asyncio.Future()
            if file.exists():
                writes.append(round(chain.now - 1000))
                file.unlink()
            chain.now = 1000 + (second := next(seconds))
            chain.post("chain/desk/overlay/set", {"id": f"gauge {second % 2}", "value": second / 2})
            if second == 70:
                chain.post("light/desk/set", "ON")
            if second == 140:
                finished.set()
                await asyncio.Future()

        def states():
            store.mark_changed()
            return [chain.chain.state]

        store.mark_changed()
        await first_of(store.save_forever(states, pass_time), finished.wait())
        store.save([chain.chain.state], last=True)
        return writes

    assert asyncio.run(scenario()) == [0, 1, 61, 70, 130]
    assert restarted(file).chain.state.overlays["gauge 0"].value == 70
