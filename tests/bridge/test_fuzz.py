"""Whatever comes in gives a result or an error of our own, never a traceback."""

import contextlib
import json
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st

from ledchain import state_format
from ledchain.config import ConfigError, broker, chains, parse_config
from ledchain.light.chain import Chain
from ledchain.light.state import LedState
from tests.support.process import ROOT
from tests.support.rig import HALVES, Rig, chain_config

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
]
COMMAND_KEYS = ["state", "brightness", "color", "color_temp", "transition", "flash", "effect", "speed", "light"]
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


STATE = json.loads((Path(__file__).with_name("fixtures") / "state-v1.json").read_text())["chains"]["desk"]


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
