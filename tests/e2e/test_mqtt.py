"""The bridge's topics and connection, on a real Mosquitto."""

import base64

import pytest
import trustme

from ledchain import __version__
from tests.support.waiting import until

LIGHTS = {"led_lights": "0, 2", "segments": [{"name": "Left", "leds": "1-0"}]}
RETAINED = {"status", "info", "chain/desk/state", "chain/desk/leds"} | {
    f"light/desk{part}/state" for part in ("", "/left", "/0", "/2")
}
RETAINED |= {"chain/desk/overlays", "chain/desk/presets", "light/desk/snapshot", "light/desk/left/snapshot"}


def test_info_describes_the_chains(bridges, probe):
    bridges.start(LIGHTS, name="Study")
    [chain] = probe.expect("info", protocol=1, version=__version__, name="Study")["chains"]
    assert (chain["id"], chain["chip"], chain["count"]) == ("desk", "ab-pl1515", 3)
    assert chain["lights"][1] == {"address": "desk/left", "name": "Left", "kind": "segment", "leds": [[1, 0]]}


def test_every_light_whose_state_changed_publishes_it_once(bridges, probe):
    bridges.start(LIGHTS)
    probe.ping()
    probe.messages.clear()
    for _ in range(2):
        probe.send("light/desk/0/set", {"brightness": 9})
        probe.ping()
    states = [topic for topic, _ in probe.messages if topic.startswith("light") and topic.endswith("state")]
    assert states == ["light/desk/state", "light/desk/left/state", "light/desk/0/state"]


def test_a_published_snapshot_comes_back_after_a_restart(bridges, probe):
    bridge = bridges.start(LIGHTS)
    probe.send("light/desk/2/set", {"color": "red"})
    probe.ping()
    snapshot = probe.latest["light/desk/snapshot"]
    probe.send("light/desk/set", {"color": "blue"})
    probe.ping()
    bridge.stop()
    bridges.start(LIGHTS)
    probe.send("light/desk/set", {"snapshot": snapshot})
    bridges.spi.expect("a0000000", "a0000000", "ff0000ff")


def test_a_retained_on_switches_nothing_on(bridges, probe):
    probe.send("light/desk/set", "ON", retain=True)
    bridges.start()
    probe.ping()
    assert probe.latest["light/desk/state"]["state"] == "OFF"
    probe.send("light/desk/set", "ON", retain=True)
    probe.expect("light/desk/state", state="ON")


@pytest.mark.parametrize("protocol", ["5", "3.1.1"])
def test_a_broker_that_restarts_empty_gets_every_retained_topic_again(bridges, broker, protocol):
    bridge = bridges.start(LIGHTS, mqtt={"protocol": protocol})
    broker.restart()
    broker.probe().expect("status", "online")
    late = broker.probe()
    until(lambda: set(late.latest) == RETAINED, lambda: late.latest)
    assert "Traceback" not in bridge.log


def test_lights_that_left_the_config_are_cleared(bridges, broker, probe):
    bridges.start(LIGHTS).stop()
    bridges.start({"name": "Shelf"})
    for topic in RETAINED - {"status", "info"}:
        probe.expect(topic, "")
    broker.probe().expect("light/shelf/state", state="OFF")


def test_bad_payloads_are_named_on_error_and_the_next_command_works(bridges, probe):
    bridges.start()
    for payload in [b"\xff", "[" * 100_000, '{"brightness": NaN}']:
        probe.send("light/desk/set", payload)
    probe.send("light/a/b/c/set", "ON")
    probe.send("light/desk/1/set", "ON")
    bridges.spi.expect("a0000000", "ffffffff", "a0000000")
    probe.ping()
    assert len(probe.heard("error")) == 4


def test_a_refused_login_says_so_and_never_shows_the_password(bridges, broker):
    broker.restart(broker.logins(pi="0123"))
    refused = bridges.launch(mqtt={"username": "pi", "password": "hunter2"})
    refused.expect_log("refused the login")
    assert refused.stop() == 0
    assert "hunter2" not in refused.log
    bridges.start(mqtt={"username": "pi", "password": "0123"})
    broker.probe(login=("pi", "0123")).expect("status", "online")


@pytest.fixture
def certificates(tmp_path, broker):
    """Restarts the broker so that it wants TLS with a client certificate."""
    authority = trustme.CA()
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    trustme.CA().cert_pem.write_to_path(tmp_path / "other.pem")
    for name, subject in [("server", "127.0.0.1"), ("client", "bridge")]:
        authority.issue_cert(subject).private_key_and_cert_chain_pem.write_to_path(tmp_path / f"{name}.pem")
    broker.restart(
        f"allow_anonymous true\nrequire_certificate true\ncafile {tmp_path}/ca.pem\n"
        f"certfile {tmp_path}/server.pem\nkeyfile {tmp_path}/server.pem"
    )


@pytest.mark.usefixtures("certificates")
@pytest.mark.parametrize(
    ("mqtt", "said"),
    [
        ({"tls": {"ca_file": "ca.pem", "cert_file": "client.pem"}}, "Connected to"),
        ({"tls": {"ca_file": "other.pem"}}, "certificate that is not trusted"),
        ({"tls": True}, "certificate that is not trusted"),
        ({"tls": {"ca_file": "ca.pem"}, "host": "localhost"}, "Hostname mismatch"),
        ({"tls": {"ca_file": "ca.pem"}}, "client certificate"),
        ({"tls": False}, "whether `tls` suits it"),
    ],
)
def test_tls_is_verified_and_a_refusal_is_explained(bridges, mqtt, said):
    bridge = bridges.launch(mqtt=mqtt)
    bridge.expect_log(said)
    assert bridge.stop() == 0
    assert "Traceback" not in bridge.log


def test_the_leds_topic_shows_the_chain_and_skips_steps_but_never_the_last(bridges, probe):
    bridges.start()
    probe.send("light/desk/1/set", {"color": "black", "effect": "breathe"})
    for brightness in range(29, 129):
        probe.send("light/desk/0/set", {"color": "orange", "brightness": brightness})
        probe.ping()
    probe.expect(
        "chain/desk/leds", leds=base64.b64encode(bytes([255, 165, 0, 128, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0, 255])).decode()
    )
    assert len(probe.heard("chain/desk/leds")) < len(probe.heard("light/desk/state"))
