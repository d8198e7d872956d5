import json
import os
import re

import numpy as np
import pytest
from click.testing import CliRunner

from ledchain.cli import main
from ledchain.effects import registry
from ledchain.effects.own import folder
from ledchain.effects.own.helpers import Helpers
from ledchain.effects.patience import Patience
from ledchain.effects.registry import EFFECTS
from ledchain.mqtt import payloads
from ledchain.storage import state_format
from ledchain.storage.library import Library
from tests.support.children import children_of
from tests.support.process import ROOT
from tests.support.rig import HALVES, Rig
from tests.support.waiting import DEADLINE_S, until

HEAD = "from ledchain.effects import effect\n\n@effect\ndef mine(leds, t):\n"
STEADY = HEAD + "    return leds.x * 0 + 1\n"
[EXAMPLE] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/effects.md").read_text(), re.DOTALL)


@pytest.fixture
def load(tmp_path):
    def load(source, *chains):
        (tmp_path / "mine.py").write_text(source)
        gone = folder.load(tmp_path).offer()
        for chain in chains:
            chain.chain.renew_effects(gone)
            chain.loop.notify()
            chain.next_frame()

    yield load
    folder.load(None).offer()


def test_the_documented_example_moves_and_takes_a_palette(load, chain, caplog):
    load(EXAMPLE)
    chain.send("desk", effect="lighthouse")
    assert np.ptp(chain.run(4), axis=0).max() > 0.5
    chain.send("desk", palette=["red", "maroon"])
    assert (np.array(chain.run(4))[..., 1:].any(), caplog.text) == (False, "")


def test_the_cards_picture_of_an_effect_is_drawn_once_and_follows_an_edit(load):
    def picture():
        return payloads.previews([])["effects"]["mine"]

    load(HEAD + "    return leds.x")
    first = picture()
    assert picture() is first
    load(HEAD + "    return 1 - leds.x")
    assert picture() != first


def test_an_effect_that_ignores_palettes_is_given_one_anyway(load, chain):
    load(HEAD + "    return [leds.count / 6, leds.x * 0, leds.x * 0]")
    chain.send("desk", effect="mine", palette=["blue", "blue"])
    assert chain.shown() == (31, 0, 0, 255)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("    return 1 / 0", r"mine.py:5: effect mine is dark: ZeroDivisionError"),
        ("    raise SystemExit", r"mine.py:5: effect mine is dark: SystemExit"),
        ("    return leds.x[:1]", r"mine.py:3: .* shape \(1,\), not \(3,\)"),
        ("    pass", r"mine.py:3: .* shape \(\)"),
        ("    return leds.x / 0", r"mine.py:3: .* NaN"),
        ("    return (", r"mine.py:5: cannot load its effects: SyntaxError"),
        ("    return leds.x\nimport nothing", r"mine.py:6: cannot load its effects: ModuleNotFoundError"),
    ],
)
def test_a_failing_effect_is_named_once_darkens_only_its_leds_and_is_back_when_fixed(load, body, said, caplog):
    good = HEAD + "    return leds.x * 0 + 1"
    load(good)
    chain = Rig(segments=HALVES)
    chain.send("desk/left", effect="mine")
    chain.send("desk/right", effect="shimmer")
    load(HEAD + body, chain)
    chain.run(1)
    assert (chain.lit(), len(re.findall(said, caplog.text)), len(caplog.records)) == ([3, 4, 5], 1, 1)
    restarted = Rig(state=state_format.state_from(state_format.record_of(chain.chain.state), chain.chain.spec))
    load(good, restarted)
    assert len(restarted.lit()) == 6


@pytest.mark.parametrize("slip", [("@effect", "@efect"), ("def ", "dfe ")])
def test_a_slip_in_an_effects_header_does_not_lose_it(load, chain, slip):
    good = HEAD + "    return leds.x * 0 + 1"
    load(good)
    chain.send("desk", effect="mine")
    load(good.replace(*slip), chain)
    assert chain.lit() == []
    load(good, chain)
    assert (chain.state()["effect"], len(chain.lit())) == ("mine", 6)


def test_an_effect_that_is_removed_leaves_its_colour_and_another_does_not_inherit_its_leds(load, chain):
    load(HEAD + "    return leds.x * 0")
    chain.send("desk", effect="mine", color="red")
    load(HEAD.replace("mine", "other") + "    return leds.x * 0", chain)
    assert (chain.state()["effect"], chain.shown(), "mine" in EFFECTS) == ("off", (31, 255, 0, 0), False)


def test_a_built_in_effect_cannot_be_replaced(load, caplog):
    fire = EFFECTS["fire"]
    load(HEAD.replace("mine", "fire") + "    return leds.x")
    assert (EFFECTS["fire"], "mine.py:3: there is already an effect fire" in caplog.text) == (fire, True)


