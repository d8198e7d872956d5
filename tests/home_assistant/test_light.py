import pytest
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.setup import async_setup_component

from tests.home_assistant.fake_bridge import call


@pytest.mark.parametrize(
    ("data", "command"),
    [
        ({}, {}),
        ({"brightness": 1, "rgb_color": [9, 0, 80]}, {"brightness": 1, "color": {"r": 9, "g": 0, "b": 80}}),
        ({"hs_color": [120, 100]}, {"color": {"r": 0, "g": 255, "b": 0}}),
        ({"color_temp_kelvin": 2700, "transition": 1.5}, {"color_temp": 2700, "transition": 1.5}),
        ({"color_temp_kelvin": 500}, {"color_temp": 1000}),
        ({"flash": "short"}, {"flash": 2}),
    ],
)
async def test_turn_on_sends_a_command(hass, bridge, data, command):
    await call(hass, "light.turn_on", "light.desk_left", **data)
    assert bridge.take_sent() == [("light/desk/left/set", {"state": "ON", **command})]
    assert hass.states.get("light.desk_left").state == "off"


async def test_state_comes_from_the_bridge(hass, bridge):
    bridge.light("desk/1", state="ON", brightness=7, color={"r": 1, "g": 2, "b": 3})
    bridge.light("shelf", state="ON", color_mode="rgbw", color={"r": 1, "g": 2, "b": 3, "w": 4})
    bridge.publish("light/desk/state", {"state": "ON", "brightness": 9, "color_mode": "color_temp", "color_temp": 2700})
    led, shelf, desk = (hass.states.get(f"light.{name}").attributes for name in ("desk_led_1", "shelf", "desk"))
    assert (led["brightness"], led["rgb_color"]) == (7, (1, 2, 3))
    assert (shelf["color_mode"], shelf["rgbw_color"]) == ("rgbw", (1, 2, 3, 4))
    assert (desk["color_mode"], desk["color_temp_kelvin"]) == ("color_temp", 2700)


async def test_the_effects_are_those_that_info_lists(hass, silent_bridge):
    silent_bridge.info["effects"] = ["color_loop"]
    await silent_bridge.set_up()
    assert hass.states.get("light.desk").attributes["effect_list"] == ["off", "color_loop"]
    await call(hass, "light.turn_on", "light.desk", effect="Color loop")
    assert silent_bridge.take_sent() == [("light/desk/set", {"state": "ON", "effect": "color_loop"})]
    with pytest.raises(ServiceValidationError, match="There is no effect disco"):
        await call(hass, "light.turn_on", "light.desk", effect="disco")


async def test_nested_groups_leave_as_one_batch(hass, bridge):
    groups = {"Inner": ["light.desk_led_0", "light.shelf"], "Outer": ["light.inner", "light.desk"]}
    for name, members in groups.items():
        form = await hass.config_entries.flow.async_init("group", context={"source": "user"})
        await hass.config_entries.flow.async_configure(form["flow_id"], {"next_step_id": "light"})
        await hass.config_entries.flow.async_configure(form["flow_id"], {"name": name, "entities": members})
    await hass.async_block_till_done()
    await call(hass, "light.turn_off", "light.outer", transition=2)
    [(topic, commands)] = bridge.take_sent()
    assert topic == "batch/set"
    assert sorted(commands, key=str) == [
        {"light": light, "state": "OFF", "transition": 2} for light in ("desk", "desk/0", "shelf")
    ]


async def test_a_command_that_cannot_be_sent_raises_a_translated_error(hass, bridge, mqtt_mock):
    mqtt_mock.async_publish.side_effect = HomeAssistantError("no connection")
    with pytest.raises(HomeAssistantError, match="for Study could not be sent to the MQTT broker: no connection"):
        await call(hass, "light.turn_on", ["light.desk", "light.shelf"])


async def test_a_script_step_after_a_scene_is_not_taken_for_the_scene(hass, bridge):
    sequence = [
        {"action": "scene.apply", "data": {"entities": {"light.desk": "off", "light.desk_left": "off"}}},
        {"action": "light.turn_on", "target": {"entity_id": "light.desk"}},
    ]
    assert await async_setup_component(hass, "scene", {})
    assert await async_setup_component(hass, "script", {"script": {"evening": {"sequence": sequence}}})
    bridge.announce()
    await call(hass, "script.evening")
    assert bridge.take_sent()[-1] == ("light/desk/set", {"state": "ON"})


async def test_scene_apply_keeps_a_light_that_already_matches(hass, bridge):
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    already_off = {"state": "off"}
    await call(hass, "scene.apply", entities={"light.desk": "on", "light.desk_left": already_off}, transition=1)
    [(_, commands)] = bridge.take_sent()
    assert sorted(commands, key=str) == [
        {"light": "desk", "state": "ON", "transition": 1},
        {"light": "desk/left", "state": "OFF", "transition": 1},
    ]
