"""init, doctor, identify, forget and the ACL."""

import os
import pty
import subprocess

from ledchain.config import load_config
from tests.support.new_pi import new_pi
from tests.support.process import LEDCHAIN, ROOT, ledchain
from tests.support.waiting import until


def on_a_terminal(arguments, answers, **options):
    """Run a command, and give each answer once its question has been asked."""
    ours, theirs = pty.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    with subprocess.Popen([LEDCHAIN, *map(str, arguments)], start_new_session=True, **streams, **options):
        os.close(theirs)
        screen, answers, read_to = "", list(answers), 0
        while True:
            try:
                screen += os.read(ours, 4096).decode()
            except OSError:
                return screen
            if answers and answers[0][0] in screen[read_to:] and screen.endswith(": "):
                os.write(ours, answers.pop(0)[1].encode() + b"\n")
                read_to = len(screen)


def test_init_asks_tries_the_broker_and_writes_a_private_config(tmp_path, broker):
    password = '0123 #"ü\\'
    broker.restart(broker.logins(pi=password))
    login = [("MQTT broker", ""), ("username", "pi")]
    answers = [
        *[("Chip", "ws2812"), ("did you mean 'ws2812b'", "WS2812B"), ("Number", "30"), ("Name", "Desk: {x}")],
        *[*login, ("password", "wrong"), ("refused the login", "y"), *login, ("password", password)],
        ("seen bare", "n"),
    ]
    screen = on_a_terminal(["init", "--port", broker.port, "-c", tmp_path / "led.yaml"], answers)
    assert "accepts the login pi" in screen
    assert "0123" not in screen
    config = load_config(tmp_path / "led.yaml")
    assert (config.mqtt.password, config.chains[0].spec.name, config.chains[0].spec.count) == (
        password,
        "Desk: {x}",
        30,
    )
    assert config.chains[0].spec.dimming == "spread"
    assert (tmp_path / "led.yaml").stat().st_mode & 0o777 == 0o600


def test_enter_leaves_the_chains_to_home_assistant(tmp_path, broker):
    boot, file = new_pi(tmp_path), tmp_path / "led.yaml"
    answers = [("Chip", ""), ("MQTT broker", ""), ("username", ""), ("Turn SPI on", "")]
    screen = on_a_terminal(["init", "--port", broker.port, "-c", file, "--root", tmp_path], answers)
    assert "needs no login" in screen
    assert f"ledchain run -c {file}" in screen
    assert "dtparam=spi=on" in (boot / "config.txt").read_text().splitlines()
    assert load_config(file).remote_setup
    assert ledchain("check", "-c", file).returncode == 0


def test_init_takes_flags_and_never_overwrites_unasked(tmp_path, broker):
    file = tmp_path / "led.yaml"
    flags = ["init", "-c", file, "--port", broker.port, "--chip", "sk9822", "--device", "simulated"]
    assert "give --count" in ledchain(*flags).stderr
    assert ledchain(*flags, "--count", 9).returncode == 0
    assert "--force" in ledchain(*flags, "--count", 10).stderr
    assert ledchain(*flags, "--count", 10, "--id", "a b", "--force").returncode == 2
    assert load_config(file).chains[0].spec.count == 9
    assert ledchain("doctor", "-c", file).returncode == 0
    broker.restart(broker.logins(pi="x"))
    result = ledchain("doctor", "-c", file)
    assert (result.returncode, "refused the login\n       check `username`" in result.stdout) == (1, True)