@pytest.mark.parametrize(("source", "status"), [(HEAD + "    return leds.x", 0), (HEAD + "    return 1", 1)])
def test_the_command_line_previews_an_effect_from_the_configs_folder(load, tmp_path, source, status):
    load(source)
    (config := tmp_path / "led.yaml").write_text("effects_dir: .\nchains: [{name: A, chip: apa102, count: 1}]")
    result = CliRunner().invoke(main, ["effects", "mine", "-c", str(config), "--count", "4", "--seconds", "0.5"])
    assert (result.exit_code, result.stdout) == (status, ("    \n" if status else " -+#\n") * 2)


def guests():
    return children_of(os.getpid())


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("    while t.max() > 0.5: pass", "did not finish"),
        ("    t.max() > 0.5 and sum(range(10**18))", "did not finish"),
        ("    t.max() > 0.5 and __import__('subprocess').run(['sleep', '999'])", "did not finish"),
        ("    t.max() > 0.5 and __import__('os').abort()", "crashed"),
    ],
)
def test_an_effect_that_hangs_or_crashes_is_ended_and_named_once(load, body, said, caplog, monkeypatch):
    monkeypatch.setattr("ledchain.effects.own.guest.HANG_S", 1)
    load(f"{HEAD}{body}\n    return leds.x * 0 + 1\n{HEAD.replace('mine', 'good')}    return leds.x * 0 + 1")
    chain = Rig(segments=HALVES, fps=5)
    chain.send("desk/left", effect="mine")
    chain.send("desk/right", effect="good")
    assert len(chain.lit()) == 6
    chain.run(2)
    assert (chain.lit(), len(guests())) == ([3, 4, 5], 1)
    [message] = caplog.messages
    assert re.search(f"mine.py:3: effect mine is dark: it {said}", message)


def test_a_file_that_never_loads_is_left_out_and_the_others_are_not(load, tmp_path, caplog, monkeypatch):
    monkeypatch.setattr("ledchain.effects.own.pool.LOAD_LIMIT_S", 1)
    (tmp_path / "a.py").write_text("import time\ntime.sleep(1000)\n" + HEAD.replace("mine", "late") + "    return 0")
    load(HEAD + "    return leds.x")
    assert ("mine" in EFFECTS, "late" in EFFECTS, len(guests())) == (True, False, 1)
    assert "a.py:1: cannot load its effects: it did not finish" in caplog.text


def test_a_guest_whose_process_was_killed_from_outside_carries_on(load, chain, caplog):
    load(HEAD + "    return leds.x * 0 + 1")
    guests()[0].kill()
    chain.send("desk", effect="mine")
    assert (len(chain.lit()), caplog.text) == (6, "")


def test_a_colour_recolours_an_effect_that_needs_several_leds(load, caplog):
    load("import numpy as np\n" + HEAD + "    return np.gradient(leds.led)")
    chain = Rig(keep_picture=True)
    chain.post("light/desk/set", {"effect": "mine"})
    chain.send("desk", color="red")
    assert (chain.state()["effect"], chain.shown(), caplog.text) == ("mine", (31, 255, 0, 0), "")


def test_an_effect_that_was_absent_at_a_start_is_back_with_its_file(load, tmp_path):
    def restarted(chain):
        record = json.loads(json.dumps(state_format.record_of(chain.chain.state)).replace("mine", "absent_at_start"))
        return Rig(state=state_format.state_from(record, chain.chain.spec), library=library)

    library, source = Library(tmp_path / "presets.json"), HEAD + "    return leds.x"
    load(source)
    chain = Rig()
    chain.send("desk", effect="mine", color="red", speed=2)
    folder.load(tmp_path / "missing").offer()
    chain = restarted(restarted(chain))
    assert (chain.state()["effect"], chain.shown(), chain.loop.due_s()) == ("off", (31, 255, 0, 0), np.inf)
    chain.publish("chain/desk/preset/set", {"save": "Meanwhile"})
    load(source.replace("mine", "absent_at_start"), chain)
    assert (chain.state()["effect"], chain.state()["speed"], chain.lit()) == ("absent_at_start", 2, [1, 2, 3, 4, 5])
    chain.send("desk", color="blue")
    chain.send("desk", preset="Meanwhile")
    assert chain.state()["effect"] == "absent_at_start"


def test_absent_effects_never_crowd_out_one_that_is_there(load, chain, monkeypatch):
    monkeypatch.setattr(registry, "MAX_EFFECTS", len(registry.NAMES))
    assert registry.stored_number_of("takes_the_last_place")
    assert not registry.stored_number_of("finds_no_place")
    load(HEAD.replace("mine", "newcomer") + "    return leds.x")
    chain.send("desk", effect="newcomer")
    assert chain.lit() == [1, 2, 3, 4, 5]


