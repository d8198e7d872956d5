"""Whatever comes in gives a result or an error of our own, never a traceback."""

import base64
import contextlib
import json
import tempfile
import zlib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain.chain import Chain
from ledchain.config import ConfigError, broker, chains, parse_config
from ledchain.light.state import LedState
from ledchain.mqtt import payloads
from ledchain.storage import library_format, state_format
from ledchain.storage.library import Library
from tests.support.process import ROOT
from tests.support.rig import HALVES, Rig, chain_config

FIXTURES = Path(__file__).with_name("fixtures")
PRESETS = (FIXTURES / "presets-v1.json").read_bytes()
SNAPSHOTS = json.loads((FIXTURES / "snapshots-v1.json").read_text())

WORDS = [
    "ON",
    "toggle",
    "off",
    "red",
    "#fff",
    "fire",
    "desk",
    "desk/left",
    "desk/5",
    "0-3",
    "sk6812-rgbw",
    "\ud800",
    "\0",
    "ember",
    "stop",
    "red,blue",
    "5-4, 0",
]
COMMAND_KEYS = ["state", "brightness", "color", "color_temp", "transition", "flash", "effect", "speed", "light"]
COMMAND_KEYS += ["brightness_step", "brightness_move_onoff", "palette", "preset", "preset_step", "snapshot", "leds"]
OVERLAY_KEYS = ["id", "clear", "leds", "color", "effect", "palette", "duration", "value", "from", "background"]
OVERLAY_KEYS += ["priority", "transition", "in_sleep"]
LIBRARY_KEYS = ["save", "delete", "name", "leds", "id", "previews"]
PAINT_KEYS = ["colors", "gradient", "start", "leds", "light", "brightness", "transition"]
TOPICS = ["light/desk/set", "light/desk/right/set", "batch/set", "chain/desk/sleep/set", "chain/desk/pixels/set"]

scalars = st.one_of(
    st.sampled_from([*WORDS, None, True, 1e-320, 10**400]),
    st.integers(0, 6),
    st.integers(),
    st.floats(),
    st.text(max_size=8),
)
values = st.recursive(
    scalars,
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.sampled_from("rgbwhsxy"), inner),
    max_leaves=6,
)


def objects(keys, most=3):
    return st.dictionaries(st.sampled_from(keys), values, max_size=most)


messages = objects(COMMAND_KEYS) | objects(PAINT_KEYS) | st.lists(objects(COMMAND_KEYS), max_size=3) | values


@settings(max_examples=500)
@given(st.sampled_from(TOPICS), messages.map(json.dumps) | st.binary(max_size=20))
def test_a_message_is_carried_out_or_changes_nothing(topic, payload):
    chain = Rig(segments=HALVES, max_current_ma=100)
    before = state_format.record_of(chain.chain.state)
    chain.publish(topic, payload)
    after = state_format.record_of(chain.chain.state)
    assert not chain.errors or after == before
    assert state_format.parse(state_format.dump({"desk": after})) == {"desk": after}


@settings(max_examples=400)
@given(
    st.tuples(st.just("overlay"), objects(OVERLAY_KEYS, 4) | values)
    | st.tuples(st.sampled_from(["preset", "segment", "watch"]), objects(LIBRARY_KEYS) | values)
)
def test_an_overlay_preset_or_segment_is_taken_or_changes_nothing(message):
    def stored():
        return state_format.dump({"desk": state_format.record_of(chain.chain.state)}), file.read_bytes()

    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "presets.json")).write_bytes(PRESETS)
        (library := Library(file)).load()
        chain = Rig(segments=HALVES, library=library, fps=5)
        before = stored()
        chain.publish(f"chain/desk/{message[0]}/set", json.dumps(message[1]))
        chain.run(1)
        assert not chain.errors or stored() == before
        assert state_format.parse(stored()[0]).keys() == library_format.parse(stored()[1]).keys()


def damaged(raw, edits):
    for place, length, slip in edits:
        place %= len(raw)
        raw = raw[:place] + slip + raw[place + length :]
    return raw


@settings(max_examples=300)
@given(
    st.sampled_from(list(SNAPSHOTS.values())),
    st.lists(st.tuples(st.integers(0, 400), st.just(1), st.binary(min_size=1, max_size=1)), max_size=2),
)
def test_any_snapshot_with_a_right_checksum_is_restored_or_refused(text, edits):
    raw = base64.urlsafe_b64decode(text[4:] + "==")
    packed = raw[4:7] + zlib.compress(damaged(zlib.decompress(raw[7:]), edits))
    chain = Rig(segments=HALVES)
    before = chain.snapshot()
    forged = "lc1." + base64.urlsafe_b64encode(zlib.crc32(packed).to_bytes(4) + packed).decode()
    chain.publish("light/desk/set", {"snapshot": forged})
    assert not chain.errors or chain.snapshot() == before
    chain.wake()
    assert state_format.parse(state_format.dump({"desk": state_format.record_of(chain.chain.state)}))


