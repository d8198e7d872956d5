"""The stairs blueprint, with the real bridge."""

import json
import re
import time
from datetime import timedelta

import pytest
import yaml
from homeassistant.util import dt
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.home_assistant.fake_bridge import call
from tests.home_assistant.test_blueprints_on_the_wire import automate, write_automations  # noqa: F401 (a fixture)
from tests.home_assistant.test_recipes import ASLEEP, BLUE, RED
from tests.support.process import ROOT
from tests.support.waiting import eventually

LIGHT, PICTURE, DARK = "light.desk", [RED, ASLEEP, BLUE, RED], [ASLEEP] * 4
IDLE = {"idle_leds": "0, 3", "idle_color": [0, 0, 255], "idle_brightness": 255}
GLOW = [BLUE, ASLEEP, ASLEEP, BLUE]

pytestmark = pytest.mark.usefixtures("socket_enabled")


def example(**inputs):
    section = (ROOT / "docs/recipes.md").read_text().partition("## Stair lighting")[2]
    automation = yaml.safe_load(re.search(r"```yaml\n(.*?)```", section, re.DOTALL)[1])
    automation["use_blueprint"]["input"] |= {"sweep": 0.1, "transition": 0, "night_brightness": 0, **inputs}
    return automation


def night(begins_h, ends_h):
    begins, ends = (f"{dt.now() + timedelta(hours=hours):%H:%M:%S}" for hours in (begins_h, ends_h))
    return {"night_brightness": 40, "night_from": begins, "night_until": ends}


class Stairs:
    def __init__(self, hass, home, automate):  # noqa: F811
        self.hass, self._home, self._automate = hass, home, automate

    async def build(self, **inputs):
        await self.sense("bottom off", "top off")
        await self._automate()
        await call(self.hass, "ledchain.paint", LIGHT, colors=["red", "off", "blue", "red"])
        await call(self.hass, "light.turn_off", LIGHT)
        await self.reload(**inputs)

    async def reload(self, **inputs):
        write_automations(self.hass, example(**inputs))
        await call(self.hass, "automation.reload")
        await self.settle()

    async def sense(self, *reports, ago_s=0):
        """Each is such as "top on"; a bare "top" is on and off again."""
        for report in reports:
            end, *states = report.split()
            for state in states or ("on", "off"):
                self.hass.states.async_set(f"binary_sensor.stairs_{end}", state, timestamp=time.time() - ago_s)
                await self.settle()

    async def settle(self):
        """Until the automation is through, or waits for people to leave."""

        async def is_at_rest():
            await self._home.do("ledchain.dismiss", LIGHT, id="none")
            script = automation.action_script
            is_waiting = self.state == "on" and str(script.last_action).startswith(("delay", "wait"))
            return not script.is_running or is_waiting

        if automation := "automation" in self.hass.data and self.hass.data["automation"].get_entity("automation.mine"):
            await eventually(is_at_rest)

    async def wait(self, seconds):
        async_fire_time_changed(self.hass, dt.utcnow() + timedelta(seconds=seconds))
        await self.settle()

    async def by_hand(self, action, **data):
        await call(self.hass, action, LIGHT, **data)
        await self.settle()

    async def show(self, words):
        await eventually(lambda: self.words == words)

    @property
    def words(self):
        return self._home.bridges.spi.words()

    @property
    def state(self):
        return self.hass.states.get(LIGHT).state

    @property
    def brightness(self):
        return self.hass.states.get(LIGHT).attributes["brightness"]

    @property
    def sweeps(self):
        commands = (json.loads(batch)["commands"][0] for batch in self._home.probe.heard("batch/set"))
        return [f"{command['state']} from {command['sweep_from']}" for command in commands]


@pytest.fixture
def stairs(hass, home, automate, caplog):  # noqa: F811
    yield Stairs(hass, home, automate)
    assert [record.message for record in caplog.get_records("call") if record.levelname == "ERROR"] == []


@pytest.mark.parametrize(
    ("walk", "on_from", "off_from"),
    [
        (["bottom", "top"], "start", "start"),
        (["top", "bottom"], "end", "end"),
        (["bottom on", "top", "bottom off"], "start", "start"),
        (["bottom", "top", "top", "bottom"], "start", "end"),
        (["bottom", "bottom"], "start", "end"),
        (["top unavailable", "bottom"], "start", "start"),
        (["bottom on", "bottom unavailable", "top"], "start", "start"),
    ],
    ids=["up", "down", "a slow sensor", "two meet", "one turns back", "a dead sensor", "a dying sensor"],
)
async def test_the_light_goes_ahead_and_the_dark_follows(stairs, walk, on_from, off_from):
    await stairs.build()
    await stairs.sense(*walk)
    await stairs.show(PICTURE)
    await stairs.wait(25)
    assert stairs.state == "on"
    await stairs.wait(31)
    await stairs.show(DARK)
    first, *between, last = stairs.sweeps
    assert (first, last, stairs.state) == (f"ON from {on_from}", f"OFF from {off_from}", "off")
    assert all(sweep.startswith("ON") for sweep in between)


