import pytest

from tests.support.broker import Mosquitto
from tests.support.process import Bridges, build_shim


@pytest.fixture
def broker(tmp_path):
    with Mosquitto(tmp_path / "broker") as mosquitto:
        yield mosquitto


@pytest.fixture
def probe(broker):
    return broker.probe()


@pytest.fixture(scope="session")
def shim(tmp_path_factory):
    return build_shim(tmp_path_factory.mktemp("shim"))


@pytest.fixture
def bridges(tmp_path, broker, shim):
    with Bridges(tmp_path, broker, shim, show_logs=True) as launcher:
        yield launcher
