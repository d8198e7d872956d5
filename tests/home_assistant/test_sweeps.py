"""The sweep keys of the actions, and ledchain.sweep."""

import pytest
import voluptuous as vol
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError

from tests.home_assistant.fake_bridge import call
from tests.home_assistant.test_recipes import ASLEEP, BLUE, DESK, RED
from tests.support.waiting import eventually

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")

KEYS = {"sweep": 2, "sweep_from": "ends", "sweep_steps": 13}
ACTIONS = [
    ("sleep", {}),
    ("wake", {}),
    ("start_effect", {"effect": "fire"}),
    ("paint", {"color": "red"}),
    ("recall_preset", {"name": "Evening"}),
    ("sweep", {}),
]


@pytest.fixture
def sweeping(bridge):
    bridge.publish("info", bridge.info | {"features": ["presets", "sweeps"]})
    return bridge


@pytest.mark.parametrize(("action", "data"), ACTIONS)
async def test_the_keys_reach_the_bridge(hass, sweeping, action, data):
    for steps, sent in [(13, 13), ("13", 13), (13.0, 13), ("Segments", "segments")]:
        await call(hass, f"ledchain.{action}", "light.desk", **data, **KEYS | {"sweep_steps": steps})
        [(topic, payload)] = sweeping.take_sent()
        assert (payload[0] if topic == "batch/set" else payload).items() >= (KEYS | {"sweep_steps": sent}).items()


@pytest.mark.parametrize(("action", "data"), ACTIONS)
async def test_each_key_asks_for_a_newer_bridge(hass, bridge, action, data):
    bridge.publish("info", bridge.info | {"features": ["presets"]})
    for key, value in KEYS.items():
        with pytest.raises(ServiceValidationError, match="Study is too old"):
            await call(hass, f"ledchain.{action}", "light.desk", **data, **{key: value})
    assert bridge.take_sent() == []


@pytest.mark.parametrize(
    ("data", "text"),
    [
        ({"sweep": 3601}, "at most 3600"),
        ({"sweep_from": "top"}, "one of"),
        *(({"sweep_steps": steps}, "not a number of steps") for steps in (0, 2.5, "many", True, 99_999)),
        ({"color": "red", "preset": "Evening"}, "exclusion"),
        ({"borrow": True, "color": "red"}, "takes no color"),
    ],
)
async def test_a_bad_sweep_is_refused(hass, sweeping, data, text):
    with pytest.raises((vol.Invalid, ServiceValidationError), match=text):
        await call(hass, "ledchain.sweep", "light.desk", **data)
    assert sweeping.take_sent() == []


async def test_a_device_or_an_area_is_swept_once_as_a_whole(
    hass, sweeping, entity_registry, device_registry, area_registry
):
    device, area = entity_registry.async_get("light.desk").device_id, area_registry.async_create("Hall").id
    device_registry.async_update_device(device, area_id=area)
    for target in ({"device_id": device}, {"area_id": area}):
        await call(hass, "ledchain.sweep", **target, state="off", sweep=1)
        assert sweeping.take_sent() == [("batch/set", [{"light": "desk", "state": "OFF", "sweep": 1}])]


async def test_a_sweep_runs_along_the_wire_and_the_state_is_its_target(hass, home, bridges):
    await home.start(DESK)
    await call(hass, "ledchain.sweep", "light.desk", color="red", sweep=3600, sweep_from="end", sweep_steps=2)
    assert hass.states.get("light.desk_left").state == "on"
    await eventually(lambda: bridges.spi.words() == [ASLEEP, ASLEEP, RED, RED])


async def test_it_takes_a_white_a_brightness_and_a_preset(hass, home, bridges):
    await home.start(DESK)
    await call(hass, "ledchain.paint", "light.desk", colors=["red", "off", "blue", "off"])
    await call(hass, "ledchain.save_preset", "light.desk", name="Gaps")
    await call(hass, "ledchain.sweep", "light.desk", color_temp_kelvin=2700, brightness=90, sweep=0.1)
    assert hass.states.get("light.desk").attributes.items() >= {"color_temp_kelvin": 2700, "brightness": 90}.items()
    await call(hass, "ledchain.sweep", "light.desk", preset="Gaps", sweep=0.1, transition=0.1)
    await eventually(lambda: bridges.spi.words() == [RED, ASLEEP, BLUE, ASLEEP])
    await call(hass, "ledchain.sweep", "light.desk", state="off", sweep=0.1)
    await eventually(lambda: bridges.spi.words() == [ASLEEP] * 4)
    with pytest.raises(HomeAssistantError, match=r"refused.*sweep"):
        await call(hass, "ledchain.sweep", "light.desk", sweep_from="end")
