"""Brokers as people set them up: ACLs, no retained messages, a keepalive of their own, WebSockets."""

import signal
import ssl
import subprocess

import pytest
from paho.mqtt import publish
from paho.mqtt.client import MQTTv5
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties

from ledchain.mqtt.settings import TlsSettings
from tests.support.broker import free_port
from tests.support.process import ledchain
from tests.support.scripted_broker import ScriptedBroker
from tests.support.waiting import until

OPEN = "allow_anonymous true\n"
PROTOCOLS = pytest.mark.parametrize("protocol", ["5", "3.1.1"])


def with_acl(broker, rules):
    (acl := broker.folder / "acl").write_text(rules)
    broker.restart(f"{OPEN}acl_file {acl}")
    return acl


def doctor(config):
    return ledchain("doctor", "-c", config).stdout


@pytest.mark.parametrize(
    ("protocol", "rule"), [("5", "readwrite other/#"), ("3.1.1", "read ledchain/#"), ("5", "write ledchain/#")]
)
def test_an_acl_that_shuts_the_bridge_out_is_named_until_it_is_fixed(bridges, broker, protocol, rule):
    acl = with_acl(broker, f"topic {rule}\n")
    bridge = bridges.launch(mqtt={"protocol": protocol})
    advice = "check its ACL, which needs `topic readwrite ledchain/test/#`"
    assert advice in doctor(bridge.config)
    bridge.expect_log(advice)
    assert "Connected" not in bridge.log
    acl.write_text("topic readwrite ledchain/test/#\n")
    broker.process.send_signal(signal.SIGHUP)
    bridge.expect_log("Connected to")
    broker.probe().expect("light/desk/state", state="OFF")
    assert bridge.log.count("WARNING") == 1


def test_an_acl_that_forbids_only_discovery_is_named(bridges, broker):
    with_acl(broker, "topic readwrite ledchain/test/#\n")
    assert "`topic write homeassistant/device/+/config`" in bridges.start(mqtt={"discovery": True}).log


def test_doctor_leaves_a_running_bridge_alone_and_nothing_behind(bridges, broker):
    with_acl(broker, "topic readwrite ledchain/test/#\n")
    bridge, probe = bridges.start(), broker.probe()
    probe.ping()
    probe.messages.clear()
    assert "passes on and keeps the bridge's messages" in doctor(bridge.config)
    probe.ping()
    assert {topic.split("/")[0] for topic, _ in probe.messages} == {"doctor", "ping", "reply"}
    late = broker.probe()
    late.ping()
    assert not [topic for topic in late.latest if topic.startswith("doctor")]
    assert "WARNING" not in bridge.log


@PROTOCOLS
def test_a_broker_that_forbids_retained_messages_is_named(bridges, broker, protocol):
    broker.restart(OPEN + "retain_available false")
    bridge = bridges.launch(mqtt={"protocol": protocol})
    assert "keeps no retained messages" in doctor(bridge.config)
    bridge.expect_log("keeps no retained messages")
    assert "Connected" not in bridge.log


def test_a_broker_that_silently_keeps_nothing_is_named(bridges):
    bridge = bridges.launch(mqtt=ScriptedBroker(keeps=False).settings)
    assert "keeps no retained messages" in doctor(bridges.write_config(mqtt=ScriptedBroker(keeps=False).settings))
    bridge.expect_log("keeps no retained messages")
    assert "Connected" not in bridge.log


def test_what_a_broker_replays_late_is_cleared_too(bridges):
    first = ScriptedBroker()
    bridges.start({"name": "Shelf"}, mqtt=first.settings | {"discovery": True}).stop()
    topic_count = len([topic for topic in first.retained if "shelf" in topic])
    assert topic_count >= 5
    second = ScriptedBroker(first.retained)
    bridges.start(mqtt=second.settings | {"discovery": True})
    until(lambda: not any("shelf" in topic for topic in second.retained), lambda: list(second.retained))
    assert len([topic for topic in second.retained if "desk" in topic]) == topic_count


