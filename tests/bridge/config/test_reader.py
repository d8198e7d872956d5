from pathlib import Path

import pytest

from ledchain.config import ConfigError, load_config, parse_config
from tests.support.process import ROOT

CHAIN = "chains:\n  - name: Desk\n    chip: ab-pl1515\n    count: 60\n"
ONE_WIRE = CHAIN.replace("ab-pl1515", "ws2812b")


def parse(text, **options):
    return parse_config(text.encode() if isinstance(text, str) else text, Path("led.yaml"), **options)


def refusal(text, **options):
    with pytest.raises(ConfigError) as caught:
        parse(text, **options)
    return str(caught.value)


@pytest.mark.parametrize("file", sorted((ROOT / "config").glob("*.yaml")), ids=lambda file: file.name)
def test_every_example_loads(file):
    assert "desk" in [chain.spec.id for chain in load_config(file, 4096).chains]


def test_a_name_a_chip_and_a_count_are_enough(monkeypatch):
    monkeypatch.setattr("socket.gethostname", lambda: "My-Pi.local")
    monkeypatch.setenv("STATE_DIRECTORY", "/var/lib/x")
    config = parse(CHAIN)
    output = config.chains[0].output
    assert (config.id, config.state_dir, config.mqtt.address) == ("my-pi", Path("/var/lib/x"), "127.0.0.1:1883")
    assert (output.device, output.speed_hz, output.color_order) == ("/dev/spidev0.0", 4_000_000, "bgr")


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", " \t\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_means_the_same_however_it_was_saved(encoding, ending):
    text = CHAIN.replace("Desk", "Küche Süd")
    config = parse(text.replace("\n", ending).encode(encoding))
    assert config == parse(text)
    assert config.chains[0].spec.id == "kuche_sud"


@pytest.mark.parametrize("password", ["0123", "1e3", "no", "12:30", "0x1F", "2024-01-01", "1_0"])
def test_a_password_stays_the_text_that_was_typed(password):
    assert parse(f"mqtt:\n  username: 007\n  password: {password}\n{CHAIN}").mqtt.password == password


def test_values_mean_what_their_author_meant():
    config = parse(
        'mqtt: {port: "1884"}\n'
        + CHAIN.replace("ab-pl1515", "AB-PL1515")
        + "    power_on: off\n    on_exit: false\n    led_lights: 1\n    speed_hz: 2e6\n    dimming: PWM\n"
        + "    segments: [{name: Ends, leds: [59-57, 010]}]\n"
    )
    [chain] = config.chains
    assert (config.mqtt.port, chain.power_on, chain.on_exit, chain.output.speed_hz) == (1884, "off", "off", 2e6)
    assert (chain.spec.chip.id, chain.spec.dimming, chain.spec.led_lights) == ("ab-pl1515", "pwm", (1,))
    assert chain.spec.segments[0].leds == (59, 58, 57, 10)


def test_chains_can_share_keys_through_an_anchor():
    config = parse("chains:\n- &a {name: A, chip: sk9822, count: 9, device: simulated}\n- {<<: *a, name: B}\n")
    assert [(chain.spec.id, chain.spec.count) for chain in config.chains] == [("a", 9), ("b", 9)]


def test_tls_changes_the_default_port():
    assert parse("mqtt: {tls: true}\n" + CHAIN).mqtt.port == 8883


def test_a_password_file_is_found_beside_the_config(tmp_path):
    (tmp_path / "secret").write_bytes(b"\xef\xbb\xbf pass word\r\n")
    (tmp_path / "led.yaml").write_text("mqtt: {username: u, password_file: secret}\n" + CHAIN)
    assert load_config(tmp_path / "led.yaml").mqtt.password == " pass word"


