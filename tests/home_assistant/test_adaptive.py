"""What Adaptive Lighting is told, with the real bridge. Its own part is played."""

import asyncio
import json

import pytest
from homeassistant.config_entries import ConfigEntryState
from homeassistant.const import EVENT_CALL_SERVICE
from homeassistant.core import Context, callback
from homeassistant.helpers import entity_registry as er
from pytest_homeassistant_custom_component.common import MockConfigEntry, async_capture_events

from tests.home_assistant.fake_bridge import call
from tests.support.waiting import eventually

DESK = {
    "count": 4,
    "keep_picture": True,
    "led_lights": "3",
    "segments": [{"name": "Left", "leds": "0-1"}, {"name": "Right", "leds": "2-3"}],
}
CHAIN, LEFT, RIGHT, LED = "light.desk", "light.desk_left", "light.desk_right", "light.desk_led_3"

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


class Adaptive:
    def __init__(self, hass):
        self.hass, self.entry = hass, None
        self._told = []  # each light, and its state at the time

    def install(self, *lights, **options):
        self.entry = MockConfigEntry(
            domain="adaptive_lighting", options={"lights": list(lights), **options}, state=ConfigEntryState.LOADED
        )
        self.entry.add_to_hass(self.hass)
        registry = er.async_get(self.hass)
        self.switch = registry.async_get_or_create("switch", "adaptive_lighting", "study", config_entry=self.entry)
        self.hass.services.async_register("adaptive_lighting", "set_manual_control", self._set_manual_control)

    @callback
    def _set_manual_control(self, action):
        assert (action.data["entity_id"], action.data["manual_control"]) == (self.switch.entity_id, True)
        self._told += [(light, self.hass.states.get(light).state) for light in action.data["lights"]]

    async def adapt(self, light=CHAIN, kelvin=3000, why="ntrv"):
        data = {"entity_id": light, "color_temp_kelvin": kelvin, "brightness": 200}
        context = Context(id=f"01JABCDEFG:al:ABCD:{why}:01")
        await self.hass.services.async_call("light", "turn_on", data, blocking=True, context=context)

    def take_told(self):
        told, self._told = self._told, []
        return told

    def take_manual(self):
        return {light for light, _ in self.take_told()}


@pytest.fixture
def adaptive(hass):
    played = Adaptive(hass)
    yield played
    if played.entry:
        played.entry.mock_state(hass, ConfigEntryState.NOT_LOADED)


@pytest.fixture
async def desk(home, adaptive):
    """A managed chain in an adapted white."""
    await home.start(DESK)
    adaptive.install(CHAIN)
    await adaptive.adapt()


@pytest.fixture
def send(hass, home, probe):
    async def over_mqtt(payload, topic="light/desk/set"):
        probe.send(topic, payload)
        await asyncio.to_thread(probe.ping)
        await home.do("ledchain.dismiss", CHAIN, id="none")  # its answer comes after the states

    return over_mqtt


async def test_every_way_of_making_a_picture_is_manual_control(hass, home, desk, adaptive, send):
    await home.do("ledchain.paint", CHAIN, colors=["red", "blue"])
    await home.do("ledchain.save_preset", CHAIN, name="Stripes")
    await call(hass, "scene.create", scene_id="stripes", snapshot_entities=[CHAIN])
    await eventually(lambda: hass.states.get("scene.desk_stripes"))
    for action, target, data in (
        ("ledchain.paint", CHAIN, {"colors": ["red"], "start": 2}),
        ("ledchain.start_effect", CHAIN, {"effect": "rainbow"}),
        ("ledchain.dim", CHAIN, {"direction": "down"}),
        ("light.turn_on", RIGHT, {"brightness": 9}),
        ("light.turn_on", LED, {"color_temp_kelvin": 6000}),
        ("scene.turn_on", "scene.desk_stripes", {}),
        ("scene.turn_on", "scene.stripes", {}),
    ):
        await adaptive.adapt()
        adaptive.take_told()
        await call(hass, action, target, **data)
        assert adaptive.take_manual() == {CHAIN}, (action, target)
    await adaptive.adapt()
    await send({"leds": "1", "color": "green"})
    assert adaptive.take_manual() == {CHAIN}


