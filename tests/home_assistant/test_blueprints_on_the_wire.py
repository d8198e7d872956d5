"""The blueprints and recipes that depend on what a real bridge remembers."""

import asyncio
import json
from pathlib import Path

import pytest
from homeassistant.setup import async_setup_component

from tests.home_assistant.fake_bridge import call
from tests.home_assistant.test_recipes import ASLEEP, DESK, recipe
from tests.support.waiting import eventually

pytestmark = pytest.mark.usefixtures("socket_enabled")

COMET = ("ledchain.start_effect", "light.desk", {"effect": "comet"})
OFF, SLEEP = ("light.turn_off", "light.desk", {}), ("ledchain.sleep", "light.desk", {})
EVENINGS = [
    [COMET, OFF],
    [COMET],
    [COMET, SLEEP],
    [("ledchain.start_effect", "light.desk_left", {"effect": "twinkle", "palette": "forest"}), OFF],
    [("ledchain.paint", "light.desk", {"colors": ["blue", "off", "green", "off"]}), OFF],
]


def blueprint(name, **inputs):
    return {"use_blueprint": {"path": f"ledchain/{name}.yaml", "input": {"light": "light.desk", **inputs}}}


def write_automations(hass, *automations):
    config = {"automation": [{"id": "mine", "alias": "mine", **automation} for automation in automations]}
    Path(hass.config.path("configuration.yaml")).write_text(json.dumps(config))
    return config


@pytest.fixture
async def automate(hass, home):
    async def set_up(*automations, **chain):
        write_automations(hass)
        await home.start(DESK | chain)
        assert await async_setup_component(hass, "automation", write_automations(hass, *automations))

    yield set_up
    await call(hass, "automation.turn_off", "all")


@pytest.mark.parametrize("keep_picture", [True, False])
@pytest.mark.parametrize(
    ("sunrise", "commands"), [(blueprint("sunrise"), 3), (recipe("Sunrise"), 2)], ids=["blueprint", "recipe"]
)
async def test_a_sunrise_has_nothing_of_the_evening(hass, home, automate, bridges, sunrise, commands, keep_picture):
    async def look():
        await home.frame()
        words = set(bridges.spi.words())
        effects = {light.attributes["effect"] for light in hass.states.async_all("light")}
        return effects, len(words), ASLEEP in words

    await automate(sunrise, keep_picture=keep_picture)
    for evening in EVENINGS:
        for action, light, data in evening:
            await home.do(action, light, **data)
        expected = len(home.probe.heard("light/desk/set")) + commands
        await hass.services.async_call("automation", "trigger", {"entity_id": "automation.mine"})
        await eventually(lambda expected=expected: len(home.probe.heard("light/desk/set")) >= expected)
        await home.do("ledchain.wake", "light.desk")  # as sleep_at_night does meanwhile
        assert await look() == ({"off"}, 1, False), evening
        await call(hass, "automation.turn_off", "automation.mine")


async def test_lasting_overlays_catch_up_with_what_they_missed(hass, home, automate, bridges):
    automations = [
        blueprint("status_leds", watched="binary_sensor.window"),
        blueprint("sensor_gauge", sensor="sensor.tank") | {"id": "tank", "alias": "tank"},
        blueprint("timer_countdown", timer="timer.tea") | {"id": "tea", "alias": "tea"},
        recipe("Washing machine") | {"id": "wash", "alias": "wash"},
    ]
    entry_id = home.entries[-1].entry_id

    def report(shown):
        hass.states.async_set("binary_sensor.window", "on" if shown else "off")
        hass.states.async_set("sensor.tank", "100" if shown else "unavailable")
        hass.states.async_set("timer.tea", "paused" if shown else "idle", {"duration": "0:10", "remaining": "0:10"})
        hass.states.async_set("sensor.washer_progress", "100" if shown else "unknown")

    async def reload(*automations):
        write_automations(hass, *automations)
        await call(hass, "automation.reload")

    async def break_the_bus():
        bridges.spi.fail.touch()
        await eventually(lambda: hass.states.is_state("light.desk", "unavailable"))

    gaps = [
        (lambda: call(hass, "automation.turn_off", "all"), lambda: call(hass, "automation.turn_on", "all")),
        (reload, lambda: reload(*automations)),
        (lambda: hass.config_entries.async_unload(entry_id), lambda: hass.config_entries.async_setup(entry_id)),
        (break_the_bus, lambda: asyncio.to_thread(bridges.spi.fail.unlink)),
    ]
    await automate(*automations)
    for begin, end in gaps:
        for shown in (True, False):
            await begin()
            report(shown)
            await hass.async_block_till_done()
            await end()
            await eventually(lambda shown=shown: hass.states.is_state("sensor.desk_overlays", "4" if shown else "0"))
            await eventually(lambda shown=shown: (bridges.spi.words()[0] != ASLEEP) == shown)