SECOND = "  - {name: %s, chip: apa102, count: 1, device: %s}\n"
FAULTS = [
    (CHAIN + "\tgamma: 2\n", "5: is indented with a tab"),
    (CHAIN + "    gamma:\t2\n", "5: has a tab"),
    (CHAIN + "\u00a0\u00a0\u00a0\u00a0gamma: 2\n", "5: is indented with a no-break space"),
    (CHAIN + "    gamma:\u00a02\n", "5: has a no-break space after its key"),
    (CHAIN + "   gamma: 2\n", "5: is not valid YAML (a key or a list entry is out of line)"),
    (CHAIN + "    count: 61\n", "5: chains[0].count: is already set on line 4"),
    (CHAIN + "    gama: 2\n", "5: chains[0].gama: unknown key: did you mean 'gamma'?"),
    (CHAIN.replace("1515", "1551"), "3: chains[0].chip: 'ab-pl1551' is not a known chip: did you mean 'ab-pl1515'?"),
    (CHAIN + "    segments:\n      - {name: A, leds: 50-60}\n", "6: chains[0].segments[0].leds: '50-60' goes past"),
    (CHAIN + "    segments: [{name: 7, leds: 1}]\n", "5: chains[0].segments[0].id: '7' is the address of an LED"),
    (CHAIN + "    led_lights: 0-5, 5\n", "5: chains[0].led_lights: '0-5, 5' has LED 5 twice"),
    (CHAIN + SECOND % ("desk", "simulated"), "5: chains[1].name: the id 'desk' is already used on line 2"),
    (CHAIN + SECOND % ("B", "/dev/spidev0.1"), "5: chains[1].device: /dev/spidev0.1 is the same wire as"),
    (CHAIN.replace("Desk", "(?)"), "2: chains[0].name: has no letters to make an id from"),
    (CHAIN.replace("Desk", '"a\\e[2J"'), r"2: chains[0].name: 'a\x1b[2J' must be one line of text"),
    (CHAIN.replace("60", "10001"), "4: chains[0].count: '10001' must be a whole number from 1 to 10000"),
    (CHAIN.replace("60", "1.000"), "4: chains[0].count: '1.000' must be written without a point"),
    (CHAIN.replace("60", "2000") + "    led_lights: true\n", "5: chains[0].led_lights: takes the bridge past 2000"),
    (CHAIN.replace("    count: 60\n", ""), "2: chains[0].count: is missing"),
    (CHAIN + "    speed_hz: 16000000\n", "5: chains[0].speed_hz: '16000000' must be a whole number from"),
    (CHAIN + "    color_order: rgbw\n", "5: chains[0].color_order: 'rgbw' must have each letter"),
    (CHAIN + "    max_current_ma: 89\n", "5: chains[0].max_current_ma: '89' is below the 90 mA"),
    (CHAIN + "    ddp: {host: pi.local}\n", "5: chains[0].ddp.host: 'pi.local' must be an IP address"),
    (CHAIN + "    ddp: true\n" + SECOND % ("B", "simulated, ddp: {}"), "6: chains[1].ddp: port 4048 is already used"),
    (CHAIN + "    ddp: 4048\n", "5: chains[0].ddp: '4048' must be true, false, or such as {host"),
    (CHAIN + "    segments: [{name: A, leds: 0-4, 8-9}]\n", "5: chains[0].segments[0].8-9: unknown key: inside { }"),
    (CHAIN + "    gamma: .nan\n", "5: chains[0].gamma: '.nan' must be a number"),
    (ONE_WIRE + "    speed_hz: 2400000\n", "5: chains[0].speed_hz: '2400000' puts the pulses outside"),
    (ONE_WIRE.replace("60", "5442"), "4: chains[0].count: one SPI transfer holds at most 5441"),
    ("id: a/b\n" + CHAIN, "1: id: 'a/b' may hold only"),
    ("mqtt: {base_topic: 'a/#'}\n" + CHAIN, "1: mqtt.base_topic: must be a topic"),
    ("mqtt: {password: x}\n" + CHAIN, "1: mqtt.username: is missing"),
    ("mqtt: {tls: {ca_file: nowhere}}\n" + CHAIN, "1: mqtt.tls.ca_file: cannot be read"),
    ('name: "Study\n' + CHAIN, "1: is not valid YAML"),
    ("", "1: chains: needs at least one chain"),
    (CHAIN.replace("Desk", "Küche").encode("cp1252"), "2: is not UTF-8"),
    ("[" * 5000, " is nested too deeply"),
]


@pytest.mark.parametrize(("text", "fault"), FAULTS, ids=[fault for _, fault in FAULTS])
def test_a_fault_is_named_with_its_line(text, fault):
    assert refusal(text).startswith("led.yaml:" + fault)


def test_every_fault_is_named_at_once():
    text = "mqt: {}\n" + CHAIN + "    fps: 0\n" + "  - {name: Desk, chip: x, count: 2, led_lights: 2}\n"
    assert [line.split(":")[1] for line in refusal(text).split("\n")] == ["1", "6", "7", "7", "7", "7"]


def test_a_link_to_the_same_bus_is_the_same_wire(tmp_path):
    (tmp_path / "leds").symlink_to("/dev/spidev0.1")
    assert "is the same wire" in refusal(CHAIN + SECOND % ("B", tmp_path / "leds"))


def test_a_long_one_wire_chain_needs_a_larger_buffer():
    text = ONE_WIRE.replace("60", "600")
    assert "spidev.bufsiz=65536" in refusal(text, bufsiz=4096)
    assert parse(text, bufsiz=65536).chains[0].spec.count == 600


@pytest.mark.parametrize(
    "mqtt",
    [
        "password:hunter2",
        "password: *hunter2",
        "password: !hunter2",
        "password: !a!hunter2",
        "password: #hunter2",
        "password: [hunter2]",
        'password: "hunter2',
        "pasword: hunter2",
        "{password: a,hunter2}",
        "port: 1\n    password:hunter2",
        "host: mqtt://me:hunter2@broker",
        "password_file: hunter2",
    ],
)
def test_a_fault_never_shows_a_password(mqtt):
    assert "hunter2" not in refusal(f"mqtt:\n  {mqtt}\n{CHAIN}")