def test_a_file_that_the_folders_time_never_reaches_is_broken_and_not_deleted(load, chain, caplog, monkeypatch):
    load(STEADY)
    chain.send("desk", effect="mine")
    monkeypatch.setattr(folder, "LIMIT_S", 0)
    load(STEADY, chain)
    assert (chain.state()["effect"], chain.lit(), "s were up" in caplog.text) == ("mine", [], True)


def beside_a_good_one(load, source):
    """`mine` on two LEDs, and an effect from the same file on the other four."""
    load(f"{source}\n{STEADY.replace('mine', 'good')}")
    chain = Rig(segments=[{"name": "Two", "leds": "0-1"}, {"name": "Four", "leds": "2-5"}])
    chain.send("desk/four", effect="good")
    chain.send("desk/two", effect="mine")
    return chain


def test_an_effect_that_forks_is_answered_for_once(load, caplog):
    chain = beside_a_good_one(load, f"import os\n{HEAD}    os.fork() and os.wait()\n    return leds.x * 0 + 1")
    chain.run(0.2)
    assert (len(chain.lit()), len(guests()), caplog.text) == (6, 1, "")


@pytest.mark.parametrize("answer", ["None", "Drawn(None)", "Drawn(leds.x[:1])"])
def test_an_answer_that_does_not_fit_counts_as_a_lost_process(load, answer, caplog):
    chain = beside_a_good_one(
        load,
        f"""import pickle
from ledchain.effects.own.worker import Drawn
dumps = pickle.dumps
{HEAD}
    def once(*_):
        pickle.dumps = dumps
        return dumps({answer})
    pickle.dumps = once
    return leds.x
""",
    )
    chain.run(0.2)
    [message] = caplog.messages
    assert (chain.lit(), "effect mine is dark: its process gave an answer" in message) == ([2, 3, 4, 5], True)


@pytest.mark.parametrize(
    ("arguments", "passed_on"),
    [("'#\\n#'", 100), ("'#', file=sys.stderr", 100), ("'#' * 999, end=''", 20_000)],
)
def test_only_the_first_of_what_an_effect_prints_is_passed_on(load, chain, capfd, arguments, passed_on):
    load(f"import sys\n{HEAD}    print({arguments})\n    return leds.x * 0 + 1")
    chain.send("desk", effect="mine")
    chain.run(5)
    printed = "".join(capfd.readouterr())
    assert (printed.count("#"), printed.count("the rest is left out"), len(chain.lit())) == (passed_on, 1, 6)


def test_a_view_that_still_holds_an_effect_from_before_a_reload_keeps_its_picture(load):
    load(STEADY)
    patience, before = Patience(DEADLINE_S), EFFECTS["mine"]

    def frame(effect):
        patience.begin_frame()
        with patience.applied():
            return effect(registry.Leds.in_a_row(2), np.zeros(2)).tolist()

    assert frame(before) == [1, 1]
    load(HEAD + "    return leds.x")
    assert (frame(before), frame(before), frame(EFFECTS["mine"])) == ([1, 1], [1, 1], [0, 0.5])


def test_leds_beyond_a_frames_limit_are_dark_with_one_warning(load, caplog, monkeypatch):
    monkeypatch.setattr("ledchain.effects.patience.MOST_LEDS", 10)
    load(STEADY)
    patience = Patience(DEADLINE_S)

    def frame(*counts):
        patience.begin_frame()
        with patience.applied():
            return [EFFECTS["mine"](registry.Leds.in_a_row(count), np.zeros(count)).sum() for count in counts]

    assert (frame(6, 5, 4), frame(6, 5, 4), frame(5, 5)) == ([6, 0, 4], [6, 0, 4], [5, 5])
    [message] = caplog.messages
    assert "over 10 LEDs" in message


def test_a_slow_effect_keeps_its_picture_when_one_of_its_leds_is_given_a_colour(load, chain, monkeypatch):
    monkeypatch.setattr("ledchain.effects.own.guest.HANG_S", DEADLINE_S)
    load(f"import time\n{HEAD}    len(leds.x) == 5 and time.sleep(1000)\n    return [leds.x * 0 + 1] * 3")
    patience = Patience(0)

    def lit_in_next_frame():
        patience.begin_frame()
        chain.next_frame()
        return chain.lit()

    with patience.applied():
        chain.post("light/desk/set", {"effect": "mine"})
        until(lit_in_next_frame)
        chain.post("light/desk/2/set", {"color": "red", "effect": "off"})
        assert [len(lit_in_next_frame()) for _ in range(3)] == [6, 6, 6]


