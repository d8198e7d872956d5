import pytest
from click.testing import CliRunner

from ledchain.chips.table import CHIPS
from ledchain.cli import main
from ledchain.config import load_config


@pytest.fixture
def file(tmp_path, monkeypatch):
    async def accept(settings, bridge_id):
        return "the broker answers", ""

    monkeypatch.setattr("ledchain.cli.init.check_broker", accept)
    return tmp_path / "led.yaml"


def init(file, *flags, chip="apa102"):
    return CliRunner().invoke(main, ["init", "-c", str(file), "--chip", chip, "--count", "9", *flags])


@pytest.mark.parametrize("chip", CHIPS, ids=lambda chip: chip.id)
def test_calibration_is_written_for_the_parts_that_have_data(file, chip):
    init(file, chip=chip.id)
    spec = load_config(file).chains[0].spec
    has_data = chip.id in ("ab-pl1515", "bb4516a", "n0m67s13ic", "ilpl-k501", "isd4516")
    assert (spec.chip, spec.calibration) == (chip, "datasheet" if has_data else "none")


def test_a_name_in_another_script_gets_its_own_id(file):
    init(file, "--name", "Кухня")
    assert load_config(file).chains[0].spec.id == "kukhnya"


@pytest.mark.parametrize(
    ("flags", "broker"),
    [
        ("localhost", ("localhost", 1883, False, None)),
        ("localhost --tls", ("localhost", 8883, True, None)),
        ("localhost:1884", ("localhost", 1884, False, None)),
        ("mqtt://localhost:1884", ("localhost", 1884, False, None)),
        ("mqtts://localhost", ("localhost", 8883, True, None)),
        ("wss://localhost --port 8884", ("localhost", 8884, True, "/mqtt")),
        ("ws://[::1]:9001/broker", ("::1", 9001, False, "/broker")),
    ],
)
def test_the_broker_may_be_a_url(file, flags, broker):
    init(file, "--host", *flags.split())
    mqtt = load_config(file).mqtt
    assert (mqtt.host, mqtt.port, bool(mqtt.tls), mqtt.websocket_path) == broker


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("localhost:1884 --port 1883", "another port than --port"),
        ("mqtt://localhost --tls", "against --tls"),
        ("mqtt://me:hunter2@localhost", "must not hold a login"),
    ],
)
def test_an_address_that_cannot_be_meant_writes_nothing(file, flags, fault):
    result = init(file, "--host", *flags.split())
    assert (result.exit_code, file.exists()) == (2, False)
    assert fault in result.stderr
    assert "hunter2" not in result.output