async def test_tuning_an_effect_is_manual_control(hass, desk, adaptive):
    await call(hass, "ledchain.start_effect", CHAIN, effect="rainbow")
    adaptive.take_told()
    await call(hass, "number.set_value", "number.desk_effect_speed", value=3)
    assert adaptive.take_manual() == {CHAIN}
    await call(hass, "select.select_option", "select.desk_palette", option="neon")
    assert adaptive.take_manual() == {CHAIN}


async def test_alerts_switching_and_adapting_are_not(hass, desk, adaptive, send):
    await adaptive.adapt(kelvin=2500)
    await call(hass, "ledchain.notify", CHAIN, color="red")
    await call(hass, "ledchain.gauge", CHAIN, id="wash", value=50)
    for light in (LEFT, CHAIN):
        await call(hass, "light.turn_off", light)
        await call(hass, "light.turn_on", light)
    await call(hass, "ledchain.sleep", CHAIN)
    await call(hass, "ledchain.wake", CHAIN)
    await send("OFF")
    await send("ON")
    assert adaptive.take_told() == []


async def test_it_judges_a_call_on_the_lit_light_itself(hass, desk, adaptive):
    await call(hass, "light.turn_on", CHAIN, brightness=9)
    await call(hass, "light.turn_on", CHAIN, color_name="red")
    assert adaptive.take_told() == []


async def test_a_wake_reaches_it_as_a_turn_on_that_the_bridge_never_gets(hass, home, desk, probe):
    await call(hass, "ledchain.sleep", CHAIN)
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    await home.do("ledchain.wake", CHAIN)
    [turn_on] = [event for event in calls if event.data["domain"] == "light"]
    assert (turn_on.data["service"], turn_on.data["service_data"]) == ("turn_on", {"entity_id": CHAIN})
    assert (hass.states.get(CHAIN).state, hass.states.get(CHAIN).context) == ("on", turn_on.context)
    await call(hass, "light.turn_off", CHAIN)
    await asyncio.to_thread(probe.ping)
    assert [json.loads(command)["state"] for command in probe.heard("light/desk/set")] == ["ON", "OFF"]


async def test_a_picture_is_manual_again_after_a_wake_until_it_is_adapted(hass, desk, adaptive):
    async def manual_after_a_night():
        await call(hass, "ledchain.sleep", CHAIN)
        adaptive.take_told()
        await call(hass, "ledchain.wake", CHAIN)
        return adaptive.take_manual()

    await call(hass, "light.turn_on", CHAIN, brightness=9)
    assert await manual_after_a_night() == {CHAIN}
    await adaptive.adapt()
    assert await manual_after_a_night() == set()


async def test_it_hears_of_a_picture_for_a_dark_chain_before_that_is_on(hass, desk, adaptive):
    await call(hass, "light.turn_on", LEFT, brightness=9)
    await call(hass, "scene.create", scene_id="whites", snapshot_entities=[CHAIN])
    for action, target, data in (
        ("ledchain.paint", CHAIN, {"colors": ["red", "blue"]}),
        ("light.turn_on", CHAIN, {"color_name": "green"}),
        ("light.toggle", CHAIN, {"effect": "rainbow"}),
        ("scene.turn_on", "scene.whites", {}),
    ):
        await call(hass, "light.turn_off", CHAIN)
        adaptive.take_told()
        await call(hass, action, target, **data)
        assert adaptive.take_told()[0] == (CHAIN, "off"), action


async def test_a_picture_for_the_next_on_is_manual_control(hass, desk, adaptive, send):
    await call(hass, "light.turn_off", CHAIN)
    await send({"state": None, "color": "red"})
    assert adaptive.take_told() == [(CHAIN, "off")]


async def test_a_scene_is_a_picture_only_where_it_lights_something(hass, desk, adaptive):
    await call(hass, "light.turn_on", CHAIN, color_name="red")
    await call(hass, "light.turn_off", CHAIN)
    await call(hass, "scene.create", scene_id="dark", snapshot_entities=[LEFT, RIGHT])
    await adaptive.adapt()
    await call(hass, "light.turn_off", CHAIN)
    await call(hass, "scene.turn_on", "scene.dark")
    assert adaptive.take_told() == []
    await adaptive.adapt()
    await call(hass, "scene.apply", entities={LEFT: "off", RIGHT: {"state": "on", "brightness": 9}})
    assert adaptive.take_manual() == {CHAIN}