THREADS = """import os, re, threading, time
forked = []
def start(work, *arguments):
    threading.Thread(target=work, args=arguments, daemon=True).start()
def fork(work, *arguments, waits=False):
    forked.append(os.fork() or (work(*arguments), os._exit(0)))
    waits and os.wait()
def spin():
    while True: pass
def hold_the_gil(signal):
    while not signal.exists(): time.sleep(0.01)
    re.match("(a+)+$", "a" * 60 + "b")
"""


@pytest.mark.parametrize("start", ["start", "fork"])
def test_a_file_that_leaves_something_spinning_is_ended_and_named_though_no_light_shows_it(load, chain, caplog, start):
    load(f"{THREADS}{start}(spin)\n{STEADY}")
    until(lambda: caplog.messages and not guests())
    chain.send("desk", effect="mine")
    [message] = caplog.messages
    assert message.endswith("mine.py:1: its effects are dark: a thread or process that it started keeps a core busy")
    assert (chain.lit(), guests()) == ([], [])


@pytest.mark.parametrize("busy_looks", [15, 1000], ids=["found by the watch", "found at the hang"])
def test_a_thread_that_holds_the_gil_is_not_blamed_on_another_effect(
    load, chain, tmp_path, caplog, monkeypatch, busy_looks
):
    monkeypatch.setattr("ledchain.effects.own.helpers._BUSY_LOOKS", busy_looks)
    monkeypatch.setattr(folder, "MOST_PROCESSES", 1)
    go = tmp_path / "go"
    starts = f"import pathlib\nstart(hold_the_gil, pathlib.Path({str(go)!r}))\n"
    (tmp_path / "a.py").write_text(THREADS + starts + STEADY.replace("mine", "holder"))
    load(STEADY)
    chain.send("desk", effect="mine")
    go.touch()
    until(lambda: chain.next_frame() or caplog.messages)
    chain.run(0.2)
    [message] = caplog.messages
    assert (len(chain.lit()), "a.py:1: its effects are dark" in message) == (6, True)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("start(time.sleep, 1000)", "over 32 threads"),
        ("threading.active_count() > 1 or start(spin)", "a core busy"),
        # Several in a frame: on a slow machine, a long row of children that are just starting would look busy.
        ("[fork(time.sleep, 1000) for _ in range(8)]", "over 32 threads or processes"),
        ("[fork(time.sleep, 0) for _ in range(8)]", "over 32 threads or processes"),
        ("forked or fork(spin)", "a core busy"),
        ("forked or fork(lambda: fork(spin, waits=True))", "a core busy"),
        ("forked or fork(lambda: (start(spin), time.sleep(1000)))", "a core busy"),
    ],
)
def test_an_effect_whose_threads_or_processes_do_harm_is_ended_and_named(load, body, said, caplog):
    chain = beside_a_good_one(load, f"{THREADS}{HEAD}    {body}\n    return leds.x * 0 + 1")
    until(lambda: chain.next_frame() or caplog.messages)
    chain.run(0.2)
    [message] = caplog.messages
    assert re.search(f"effect mine is dark: .*{said}", message)
    assert (chain.lit(), [guest.num_threads() for guest in guests()]) == ([2, 3, 4, 5], [1])


def test_what_a_child_starts_during_another_effects_frame_is_not_blamed_on_that_one(load, caplog, monkeypatch):
    monkeypatch.setattr("ledchain.effects.own.guest.HANG_S", DEADLINE_S)
    load(f"""{THREADS}
(asked, ask), (answered, answer) = os.pipe(), os.pipe()
def child():
    os.read(asked, 1), fork(spin), os.write(answer, b"."), os.wait()
{HEAD}    forked or fork(child)
    return leds.x * 0 + 1
{HEAD.replace("mine", "good")}    if len(forked) == 1:
        forked.append(os.write(ask, b".") and os.read(answered, 1))
    return leds.x * 0 + 1
""")
    chain = Rig(segments=HALVES)
    chain.send("desk/left", effect="mine")
    chain.send("desk/right", effect="good")
    until(lambda: chain.next_frame() or caplog.messages)
    [message] = caplog.messages
    assert "effect mine is dark" in message


@pytest.mark.parametrize(("start", "threads"), [("start", [2]), ("fork", [1, 1])])
def test_a_thread_or_process_that_sleeps_is_left_alone(load, chain, caplog, monkeypatch, start, threads):
    looks, look = [], Helpers._look
    monkeypatch.setattr(Helpers, "_look", lambda helpers: looks.append(look(helpers)))
    monkeypatch.setattr("ledchain.effects.own.helpers._LOOK_EVERY_S", 0.05)
    load(f"{THREADS}{start}(time.sleep, 1000)\n{STEADY}")
    until(lambda: len(looks) > 30)
    chain.send("desk", effect="mine")
    assert (len(chain.lit()), [guest.num_threads() for guest in guests()], caplog.text) == (6, threads, "")