@PROTOCOLS
def test_a_command_with_mqtt_5_properties_is_carried_out(bridges, broker, protocol):
    bridges.start(mqtt={"protocol": protocol})
    properties = Properties(PacketTypes.PUBLISH)
    properties.ContentType, properties.UserProperty = "application/json", ("sender", "a button")
    message = {"topic": "ledchain/test/light/desk/set", "payload": '{"brightness": 77}', "properties": properties}
    publish.multiple([message], hostname="127.0.0.1", port=broker.port, protocol=MQTTv5)
    broker.probe().expect("light/desk/state", state="ON", brightness=77)


def test_the_brokers_shorter_keepalive_is_followed(bridges, broker):
    broker.restart(OPEN + "max_keepalive 10\nlog_type all")
    bridge = bridges.start(mqtt={"keepalive": 120})
    until(lambda: "PINGREQ" in broker.log.read_text() or "lost" in bridge.log)
    assert "lost" not in bridge.log


@pytest.fixture
def recipe(tmp_path):
    """Certificates as `man mosquitto-tls` makes them, with no key usage. Returns a listener's settings."""
    (tmp_path / "names").write_text("subjectAltName=IP:127.0.0.1\n")
    key = "-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes"
    for command in [
        *(
            f"req -new -x509 -extensions v3_ca {key} -subj /CN={ca} -keyout {ca}.key -out {ca}.crt"
            for ca in ("ca", "x")
        ),
        f"req -new {key} -subj /CN=broker -keyout server.key -out server.csr",
        "x509 -req -in server.csr -CA ca.crt -CAkey ca.key -CAcreateserial -extfile names -out server.crt",
    ]:
        subprocess.run(["openssl", *command.split()], cwd=tmp_path, check=True, capture_output=True)
    return f"cafile {tmp_path}/ca.crt\ncertfile {tmp_path}/server.crt\nkeyfile {tmp_path}/server.key\n"


def test_a_ca_by_mosquittos_recipe_works_with_strict_defaults_and_is_still_verified(
    broker, recipe, tmp_path, monkeypatch
):
    def as_from_python_3_13(create=ssl.create_default_context, **options):
        context = create(**options)
        context.verify_flags |= ssl.VERIFY_X509_STRICT
        return context

    def shake_hands(context, name="127.0.0.1"):
        with context.wrap_socket(ssl.create_connection(("127.0.0.1", broker.port)), server_hostname=name) as secured:
            return secured.getpeercert()

    monkeypatch.setattr(ssl, "create_default_context", as_from_python_3_13)
    broker.restart(OPEN + recipe)
    with pytest.raises(ssl.SSLCertVerificationError, match="key usage"):
        shake_hands(ssl.create_default_context(cafile=tmp_path / "ca.crt"))
    ours = TlsSettings(ca_file=tmp_path / "ca.crt").context()
    assert shake_hands(ours)
    with pytest.raises(ssl.SSLCertVerificationError, match="mismatch"):
        shake_hands(ours, "elsewhere")
    with pytest.raises(ssl.SSLCertVerificationError):
        shake_hands(TlsSettings(ca_file=tmp_path / "x.crt").context())


@pytest.mark.parametrize("scheme", ["ws", "wss"])
def test_the_bridge_and_the_commands_work_over_websockets(bridges, broker, recipe, scheme):
    port, secure = free_port(), scheme == "wss"
    broker.restart(f"{OPEN}listener {port} 127.0.0.1\nprotocol websockets\nsocket_domain ipv4\n{recipe * secure}")
    url = f"{scheme}://127.0.0.1:{port}/mqtt"
    mqtt = {"host": url, "port": port, "discovery": True, "tls": secure and {"ca_file": "ca.crt"}}
    bridge = bridges.start({"count": 1999, "led_lights": True}, mqtt=mqtt)  # a message that outgrows the socket
    assert ledchain("set", "desk/7", "on", "--host", url, *["-c", bridge.config] * secure).returncode == 0
    broker.probe(topics="ledchain/test/light/desk/7/state").expect("light/desk/7/state", state="ON")
    assert (bridge.stop(), "WARNING" in bridge.log) == (0, False)


def test_a_port_without_websockets_is_explained(bridges):
    bridges.launch(mqtt={"host": "ws://127.0.0.1"}).expect_log("opened no WebSocket")


def test_a_password_in_a_host_flag_is_refused_unseen(broker):
    result = ledchain("status", "--host", f"mqtt://me:hunter2@127.0.0.1:{broker.port}")
    assert "must not hold a login" in result.stderr
    assert "hunter2" not in result.stdout + result.stderr
