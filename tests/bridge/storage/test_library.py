"""Presets and segments that are made by message."""

import base64
import errno
import json
import shutil
from pathlib import Path

import pytest

from ledchain.storage import durable
from ledchain.storage.library import Library
from tests.support.rig import HALVES, Rig

FIXTURE = Path(__file__).parents[1] / "fixtures" / "presets-v1.json"


@pytest.fixture
def file(tmp_path):
    return tmp_path / "test.presets.json"


def started(file, **keys):
    library = Library(file)
    library.load()
    return Rig(library=library, **{"segments": HALVES, "keep_picture": True, **keys})


def preset(chain, **message):
    chain.publish("chain/desk/preset/set", message)


def segment(chain, **message):
    chain.publish("chain/desk/segment/set", message)


def names(chain):
    return [preset.name for preset in chain.library.presets(chain.chain)]


def made(chain):
    return {light.address: list(light.leds) for light in chain.chain.made_segments}


def test_a_preset_brings_back_the_same_bytes_after_a_restart_and_a_segment_only_its_leds(file):
    chain = started(file)
    chain.publish("chain/desk/pixels/set", {"colors": ["red", None, "blue", "lime"], "brightness": 80})
    preset(chain, save="Вечер")
    again = started(file)
    again.send("desk/right", preset="вечер")
    assert again.lit() == [3]
    again.publish("batch/set", [{"light": "desk", "preset": "Вечер"}])
    assert again.writes[-1] == chain.writes[-1]
    again.send("desk", preset="Вечер", brightness=9)
    assert (again.lit(), again.state()["brightness"]) == ([0, 2, 3], 9)


def test_preset_step_cycles_from_the_preset_that_shows(file):
    chain = started(file)
    for brightness in (1, 2, 3):
        chain.send("desk", brightness=brightness)
        preset(chain, save=brightness)
    chain.send("desk", preset=2)
    chain = started(file, state=chain.chain.state)
    seen = [chain.send("desk", preset_step=step) or chain.state()["brightness"] for step in (1, 1, -1, -1)]
    assert seen == [3, 1, 3, 2]


def test_saving_again_replaces_and_the_251st_is_refused(file, monkeypatch):
    monkeypatch.setattr(durable.os, "fsync", lambda _: None)
    chain = started(file)
    for name in ("Evening", *range(249), "EVENING", "late"):
        preset(chain, save=name)
    assert (names(chain)[0], len(names(chain)), len(chain.errors)) == ("Evening", 250, 1)
    assert "'late' is refused" in chain.errors[0]
    preset(chain, delete="evening")
    assert "Evening" not in names(started(file))


def test_a_presets_picture_shows_a_single_lit_led_among_many(file):
    chain = started(file, count=1000)
    chain.send("desk/999", color="red", brightness=3)
    preset(chain, save="Dot")
    chain.publish("chain/desk/watch/set", {"previews": True})
    [(topic, previews)] = chain.events
    assert (topic, base64.b64decode(previews["presets"][0]["picture"])[-6:]) == (
        "chain/desk/previews",
        b"\0\0\0\xff\0\0",
    )


def test_a_segment_is_a_light_at_once_can_be_changed_and_goes_again(file):
    chain = started(file)
    segment(chain, name="Monitor", leds="4-2")
    chain.send("desk/monitor", "ON")
    assert chain.lit() == [2, 3, 4]
    segment(chain, name="monitor", leds=[5])
    segment(chain, name="Screen", id="monitor", light="desk/right", leds="0-1")
    assert (made(started(file)), chain.chain.light("desk/monitor").name) == ({"desk/monitor": [3, 4]}, "Screen")
    segment(chain, delete="Screen")
    assert (made(chain), made(started(file)), chain.lit(), chain.errors) == ({}, {}, [2, 3, 4], [])


def test_names_in_any_script_get_ids_of_their_own(file):
    chain = started(file)
    for name in ("Кухня", "Küche", "Kuche", "7", "???", "<b>/#+"):
        segment(chain, name=name, leds=0)
    assert list(made(chain)) == [f"desk/{one}" for one in ("kukhnya", "kuche", "kuche_2", "segment_7", "segment", "b")]


@pytest.mark.parametrize(
    ("topic", "message", "cause"),
    [
        ("chain/desk/preset/set", {"save": "a", "delete": "a"}, "either"),
        ("chain/desk/preset/set", {"save": " "}, "save must be one line"),
        ("chain/desk/preset/set", {"save": "\ud800"}, "save must be one line"),
        ("chain/desk/preset/set", {"delete": "Evenin"}, "did you mean 'Evening'"),
        ("light/desk/set", {"preset": "Night"}, "no preset 'Night'"),
        ("light/desk/set", {"preset": "Evening", "preset_step": 1}, "disagree"),
        ("chain/desk/segment/set", {"name": "Left", "leds": "1"}, "in the config file"),
        ("chain/desk/segment/set", {"name": "Other", "id": "right", "leds": "1"}, "in the config file"),
        ("chain/desk/segment/set", {"delete": "left"}, "in the config file"),
        ("chain/desk/segment/set", {"delete": "monitr"}, "did you mean 'monitor'"),
        ("chain/desk/segment/set", {"name": "A", "id": "12", "leds": "1"}, "must not be a number"),
        ("chain/desk/segment/set", {"name": "A", "leds": "5-6"}, "past the end"),
        ("chain/desk/segment/set", {"name": "A"}, "either"),
    ],
)
def test_a_bad_message_is_named_and_changes_nothing(file, topic, message, cause):
    shutil.copy(FIXTURE, file)
    chain = started(file)
    chain.publish(topic, message)
    assert cause in chain.errors[0]
    assert (file.read_bytes(), chain.lit()) == (FIXTURE.read_bytes(), [])