def test_identify_shows_the_order_and_the_count_and_leaves_the_chain_dark(bridges):
    arguments = ["identify", "--chip", "ws2812b", "--device", bridges.spi.path]
    answers = [("first", "green"), ("second", "red"), ("red marks", "1"), ("green marks", "4"), ("LEDs after", "4")]
    screen = on_a_terminal(arguments, answers, env=bridges.environment)
    assert "count: 144\r\n    color_order: grb" in screen
    assert not bridges.spi.decoded("ws2812b", 144).pwm.any()
    pattern = bridges.spi.path.read_bytes()
    bridges.spi.path.write_bytes(pattern[: len(pattern) // 2])
    pwm = bridges.spi.decoded("ws2812b", 144).pwm
    seen = "".join("." if led.all() else "rgb"[led.argmax()] for led in pwm)
    assert seen == "grb......g" + ".........g" * 8 + ".........r" + ".........g" * 4 + "...."


def test_identify_reaches_a_strip_behind_another_on_its_wire(bridges, tmp_path):
    (file := tmp_path / "spliced.yaml").write_text(
        f"chains: [{{name: Desk, device: {bridges.spi.path}, outputs: "
        "[{chip: sk6812-rgbw, count: 3}, {chip: ws2812b, count: 9}]}]"
    )
    answers = [("Which output", "2"), ("first", "green"), ("second", "red"), ("red marks", "0"), ("green marks", "0")]
    screen = on_a_terminal(["identify", "-c", file, "--max", 12], [*answers, ("in all", "9")], env=bridges.environment)
    assert "output 2 of the chain's config:\r\n    count: 9\r\n    color_order: grb" in screen
    pattern = bridges.spi.path.read_bytes()
    bridges.spi.path.write_bytes(pattern[: len(pattern) // 2])
    pwm = bridges.spi.decoded("ws2812b", 16).pwm  # three LEDs of four bytes are as long as four of three
    seen = "".join("." if led.all() else "rgb"[led.argmax()] if led.any() else "_" for led in pwm)
    assert seen == "____grb......g.."


def test_identify_does_not_fight_a_running_bridge(bridges):
    bridge = bridges.start()
    bridges.spi.expect(*["a0000000"] * 3)
    result = ledchain("identify", "-c", bridge.config, "--seconds", 0)
    assert (result.returncode, "systemctl stop ledchain" in result.stderr) == (3, True)


def test_forget_clears_a_retired_bridge_but_not_a_running_one(bridges, broker, probe):
    bridge = bridges.start({"led_lights": True}, mqtt={"discovery": True})
    bridges.start({"device": "simulated"}, id="other")
    assert "is running" in ledchain("forget", "test", "--port", broker.port).stderr
    bridge.stop()
    assert ledchain("forget", "test", "--port", broker.port).returncode == 0
    late = broker.probe(prefix="ledchain/other/")
    late.ping()
    assert [topic for topic in late.latest if topic.startswith(("ledchain/", "homeassistant/"))] == []
    assert late.latest["status"] == "online"


def test_the_example_acl_is_enough_and_keeps_a_button_to_its_light(bridges, broker):
    users = dict.fromkeys(("ledchain", "homeassistant", "button"), "secret")
    broker.restart(broker.logins(**users) + f"acl_file {ROOT}/config/mosquitto.acl")
    hass, button = (broker.probe(prefix="ledchain/study/", login=(user, "secret")) for user in list(users)[1:])
    login = {"username": "ledchain", "password": "secret"}
    bridge = bridges.start({"led_lights": "0"}, id="study", mqtt=login | {"discovery": True})
    [discovery] = until(lambda: [topic for topic in hass.latest if topic.startswith("homeassistant/")])
    button.send("chain/desk/sleep/set", "ON")
    button.send("light/desk/set", "ON")
    hass.expect("light/desk/0/state", state="ON")
    assert hass.heard("chain/desk/sleep/set") == []
    assert ledchain("sleep", "-c", bridge.config).stdout == "desk: asleep\n"
    hass.send("batch/set", "?")
    hass.expect("error", topic="ledchain/study/batch/set")
    bridges.reload(bridge, id="study", mqtt=login)
    hass.expect(discovery, "")
    hass.expect("light/desk/0/state", "")
    bridge.kill()
    hass.expect("status", "offline")
