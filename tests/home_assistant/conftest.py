import pytest

import custom_components  # noqa: F401 (before the plugin's own folder of that name)
from tests.home_assistant.fake_bridge import SETUP, WITH_SETUP, FakeBridge
from tests.home_assistant.home import Home


@pytest.fixture(autouse=True)
def _custom_integrations(enable_custom_integrations, hass, tmp_path):
    """With a configuration folder of its own, as the integration writes its blueprints there."""
    (tmp_path / "config").mkdir()
    hass.config.config_dir = str(tmp_path / "config")


@pytest.fixture
def expected_lingering_timers(request):
    """The MQTT mock leaves one of its own."""
    return "mqtt_mock" in request.fixturenames


@pytest.fixture
def silent_bridge(hass, mqtt_mock):
    return FakeBridge(hass, mqtt_mock)


@pytest.fixture
async def bridge(silent_bridge):
    await silent_bridge.set_up()
    return silent_bridge


@pytest.fixture
async def open_bridge(silent_bridge):
    """With `remote_setup`."""
    silent_bridge.info |= WITH_SETUP
    await silent_bridge.set_up()
    silent_bridge.publish("setup", SETUP)
    return silent_bridge


@pytest.fixture
async def home(hass, socket_enabled, bridges, probe):
    home = Home(hass, bridges, probe)
    yield home
    for entry in reversed(home.entries):
        await hass.config_entries.async_unload(entry.entry_id)