def with_any_value(document, draw):
    """The JSON document with one thing in it, at any depth, replaced."""
    if not isinstance(document, dict | list) or not document or draw(st.integers(0, 9)) == 9:
        return draw(values)
    key = draw(st.sampled_from(list(document) if isinstance(document, dict) else range(len(document))))
    changed = document.copy()
    changed[key] = with_any_value(document[key], draw)
    return changed


@settings(max_examples=300)
@given(st.data())
def test_any_damage_to_the_presets_file(data):
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "presets.json")).write_text(json.dumps(with_any_value(json.loads(PRESETS), data.draw)))
        (library := Library(file)).load()
        chain = Rig(library=library)
        chain.publish("light/desk/set", {"preset_step": 1})
        chain.events.clear()
        chain.publish("chain/desk/preset/set", {"save": "New"})
        assert chain.errors == []


@settings(max_examples=500)
@given(st.sampled_from(["state-v2.json", "state-v2-overlays.json"]), st.data())
def test_any_damage_to_a_version_2_state_file(name, data):
    record = json.loads((FIXTURES / name).read_text())["chains"]["desk"]
    key = data.draw(
        st.sampled_from(sorted(record.keys() & {"overlays", "effect", "was_effect", "was_lit", "exact_brightness"}))
    )
    with contextlib.suppress(state_format.FormatError):
        records = state_format.parse(
            state_format.dump({"desk": record | {key: with_any_value(record[key], data.draw)}})
        )
        chain = Rig(state=state_format.state_from(records["desk"], chain_config(keep_picture=True).spec))
        chain.send("desk", brightness=99)
        assert json.dumps([chain.snapshot(), payloads.overlays(chain.chain)], allow_nan=False)


@pytest.mark.parametrize(("key", "value"), [("in_sleep", float("inf")), ("brightness", 1.5), ("priority", 0.5)])
def test_a_stored_overlay_with_a_value_of_the_wrong_kind_is_damage(key, value):
    record = json.loads((FIXTURES / "state-v2-overlays.json").read_text())["chains"]["desk"]
    record["overlays"][0][key] = value
    with pytest.raises(state_format.FormatError, match="wrong overlay"):
        state_format.parse(state_format.dump({"desk": record}))


def assert_usable_or_refused(raw):
    try:
        config = parse_config(raw, Path("/nowhere/led.yaml"), 4096)
    except ConfigError as error:
        faults = str(error).encode().splitlines()
    else:
        faults = []
        for chain in config.chains:
            assert len(Chain(LedState(chain.spec)).render(0).frame.level) == chain.spec.count
    assert all(fault.startswith(b"/nowhere/led.yaml") for fault in faults)


@settings(max_examples=300)
@given(objects(["id", "name", "state_dir"], 1), objects(broker.KEYS, 2), objects(chains.KEYS, 2))
def test_any_values_in_a_config(top, mqtt, chain):
    desk = {"name": "Desk", "chip": "sk6812", "count": 6}
    assert_usable_or_refused(json.dumps(top | {"mqtt": mqtt, "chains": [desk | chain]}).encode())


EXAMPLE = (ROOT / "config/full.yaml").read_bytes()
slips = st.sampled_from([b"&a ", b"*a", b"<<: ", b"? ", b"!!x ", b'"\\U99999999"', b"%", b"---\n", b"|", b"\n", b"- "])


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, len(EXAMPLE)), st.integers(0, 9), slips | st.binary(max_size=3)), max_size=3))
def test_any_damage_to_a_config(edits):
    raw = EXAMPLE
    for place, length, slip in edits:
        raw = raw[:place] + slip + raw[place + length :]
    assert_usable_or_refused(raw)


STATE = json.loads((FIXTURES / "state-v1.json").read_text())["chains"]["desk"]


@given(
    st.sampled_from(list(STATE)),
    st.sampled_from(list(STATE["effect"])),
    values | st.lists(values, min_size=6, max_size=6),
)
def test_any_damage_to_a_state_file(key, inner_key, value):
    record = STATE | {key: STATE[key] | {inner_key: value} if key.endswith("effect") else value}
    with contextlib.suppress(state_format.FormatError):
        records = state_format.parse(state_format.dump({"desk": record}))
        state = state_format.state_from(records["desk"], chain_config().spec)
        assert len(Chain(state).render(0).frame.level) == 6
