"""The `mqtt` section as people type it."""

from pathlib import Path

import pytest

from ledchain.config import ConfigError, parse_config


def mqtt(*lines):
    text = "mqtt:\n" + "".join(f"  {line}\n" for line in lines) + "chains: [{name: Desk, chip: apa102, count: 3}]\n"
    return parse_config(text.encode(), Path("led.yaml")).mqtt


@pytest.mark.parametrize(
    ("host", "expected"),
    [
        ("broker", ("broker", 1883, False, None)),
        ("broker:1884", ("broker", 1884, False, None)),
        ("mqtt://broker:1884", ("broker", 1884, False, None)),
        ("MQTT://broker/", ("broker", 1883, False, None)),
        ("tcp://10.0.0.2", ("10.0.0.2", 1883, False, None)),
        ("mqtts://broker", ("broker", 8883, True, None)),
        ("ws://broker:9001", ("broker", 9001, False, "/mqtt")),
        ("ws://broker/", ("broker", 80, False, "/")),
        ("wss://broker/a/b?c=d", ("broker", 443, True, "/a/b?c=d")),
        ("fd00::1:1884", ("fd00::1:1884", 1883, False, None)),
        ("'[fd00::1]:1884'", ("fd00::1", 1884, False, None)),
        ("mqtt://[::1]", ("::1", 1883, False, None)),
    ],
)
def test_a_host_may_have_a_scheme_a_port_and_a_path(host, expected):
    settings = mqtt(f"host: {host}")
    assert (settings.host, settings.port, bool(settings.tls), settings.websocket_path) == expected


@pytest.mark.parametrize(("typed", "seconds"), [("30", 30), ("30s", 30), ("2min", 120)])
def test_keepalive_may_have_a_unit(typed, seconds):
    assert mqtt(f"keepalive: {typed}").keepalive_s == seconds


def test_port_fills_in_what_a_url_leaves_open():
    assert mqtt("host: wss://broker", "port: 8084").port == 8084
    assert mqtt("host: broker:1884", "port: 1884").port == 1884


@pytest.mark.parametrize("lines", [["username: ''"], ["username: ''", "password: ''"], ["password: ''"]])
def test_an_empty_login_is_none(lines):
    assert (mqtt(*lines).username, mqtt(*lines).password) == (None, None)


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (["host: http://broker"], "must start with mqtt://"),
        (["host: mqtt://"], "must be a host name"),
        (["host: broker:0"], "port from 1 to 65535"),
        (["host: mqtt://me:hunter2"], "port from 1 to 65535"),
        (["host: mqtt://broker/lights"], "a path only after ws://"),
        (["host: wss://me:hunter2/@broker"], "must not hold a login"),
        (["host: broker:1884", "port: 1883"], "differs from the port in `host`"),
        (["host: mqtts://broker", "tls: false"], "contradicts `host`"),
        (["host: ws://broker", "tls: true"], "contradicts `host`"),
        (["username: ''", "password: hunter2"], "username: is missing"),
        (["username: me", "password: !secret hunter2"], "`password_file`"),
        (["username: !secret hunter2"], "write the value itself"),
        (["username: me", "password: !hunter2"], "put it in quotes"),
    ],
)
def test_a_refusal_names_the_fix_and_never_the_password(lines, said):
    with pytest.raises(ConfigError) as refusal:
        mqtt(*lines)
    assert said in str(refusal.value)
    assert "hunter2" not in str(refusal.value)