def test_a_full_bridge_refuses_another_segment(file):
    chain = started(file, count=1997, led_lights=True)
    segment(chain, name="More", leds="0")
    assert "as many lights as it can hold" in chain.errors[0]


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EROFS])
def test_a_disk_that_takes_nothing_refuses_every_change(file, monkeypatch, number):
    def fail(_):
        raise OSError(number, "the disk says no")

    shutil.copy(FIXTURE, file)
    chain = started(file)
    monkeypatch.setattr(durable.os, "fsync", fail)
    for change, message in [(preset, {"save": "B"}), (preset, {"delete": "Evening"}), (segment, {"delete": "monitor"})]:
        change(chain, **message)
    assert ["the disk says no" in error for error in chain.errors] == [True] * 3
    assert (names(chain), list(made(chain)), list(file.parent.iterdir())) == (["Evening"], ["desk/monitor"], [file])


def test_a_version_1_file_opens_whole(file):
    shutil.copy(FIXTURE, file)
    chain = started(file)
    chain.send("desk", preset="Evening")
    assert (made(chain), chain.state("desk/monitor")["palette"], chain.shown(0)) == (
        {"desk/monitor": [5, 4]},
        "ember",
        (31, 255, 0, 0),
    )


@pytest.mark.parametrize(
    "damage", [(b"{", b""), (b'"version": 1', b'"version": 2'), (b"5-4", b"5-x"), (b"monitor", b"#")]
)
def test_a_damaged_file_is_kept_aside(file, damage, caplog):
    file.write_bytes(raw := FIXTURE.read_bytes().replace(*damage, 1))
    chain = started(file)
    preset(chain, save="New")
    assert (names(started(file)), Path(f"{file}.unread-1").read_bytes(), "It is kept as" in caplog.text) == (
        ["New"],
        raw,
        True,
    )


@pytest.mark.parametrize(
    ("keys", "why"),
    [
        ({"count": 5, "segments": []}, "no LED 5"),
        ({"segments": [{"name": "Monitor", "leds": "0"}]}, "the config has one"),
    ],
)
def test_a_segment_that_no_longer_fits_is_set_aside_and_comes_back(file, keys, why, caplog):
    shutil.copy(FIXTURE, file)
    chain = started(file, **keys)
    preset(chain, save="Meanwhile")
    assert (made(chain), "Monitor is set aside" in caplog.text, why in caplog.text) == ({}, True, True)
    assert made(started(file)) == {"desk/monitor": [5, 4]}


def test_a_renamed_chain_takes_its_presets_along(file):
    shutil.copy(FIXTURE, file)
    library, bench = started(file).library, Rig(name="Bench").chain
    library.furnish(bench, "desk")
    assert (len(bench.made_segments), set(json.loads(file.read_text())["chains"])) == (1, {"bench"})


def test_a_command_may_name_some_of_its_lights_leds(chain):
    chain.send("desk/right", leds="1-2", effect="shimmer", speed=2)
    assert (chain.lit(), chain.state()["speed"]) == ([4, 5], 2)


def test_a_toggle_with_a_preset_shows_it_or_turns_the_light_off(file):
    shutil.copy(FIXTURE, file)
    chain = started(file)
    assert [chain.send("desk", preset="Evening", state="TOGGLE") or chain.state()["state"] for _ in range(3)] == [
        "ON",
        "OFF",
        "ON",
    ]


def test_segments_that_a_new_config_leaves_no_room_for_are_set_aside_and_come_back(file, caplog):
    chain = started(file, count=2000)
    for name in ("One", "Two"):
        segment(chain, name=name, leds="0")
    crowded = started(file, count=2000, led_lights="0-1995")
    crowded.library.share_room([crowded.chain])
    assert (list(made(crowded)), len(crowded.chain.lights)) == (["desk/one"], 2000)
    assert "segments from Two on are set aside" in caplog.text
    segment(crowded, name="Two", leds="1")
    segment(crowded, name="One", leds="1")
    assert (len(crowded.errors), made(crowded)) == (1, {"desk/one": [1]})
    assert list(made(started(file, count=2000))) == ["desk/one", "desk/two"]


@pytest.mark.parametrize(("kind", "key"), [("segment", "name"), ("overlay", "id")])
def test_too_many_ranges_are_refused_but_one_can_still_be_replaced(file, kind, key):
    chain = started(file, count=10_000, segments=[])
    for name in "abcdefghijak":
        chain.post(f"chain/desk/{kind}/set", {key: name, "leds": list(range(0, 10_000, 2))})
    [error] = chain.errors
    assert ("'k' is refused" in error, "at most 50000 ranges" in error) == (True, True)


def test_presets_past_the_size_limit_are_refused_but_one_can_still_be_saved_again(file, monkeypatch):
    chain = started(file)
    preset(chain, save="Kept")
    monkeypatch.setattr("ledchain.storage.library.MAX_PRESET_MIB", 0)
    for name in ("Kept", "More"):
        preset(chain, save=name)
    assert (names(chain), len(chain.errors), "MiB" in chain.errors[0]) == (["Kept"], 1, True)


def test_a_version_1_file_with_a_renamed_preset_and_one_of_a_light_opens_whole(file):
    shutil.copy(FIXTURE.with_name("presets-v1-renamed.json"), file)
    chain = started(file)
    presets = chain.library.presets(chain.chain)
    assert [(one.name, one.key, one.leds or "") for one in presets] == [
        ("Candle", "Candle", "3-5"),
        ("Dusk", "Evening", ""),
    ]
    chain.send("desk/0", "ON")
    chain.send("desk", preset="Candle")
    assert (chain.lit(), chain.state("desk/right")["effect"]) == ([0, 3, 4, 5], "candle")
