import contextlib
import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledchain.config import ConfigError, chains, outputs, parse_config
from ledchain.errors import CommandError, KeysError
from ledchain.setup.identify import trial_chain
from ledchain.setup.report import report
from ledchain.setup.requests import request_in
from ledchain.setup.roster import Roster
from ledchain.storage import made_chains
from ledchain.storage.stored_file import FormatError

BUSES = ["/dev/spidev0.0", "/dev/spidev0.1", "/dev/spidev1.0"]
SHELF = {"name": "Shelf", "chip": "ws2812b", "count": 3, "device": "simulated"}


def roster(*configured, made=None, buses=BUSES):
    text = json.dumps({"remote_setup": True, "chains": [SHELF | {"name": "Desk"} | keys for keys in configured]})
    return Roster.of(parse_config(text.encode(), Path("/etc/led.yaml"), 4096), made or {}, buses)


def faults(before, **keys):
    with pytest.raises(KeysError) as refusal:
        before.with_chain(SHELF | keys)
    return dict(refusal.value.faults)


def test_only_remote_setup_lets_a_config_have_no_chain():
    assert parse_config(b"remote_setup: yes", Path("a.yaml")).chains == ()
    with pytest.raises(ConfigError, match="or add `remote_setup: true`"):
        parse_config(b"remote_setup: no", Path("a.yaml"))


def test_a_made_chain_is_read_as_the_config_would_read_it_but_keeps_its_picture():
    keys = {"name": "null", "transition": "500ms", "led_lights": [0, "2"], "power_on": False, "gamma": 2.5}
    made, _ = roster().with_chain(SHELF | keys | {"supply": {"gpio": 17, "linger": None}, "fps": None})
    assert made.config.chains == roster(keys | {"supply": {"gpio": 17}, "keep_picture": True}).config.chains


def test_the_file_of_version_1_opens():
    made = made_chains.parse((Path(__file__).parents[1] / "fixtures/chains-v1.json").read_bytes())
    shelf, cove = roster(made=made).config.chains
    assert (shelf.spec.id, shelf.spec.max_current_ma, shelf.spec.keep_picture) == ("shelf", 2000, True)
    assert (cove.spec.count, cove.spec.keep_picture, cove.supplies[0].gpio) == (95, False, 17)


@pytest.mark.parametrize(
    "raw", [b"[]", b'{"version": 1, "chains": {"a": 1}}', b'{"version": 1, "chains": {"a": {"b": NaN}}}']
)
def test_a_damaged_file_is_named(raw):
    with pytest.raises(FormatError):
        made_chains.parse(raw)


@pytest.mark.parametrize(
    "path", ["/etc/passwd", "../dev/spidev0.0", "~/spi", "/dev/spidev7.0", "/dev/spidev0.0/../sda"]
)
def test_no_path_is_taken_but_that_of_a_bus(path):
    assert faults(roster(), device=path).keys() == {"device"}
    assert faults(roster(), count=None, outputs=[{"count": 1}, {"count": 1, "device": path}]).keys() == {
        "outputs[1].device"
    }
    assert faults(roster(), supply={"gpio": 17, "chip": path}).keys() == {"supply.chip"}
    assert faults(roster(), device=None, **{"<<": {"device": path}}).keys() == {"device"}
    with pytest.raises(KeysError, match="not an SPI bus"):
        trial_chain({"chip": "apa102", "device": path}, roster())


def test_the_default_bus_must_exist_too():
    assert "turn SPI on" in faults(roster(buses=[]), device=None)["device"]


@pytest.mark.parametrize("key", ["effects_dir", "mqtt", "state_dir", "password"])
def test_no_key_of_the_bridge_is_taken(key):
    assert "unknown key" in faults(roster(), **{key: "x"})[key]


def test_a_login_in_an_address_is_never_quoted():
    assert "hunter2" not in str(faults(roster(), device="ddp://me:hunter2@wled.local"))


def test_a_clash_says_where_the_other_chain_is():
    before, _ = roster({"device": BUSES[0], "supply": {"gpio": 20}}).with_chain(SHELF | {"name": "A", "ddp": True})
    assert "on line 1 of the config" in faults(before, device=BUSES[1])["device"]
    assert "in the set-up of 'A'" in faults(before, ddp=True)["ddp"]
    assert "already used" in faults(before, name="a")["name"]
    assert "another chain's supply.gpio: GPIO20" in faults(before, device=BUSES[2])[""]


