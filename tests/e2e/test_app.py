"""The app's entry point, with a folder for its container, a played Supervisor and a real Mosquitto."""

import json
import os
import sys

import pytest

from tests.support.broker import Mosquitto
from tests.support.process import Device
from tests.support.supervisor import TOKEN, AppProcess, Supervisor, make_chain
from tests.support.waiting import until

PREFIX = "ledchain/app/"
PASSWORD = 'sésame "#1" \\ 🔑'
LIT = ["ffffffff"] * 3


@pytest.fixture
def supervisor(broker):
    with Supervisor() as played:
        played.offer(broker)
        yield played


@pytest.fixture
def probe(broker):
    return broker.probe(prefix=PREFIX)


@pytest.fixture
def root(tmp_path):
    for folder in ("data", "config", "dev", "proc"):
        (tmp_path / "root" / folder).mkdir(parents=True)
    return tmp_path / "root"


@pytest.fixture
def spi(root):
    (root / "dev/spidev0.0").touch()
    return Device(root / "dev/spidev0.0")


@pytest.fixture
def launch(root, supervisor, shim):
    started = []

    def launch(raw=None, **options):
        (root / "data/options.json").write_text(raw or json.dumps(options))
        command = [sys.executable, "-m", "ledchain.supervised", "--supervisor", supervisor.url]
        command += ["--root", root, "--ask-every", "0.05"]
        started.append(AppProcess(command, root / f"{len(started)}.log", {**os.environ, "LD_PRELOAD": str(shim)}))
        return started[-1]

    yield launch
    for app in started:
        app.kill()
        print(app.log)


@pytest.fixture
def start(launch):
    def start(**options):
        app = launch(**options)
        app.expect_log("Connected to")
        return app

    return start


def test_it_needs_no_option_and_no_spi(start, probe):
    app = start()
    probe.expect("info", remote_setup=True, name="ledchain app")
    probe.expect("setup", buses=[], findings=[])
    make_chain(probe, device="simulated")
    probe.send("light/desk/set", "ON")
    probe.expect("light/desk/state", state="ON")
    assert "WARNING" not in app.log
    app.stop_in_time()
    probe.expect("status", "offline")


def test_it_waits_for_a_broker_and_says_so_once(launch, supervisor, broker):
    supervisor.withdraw()
    app = launch()
    supervisor.expect_questions(5)
    assert app.log.count("install and start the Mosquitto broker app") == app.log.count("WARNING") == 1
    supervisor.offer(broker)
    app.expect_log("Connected to")
    assert app.log.count("WARNING") == 1


def test_the_leds_come_back_and_a_stop_is_prompt_while_the_supervisor_hangs(start, launch, supervisor, probe, spi):
    app = start()
    make_chain(probe, device=str(spi.path))
    probe.send("light/desk/set", "ON")
    spi.expect(*LIT)
    app.stop_in_time()
    spi.path.write_bytes(b"")
    supervisor.awake.clear()
    app = launch()
    spi.expect(*LIT)
    app.stop_in_time()


def test_a_changed_login_is_taken_up_and_neither_logged_nor_stored(start, supervisor, broker, root):
    broker.restart(broker.logins(addons="first-secret"))
    supervisor.offer(broker, username="addons", password="first-secret")
    app = start()
    make_chain(broker.probe(prefix=PREFIX, login=("addons", "first-secret")), device="simulated")
    broker.restart(broker.logins(addons=PASSWORD))
    app.expect_log("refused the login")
    supervisor.offer(broker, username="addons", password=PASSWORD)
    app.expect_log("Connected to", times=2)
    broker.probe(prefix=PREFIX, login=("addons", PASSWORD)).expect("light/desk/state", state="OFF")
    app.stop_in_time()
    written = "".join(file.read_text() for file in root.rglob("*") if file.is_file())
    assert [secret for secret in ("first-secret", "same", TOKEN) if secret in written] == []


def test_it_stays_connected_while_the_supervisor_names_no_broker(start, supervisor, broker, probe):
    app = start()
    supervisor.withdraw()
    supervisor.expect_questions(3)
    probe.ping()
    supervisor.offer(broker)
    supervisor.expect_questions(3)
    assert probe.heard("status") == ["online"]
    assert "WARNING" not in app.log


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ((403, "hunter2"), "HTTP 403"),
        ((200, "hunter2"), "cannot be read"),
        ((200, '{"data": ["hunter2"]}'), "cannot be read"),
        ((200, '{"data": {"host": "127.0.0.1", "port": "hunter2"}}'), "cannot be read"),
    ],
)
def test_a_bad_answer_is_not_quoted_and_is_outlasted(launch, supervisor, broker, answer, said):
    supervisor.answer = answer
    app = launch()
    app.expect_log(said)
    supervisor.offer(broker)
    app.expect_log("Connected to")
    assert "hunter2" not in app.log


def test_a_broker_with_ssl_is_not_spoken_to_in_the_clear(launch, supervisor, broker, probe):
    supervisor.offer(broker, ssl=True)
    launch().expect_log("`tls`")
    assert not probe.messages


def test_the_options_name_another_broker_and_id(start, supervisor, tmp_path):
    with Mosquitto(tmp_path / "other") as other:
        other.restart(other.logins(me=PASSWORD))
        start(id="shed", host="127.0.0.1", port=other.port, username="me", password=PASSWORD)
        other.probe(prefix="ledchain/shed/", login=("me", PASSWORD)).expect("status", "online")
    assert supervisor.asked == 0


@pytest.mark.parametrize(
    ("raw", "said"),
    [
        ('{"password": "hunter2"}', "host: is missing"),
        ('{"host": "127.0.0.1", "password": "hunter2"}', "username: is missing"),
        ('{"id": "a/b"}', "id: 'a/b'"),
        ('["hunter2"', "cannot be read"),
    ],
)
def test_bad_options_are_named(launch, raw, said):
    app = launch(raw)
    assert app.wait() == 2
    assert app.log.startswith(f"The app's options: {said}")
    assert "hunter2" not in app.log


def test_own_effects_are_offered_and_do_not_inherit_the_token(start, root, probe):
    (root / "config/mine.py").write_text(
        "import os\nfrom ledchain.effects import effect\n\n"
        f"assert {TOKEN!r} not in os.environ.values()\n\n"
        "@effect\ndef mine(leds, t):\n    return leds.x\n"
    )
    start()
    make_chain(probe, device="simulated")
    probe.send("light/desk/set", {"effect": "mine"})
    probe.expect("light/desk/state", effect="mine")


def test_a_pi_with_no_bus_is_told_what_its_owner_can_do(start, root, probe):
    (root / "proc/cpuinfo").write_text("Model\t\t: Raspberry Pi 5 Model B Rev 1.0\n")
    start()
    [finding] = until(lambda: probe.latest.get("setup", {}).get("findings"))
    assert "hassos-boot" in finding["fix"]
    assert "dtparam=spi=on" in finding["fix"]
    assert "sudo" not in finding["fix"]


def test_it_gives_way_to_a_bridge_that_has_its_id(bridges, launch):
    bridges.start(id="app")
    app = launch()
    assert app.wait() == 3
    assert "give this one another `id`" in app.log
    assert "Traceback" not in app.log
