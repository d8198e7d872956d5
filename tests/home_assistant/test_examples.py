"""The blueprints for sleep and dimming, and the dashboard in config/."""

import re
from datetime import timedelta

import pytest
import yaml
from homeassistant.setup import async_setup_component
from homeassistant.util import dt
from pytest_homeassistant_custom_component.common import async_fire_mqtt_message, async_fire_time_changed

from tests.home_assistant.fake_bridge import call
from tests.support.process import ROOT

EXAMPLES = ROOT / "config/home-assistant"


@pytest.fixture
def automate(hass, bridge):
    async def set_up(name, **inputs):
        blueprint = {"path": f"ledchain/{name}.yaml", "input": {"chains": {"entity_id": "light.desk"}, **inputs}}
        assert await async_setup_component(hass, "automation", {"automation": {"use_blueprint": blueprint}})

    return set_up


async def slept(bridge):
    await bridge.hass.async_block_till_done()
    return [command["state"] == "ON" for _, command in bridge.take_sent()]


async def test_sleep_at_night(hass, bridge, automate):
    bedtime, morning = dt.now() + timedelta(hours=3), dt.now() + timedelta(hours=9)
    await automate("sleep_at_night", bedtime=f"{bedtime:%H:%M:%S}", morning=f"{morning:%H:%M:%S}")
    async_fire_time_changed(hass, bedtime + timedelta(hours=2))
    assert await slept(bridge) == [True]
    async_fire_time_changed(hass, morning + timedelta(hours=2))
    assert False in await slept(bridge)


async def test_sleep_when_away(hass, bridge, automate):
    hass.states.async_set("zone.home", "1")
    await automate("sleep_when_away")
    for people, commands in [("2", []), ("0", [True]), ("1", [False])]:
        hass.states.async_set("zone.home", people)
        assert await slept(bridge) == commands


async def test_wake_on_motion(hass, bridge, automate):
    hass.states.async_set("binary_sensor.hall", "off")
    await automate("wake_on_motion", motion="binary_sensor.hall")
    for motion, commands in [("on", [False]), ("off", [])]:
        hass.states.async_set("binary_sensor.hall", motion)
        assert await slept(bridge) == commands
    async_fire_time_changed(hass, dt.utcnow() + timedelta(minutes=6))
    assert await slept(bridge) == [True]


async def test_dimmer_remote(hass, bridge, automate):
    bridge.publish("info", bridge.info | {"features": ["dimming"]})

    def presses(*names):
        return [{"trigger": "event", "event_type": "remote", "event_data": {"press": name}} for name in names]

    await automate(
        "dimmer_remote",
        tap=presses("tap"),
        hold=presses("hold"),
        hold_down=presses("down"),
        release=presses("release", "release down"),
        rate=40,
    )
    for press, command in [
        ("tap", ("light/desk/set", {"state": "ON"})),
        ("hold", ("batch/set", [{"light": "desk", "brightness_move_onoff": 40}])),
        ("release", ("batch/set", [{"light": "desk", "brightness_move": 0}])),
        ("down", ("batch/set", [{"light": "desk", "brightness_move": -40}])),
        ("release down", ("batch/set", [{"light": "desk", "brightness_move": 0}])),
    ]:
        hass.bus.async_fire("remote", {"press": press})
        await hass.async_block_till_done()
        assert bridge.take_sent() == [command]


async def test_dimmer_remote_leaves_its_triggers_their_templates_and_shapes(hass, bridge, automate, caplog):
    def message(payload, template):
        return {"trigger": "mqtt", "topic": "remote", "payload": payload, "value_template": template}

    bridge.publish("info", bridge.info | {"features": ["dimming", "alternate"]})
    hass.states.async_set("sensor.knob", "idle", {"turn": 0})
    turned = {"entity_id": "sensor.knob", "above": 5, "value_template": "{{ state.attributes.turn | int }}"}
    await automate(
        "dimmer_remote",
        tap=message("single", "{{ value_json.action }}") | {"id": "stop"},
        hold=[{"triggers": [message("x", "{{ value }}") | {"enabled": False}, message("1", "{{ value_json.n }}")]}],
        hold_up=[{"platform": "numeric_state", **turned}],
        release=[message("release", "{{ value_json.action }}") | {"variables": {"n": "{{ trigger.payload_json.n }}"}}],
    )
    for payload, command in [
        ('{"action": "single", "n": 0}', ("light/desk/set", {"state": "ON"})),
        (
            '{"action": "hold", "n": 1}',
            ("batch/set", [{"light": "desk", "brightness_move_onoff": "alternate", "move_rate": 60}]),
        ),
        ('{"action": "release", "n": 0}', ("batch/set", [{"light": "desk", "brightness_move": 0}])),
    ]:
        async_fire_mqtt_message(hass, "remote", payload)
        await hass.async_block_till_done()
        assert bridge.take_sent() == [command]
    hass.states.async_set("sensor.knob", "idle", {"turn": 9})
    await hass.async_block_till_done()
    assert bridge.take_sent() == [("batch/set", [{"light": "desk", "brightness_move_onoff": 60}])]
    assert "Template variable" not in caplog.text


async def test_dimmer_remote_toggles_when_it_is_run_by_hand(hass, bridge, automate):
    await automate("dimmer_remote")
    await call(hass, "automation.trigger", "all")
    assert bridge.take_sent() == [("light/desk/set", {"state": "ON"})]


async def test_dimmer_remote_with_a_faulty_trigger_is_refused(hass, bridge, automate, caplog):
    await automate("dimmer_remote", tap=[{"trigger": "mqtt"}])
    assert [state.state for state in hass.states.async_all("automation")] == ["unavailable"]
    assert "topic" in caplog.text


async def test_the_dashboard_names_entities_that_exist(hass, bridge):
    dashboard = yaml.safe_load((EXAMPLES / "dashboard.yaml").read_text())
    named = set(re.findall(r"(?:light|switch|sensor)\.\w+", str(dashboard)))
    assert named
    assert named <= set(hass.states.async_entity_ids())