async def test_two_who_meet_each_get_their_step_at_once(stairs):
    await stairs.build(sweep=3000, steps="4")
    await stairs.sense("bottom")
    await stairs.show([RED, ASLEEP, ASLEEP, ASLEEP])
    await stairs.sense("top")
    await stairs.show([RED, ASLEEP, ASLEEP, RED])


async def test_a_sensor_that_stays_on_holds_the_light_only_so_long(stairs):
    await stairs.build()
    await stairs.sense("bottom on")
    for seconds, state in [(590, "on"), (601, "on"), (31, "off")]:
        await stairs.wait(seconds)
        assert stairs.state == state


async def test_a_stuck_sensor_does_not_hold_later_walks(stairs):
    await stairs.build()
    await stairs.sense("bottom on", ago_s=700)
    await stairs.wait(31)
    await stairs.sense("top")
    await stairs.wait(31)
    assert stairs.sweeps[-2:] == ["ON from end", "OFF from end"]


@pytest.mark.parametrize("idle", [{}, IDLE], ids=["plain", "idle steps"])
@pytest.mark.parametrize(
    "events",
    [["light.turn_on", "bottom"], ["bottom", "light.turn_on"], ["bottom", "light.toggle", "light.toggle"]],
    ids=["before", "meanwhile", "off and on"],
)
async def test_stairs_that_were_switched_on_by_hand_stay_on(stairs, events, idle):
    await stairs.build(**idle, **night(-1, 1))
    for event in [*events, "top"]:
        await (stairs.by_hand if "." in event else stairs.sense)(event)
    await stairs.wait(31)
    assert (stairs.state, stairs.brightness) == ("on", 255)
    await stairs.show(PICTURE)
    await stairs.by_hand("light.turn_off")
    await stairs.show(GLOW if idle else DARK)
    await stairs.sense("top")
    assert stairs.brightness == 40
    await stairs.wait(31)
    assert stairs.state == "off"


@pytest.mark.parametrize(
    ("hours", "brightness"), [((-1, 1), 40), ((-1, -2), 40), ((2, 1), 40), ((1, 2), 255), ((1, -1), 255)]
)
async def test_the_night_brightness_and_the_idle_steps_leave_the_picture(stairs, hours, brightness):
    await stairs.build(**IDLE, **night(*hours))
    await stairs.show(GLOW)
    await stairs.sense("bottom", "top")
    assert stairs.brightness == brightness
    await stairs.wait(31)
    await stairs.show(GLOW)
    assert stairs.state == "off"
    await stairs.by_hand("light.turn_on")
    await stairs.show(PICTURE)


async def test_the_last_step_stays_as_it_was_until_its_turn_to_go_off(stairs):
    await stairs.build(sweep=3000, steps="2", **night(-1, 1))
    await stairs.sense("bottom", "top")
    await eventually(lambda: stairs.words[0] == stairs.words[3] != ASLEEP)
    lit = stairs.words
    await stairs.wait(31)
    await stairs.show([ASLEEP, ASLEEP, *lit[2:]])


@pytest.mark.parametrize(
    ("entity", "bright", "dark"),
    [("sun.sun", "above_horizon", "below_horizon"), ("sensor.lux", "20", "19"), ("sensor.lux", "90", "unavailable")],
)
async def test_only_when_dark(hass, stairs, entity, bright, dark):
    hass.states.async_set(entity, bright)
    await stairs.build(only_when_dark=True, **IDLE, **({} if entity == "sun.sun" else {"lux_sensor": entity}))
    await stairs.sense("bottom")
    assert (stairs.sweeps, hass.states.get("sensor.desk_overlays").state) == ([], "0")
    hass.states.async_set(entity, dark)
    await stairs.show(GLOW)
    await stairs.sense("bottom")
    await stairs.show(PICTURE)
    hass.states.async_set(entity, bright)
    await stairs.settle()
    await stairs.wait(31)
    await stairs.show(DARK)


async def test_lit_stairs_go_off_after_a_reload(hass, home, stairs):
    async def reload_the_integration():
        await hass.config_entries.async_reload(home.entries[-1].entry_id)
        await eventually(lambda: stairs.state == "on")
        await stairs.settle()

    await stairs.build(**night(-1, 1))
    for reload in (lambda: stairs.reload(off_after=20, **night(-1, 1)), reload_the_integration):
        await stairs.sense("top", "bottom")
        await reload()
        assert stairs.brightness == 40
        await stairs.wait(31)
        assert stairs.sweeps[-1] == "OFF from end"
    await stairs.by_hand("light.turn_on")
    await stairs.show(PICTURE)
