import itertools
import math
import threading
import time

import pytest

from tests.support.rig import Rig
from tests.support.waiting import until


def words(frame):
    return frame[4:-5].hex(" ", 4)


def test_only_sleepers_get_the_wake_word_and_lit_leds_do_not_blink():
    chain = Rig(count=3)
    chain.send("desk/0", "ON")
    chain.send("desk/2", color="red")
    assert list(map(words, chain.writes[-2:])) == ["ffffffff a0000000 e0000000", "ffffffff a0000000 ff0000ff"]


def test_an_awake_led_changes_in_one_transfer(chain):
    chain.send("desk", "ON")
    chain.writes.clear()
    chain.send("desk", color="red")
    assert len(chain.writes) == 1


def test_commands_faster_than_the_wire_merge_into_one_frame(chain):
    chain.send("desk", color="black")
    chain.writes.clear()
    for led in range(6):
        chain.post(f"light/desk/{led}/set", {"color": "red"})
    chain.run(1)
    assert (len(chain.writes), chain.lit()) == (1, list(range(6)))


def test_frames_come_no_faster_than_fps():
    chain = Rig(chip="apa102", fps=20)
    began = chain.now
    for brightness in range(1, 21):
        chain.send("desk", brightness=brightness)
    assert chain.now - began == pytest.approx(1)


def test_a_still_chain_needs_no_step_and_repeats_no_frame(chain):
    chain.send("desk", "ON")
    chain.writes.clear()
    chain.send("desk", "ON")
    assert (chain.writes, chain.loop.due_s()) == ([], math.inf)


def test_refresh_repeats_the_still_frame():
    chain = Rig(refresh=10)
    chain.send("desk/1", "ON")
    frame, chain.writes = chain.writes[-1], []
    chain.run(35)
    assert chain.writes == [frame] * 3


def test_after_a_failed_write_the_newest_state_comes_with_the_wake_sequence(caplog):
    chain = Rig(count=1)
    chain.send("desk", "ON")
    chain.broken = True
    chain.send("desk", color="red")
    chain.send("desk", color="blue")
    chain.run(60)
    assert not chain.chain.reading.available
    assert caplog.text.count("Input/output error") == 1
    chain.broken = False
    chain.run(1.5)
    assert list(map(words, chain.writes[-2:])) == ["e0000000", "ffff0000"]
    assert chain.chain.reading.available


def test_the_reading_counts_sleepers_and_current(chain):
    chain.send("desk/left", color="red")
    assert chain.chain.reading.leds_asleep == 3
    assert chain.chain.reading.current_ma == pytest.approx(3 * (20 + 1.5) + 3 * 0.001)


@pytest.mark.parametrize("chip", ["ab-pl1515", "ws2812b"])
def test_frames_that_are_drawn_ahead_are_those_that_would_have_been_drawn(chip, monkeypatch):
    def film(frames_ahead):
        monkeypatch.setattr("ledchain.output.frame_loop.FRAMES_AHEAD", frames_ahead)
        chain = Rig(chip=chip, fps=16, max_current_ma=100)
        for topic, message in [
            ("light/desk/set", {"effect": "plasma"}),
            ("chain/desk/overlay/set", {"leds": "0-1", "effect": "blink", "duration": 1.3}),
            ("light/desk/set", {"brightness": 60, "transition": 0.7}),
            ("light/desk/2/set", {"flash": 0.5}),
            ("light/desk/3/set", "OFF"),
            ("chain/desk/overlay/set", {"value": 90, "transition": 0.6}),
        ]:
            chain.publish(topic, message)
            chain.run(2)
        return chain.writes

    monkeypatch.setattr("time.perf_counter", lambda: 0)
    assert film(25) == film(0)


def test_the_thread_comes_back_from_waits_that_end_as_they_begin(chain):
    loop, turns = chain.loop, itertools.count()

    def due_s():
        turn = next(turns)
        if turn == 100_000:
            loop.stop()
        elif turn % 2:
            loop.step(0)
            loop.notify()
        return time.monotonic() + turn % 23 * 2e-7

    loop.due_s, loop.step = due_s, lambda _: setattr(loop, "_changed", False)
    thread = threading.Thread(target=loop.run, daemon=True)
    thread.start()
    until(lambda: not thread.is_alive())
