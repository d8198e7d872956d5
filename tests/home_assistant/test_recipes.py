"""docs/recipes.md, as it is written, with the real bridge."""

import re

import pytest
import yaml
from homeassistant.setup import async_setup_component

from tests.home_assistant.fake_bridge import call
from tests.support.process import ROOT
from tests.support.waiting import eventually

RECIPES = dict(section.split("\n", 1) for section in (ROOT / "docs/recipes.md").read_text().split("\n## ")[1:])
DESK = {"count": 4, "keep_picture": True, "segments": [{"name": "Left", "leds": "0-1"}]}
ASLEEP, RED, BLUE, WHITE = "a0000000", "ff0000ff", "ffff0000", "ffffffff"

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


def recipe(name):
    return yaml.safe_load(re.search(r"```yaml\n(.*?)```", RECIPES[name], re.DOTALL)[1])


@pytest.fixture
async def cook(hass, home):
    async def set_up(name):
        await home.start(DESK)
        assert await async_setup_component(hass, "automation", {"automation": {"alias": "recipe", **recipe(name)}})

    yield set_up
    await call(hass, "automation.turn_off", "automation.recipe")


@pytest.fixture
def wire(bridges):
    return lambda *words: eventually(lambda: bridges.spi.words() == list(words))


async def test_doorbell(hass, cook, wire):
    await cook("Doorbell")
    await call(hass, "ledchain.sleep", "light.desk")
    hass.states.async_set("binary_sensor.doorbell", "on")
    await wire(*[RED] * 4)
    await wire(*[ASLEEP] * 4)
    assert hass.states.get("switch.desk_sleep").state == "on"


async def test_washing_machine(hass, cook, wire):
    await cook("Washing machine")
    hass.states.async_set("sensor.washer_progress", "75")
    await wire(BLUE, BLUE, BLUE, ASLEEP)
    hass.states.async_set("sensor.washer_progress", "unknown")
    await wire(*[ASLEEP] * 4)


async def test_sunrise(hass, home, cook):
    await cook("Sunrise")
    await call(hass, "automation.trigger", "automation.recipe")
    level, blue, green, red = (await home.frame())[4:8]
    assert (level & 31, blue, red > green) == (1, 0, True)
    assert hass.states.get("light.desk").attributes.items() >= {"brightness": 255, "color_temp_kelvin": 4000}.items()


async def test_wall_dimmer(hass, home, cook, bridges, probe):
    await cook("Wall dimmer")
    await call(hass, "light.turn_on", "light.desk_left")
    hass.states.async_set("binary_sensor.wall_button", "on")
    await eventually(lambda: bridges.spi.words()[0] < "fc" and bridges.spi.words()[0] != ASLEEP)
    hass.states.async_set("binary_sensor.wall_button", "off")
    await eventually(lambda: any('"brightness_move":0' in batch for batch in probe.heard("batch/set")))
    await hass.async_block_till_done()
    assert await home.frame() == await home.frame()
    assert (hass.states.get("light.desk").attributes["brightness"] < 255, bridges.spi.words()[2:]) == (
        True,
        [ASLEEP] * 2,
    )
    hass.states.async_set("binary_sensor.wall_button", "on")
    await eventually(lambda: bridges.spi.words()[0] == WHITE)
    assert probe.heard("error") == []


async def test_adaptive_lighting(hass, home, bridges):
    action = recipe("Adaptive Lighting")
    await home.start(DESK)
    await call(hass, "light.turn_on", "light.desk_left")
    await call(hass, action["action"], **action["target"], **action["data"])
    await home.frame()
    assert hass.states.get("light.desk_left").attributes["color_temp_kelvin"] == 3200
    assert bridges.spi.words()[2:] == [ASLEEP] * 2


async def test_a_button_over_mqtt(hass, home, probe, wire):
    def press(gesture):
        row = re.search(rf"\| {gesture} \| `ledchain/study/(.*?)` \| `(.*?)` \|", RECIPES["A button over MQTT"])
        probe.send(*row.groups())

    await home.start(DESK)
    press("Tap")
    await wire(*[WHITE] * 4)
    await call(hass, "ledchain.save_preset", "light.desk", name="Bright")
    press("Hold")
    await wire(*["e1030303"] * 4)
    press("Let go")
    press("Hold")
    await eventually(lambda: hass.states.get("light.desk").attributes["brightness"] == 255)
    press("Let go")
    press("Double tap")
    await wire(*[WHITE] * 4)
    press("Leaving")
    await wire(*[ASLEEP] * 4)
    assert probe.heard("error") == []