def test_made_chains_count_toward_every_limit():
    long = {"chip": "apa102", "count": 10_000}
    assert "50000 LEDs" in faults(roster(made={f"c{n}": SHELF | long for n in range(5)}))["count"]
    assert "2000 lights" in faults(roster(long | {"led_lights": "0-1997"}), led_lights="0")["led_lights"]
    assert "spidev.bufsiz" in faults(roster(), device=BUSES[0], count=500)["count"]
    with pytest.raises(CommandError, match="at most 32 made chains"):
        roster(made={f"c{n}": SHELF for n in range(32)}).with_chain(SHELF)
    with pytest.raises(CommandError, match="512 KiB"):
        roster().with_chain(SHELF | {"unused": " " * 600_000 + "1"})


def test_a_chain_that_was_set_aside_cannot_come_back_at_the_cost_of_one_that_runs():
    board = {"device": "ddp://wled.local", "count": 3}
    before = roster(
        made={"old": SHELF | {"count": None, "outputs": [{"device": BUSES[0], "count": 3}, board]}}, buses=[]
    )
    assert "set aside" in faults(before, name="Old")["name"]
    after, _ = before.with_chain(SHELF | board)
    assert roster(made=after.made).set_aside.keys() == {"old"}


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ("ON", "one of"),
        ({"chain": SHELF, "delete": "a"}, "one of"),
        ({"chain": "Shelf"}, "must be an object"),
        ({"chain": SHELF, "dryrun": True}, "did you mean 'dry_run'"),
        ({"delete": ["a"]}, "one line"),
        ({"chain": SHELF | {"<<": json.loads('{"<<": ' * 12 + '"anything"' + "}" * 12)}}, "nested more deeply"),
        ({"identify": {"supply": dict.fromkeys(map(str, range(9000)), 1)}}, "more than 8000 keys"),
        ({"identify": True}, "must be an object"),
        ({"identify": {}, "seconds": 1e9}, "3600"),
    ],
)
def test_a_bad_request_is_named(message, cause):
    with pytest.raises(CommandError, match=cause):
        request_in(message)


words = st.sampled_from(
    [*BUSES, "simulated", "ddp://wled.local", "apa102", "ws2805", "0-1", "a", "", "\ud800", "\0/", 1e999]
)
leaves = st.none() | st.booleans() | st.integers(-1, 20) | words
names = st.sampled_from([*outputs.KEYS, "gpio", "name", "leds", "port", "<<"])
anything = st.recursive(leaves, lambda inner: st.lists(inner, max_size=2) | st.dictionaries(names, inner, max_size=2))
changes = st.dictionaries(st.sampled_from(chains.KEYS), leaves | anything, max_size=2)


@given(st.lists(st.tuples(st.sampled_from("abc"), changes | st.none()), max_size=6))
def test_whatever_is_taken_runs_again_after_a_restart(script):
    now = roster({"device": BUSES[0]})
    for name, keys in script:
        with contextlib.suppress(CommandError):
            now = now.without_chain(name) if keys is None else now.with_chain(SHELF | {"id": name} | keys)[0]
        with contextlib.suppress(CommandError):
            assert trial_chain({"chip": "apa102", "device": "simulated"} | (keys or {}), now).spec.count >= 3
    restarted = roster({"device": BUSES[0]}, made=made_chains.parse(made_chains.dump(now.made)))
    assert (restarted.config.chains, restarted.set_aside) == (now.config.chains, {})
    assert json.loads(json.dumps(report(now, []), allow_nan=False))["set_aside"] == {}


@pytest.mark.parametrize("zone", ["\0", "\ud800", "a\nb", "\x1b[2J", "a..b", "x" * 64])
def test_an_ipv6_address_has_only_an_interface_after_it(zone):
    assert faults(roster(), ddp={"host": f"::1%{zone}"}).keys() == {"ddp.host"}
    assert faults(roster(), device=f"ddp://[::1%{zone}]").keys() == {"device"}
    assert roster().with_chain(SHELF | {"ddp": {"host": "fe80::1%eth0.5"}})[0].config.chains[0].ddp