async def test_a_group_stands_for_its_members_and_only_those_that_change_are_manual(hass, home, adaptive):
    await home.start(DESK)
    hass.states.async_set("light.inner", "on", {"entity_id": [RIGHT, LED, "light.study"]})
    hass.states.async_set("light.study", "on", {"entity_id": [LEFT, "light.inner"]})
    adaptive.install("light.study")
    await adaptive.adapt(LEFT)
    await adaptive.adapt(RIGHT)
    assert adaptive.take_told() == []
    await call(hass, "ledchain.paint", CHAIN, colors=["red"], start=3)
    assert adaptive.take_manual() == {RIGHT, LED}


async def test_a_call_that_it_only_passes_on_is_somebodys(desk, adaptive):
    await adaptive.adapt(LEFT, 6000, why="skpp")
    assert adaptive.take_manual() == {CHAIN}


@pytest.mark.parametrize(("keep_picture", "prefer_rgb_color"), [(False, False), (True, True)])
async def test_a_gap_that_adapting_would_fill_is_a_picture(hass, home, adaptive, keep_picture, prefer_rgb_color):
    await home.start(DESK | {"keep_picture": keep_picture})
    adaptive.install(CHAIN, prefer_rgb_color=prefer_rgb_color)
    await adaptive.adapt()
    await call(hass, "light.turn_off", LEFT)
    assert adaptive.take_manual() == {CHAIN}


async def test_colours_that_come_back_are_a_picture(hass, desk, adaptive):
    await call(hass, "light.turn_on", LEFT, color_name="red")
    await call(hass, "light.turn_off", LEFT)
    await adaptive.adapt()
    adaptive.take_told()
    await call(hass, "light.turn_on", LEFT)
    assert adaptive.take_manual() == {CHAIN}


@pytest.mark.parametrize(
    "settings", [None, {"lights": ["light.other"]}, {"lights": [CHAIN], "take_over_control": False}]
)
async def test_nothing_is_called_or_logged_unless_it_would_give_way(hass, home, adaptive, caplog, settings):
    await home.start(DESK)
    if settings:
        adaptive.install(**settings)
    calls = async_capture_events(hass, EVENT_CALL_SERVICE)
    for action, data in (("paint", {"colors": ["red"]}), ("sleep", {}), ("wake", {})):
        await call(hass, f"ledchain.{action}", CHAIN, **data)
    assert [event.data["service"] for event in calls] == ["paint", "sleep", "wake"]
    assert [record for record in caplog.records if "ledchain.adaptive" in record.name] == []


async def test_its_failure_does_not_fail_the_action(hass, desk, caplog):
    @callback
    def fail(_):
        raise KeyError("switch")

    hass.services.async_register("adaptive_lighting", "set_manual_control", fail)
    await call(hass, "ledchain.paint", CHAIN, colors=["red"])
    assert "could not be told to leave light.desk alone" in caplog.text


async def test_a_bridge_without_snapshots_is_judged_by_its_states(hass, bridge, adaptive):
    adaptive.install(CHAIN)
    bridge.light("desk", state="ON")
    assert adaptive.take_told() == []
    bridge.light("desk", state="ON", effect="rainbow")
    assert adaptive.take_manual() == {CHAIN}


async def test_a_picture_that_is_reported_along_with_an_adaptation_is_manual_control(hass, bridge, adaptive):
    adaptive.install(CHAIN)
    bridge.light("desk", state="ON")
    await hass.async_block_till_done()
    adapting = hass.async_create_task(adaptive.adapt())
    bridge.light("desk", state="ON", effect="rainbow")
    await adapting
    assert adaptive.take_manual() == {CHAIN}


async def test_what_a_bridge_comes_back_with_is_not_manual_control(hass, bridge, adaptive):
    adaptive.install(CHAIN)
    bridge.publish("status", "offline")
    bridge.light("desk", state="ON", brightness=9)
    bridge.publish("status", "online")
    assert (hass.states.get(CHAIN).state, adaptive.take_told()) == ("on", [])


async def test_a_snapshot_that_cannot_be_read_is_passed_over(hass, silent_bridge, adaptive):
    silent_bridge.info["features"] = ["snapshots"]
    await silent_bridge.set_up()
    adaptive.install(CHAIN)
    for snapshot in ("lc1.AAAA", "lc1.AAAAAAAAAAAAAAAA", "lc1.AAAAAAAAAXicAwAAAAAB", "lc2.AAAA"):
        silent_bridge.publish("light/desk/snapshot", snapshot)
        assert hass.states.get(CHAIN).attributes["snapshot"] == snapshot
    assert adaptive.take_told() == []
