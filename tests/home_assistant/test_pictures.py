"""Everyday controls and scenes on a painted chain, with the real bridge. Nothing here waits for a state."""

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.home_assistant.fake_bridge import call
from tests.support.released import unpack_released

DESK = {
    "count": 6,
    "led_lights": True,
    "segments": [{"name": "Left", "leds": "0-2"}, {"name": "Right", "leds": "3-5"}],
}
KEPT = DESK | {"keep_picture": True}
PICTURE = {"colors": ["red", "off", "blue", "off", "lime", "orange"], "brightness": 200}

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


@pytest.fixture(params=["chain", "lights", "lights and sleep"])
def remember(hass, request):
    async def create_scene():
        held = ["light.desk"] if request.param == "chain" else hass.states.async_entity_ids("light")
        held += ["switch.desk_sleep"] if "sleep" in request.param else []
        await call(hass, "scene.create", scene_id="before", snapshot_entities=held)

    return create_scene


def shown(hass, entity_id="light.desk"):
    state = hass.states.get(entity_id)
    return {"state": state.state, **state.attributes}


@pytest.mark.parametrize("desk", [DESK, KEPT], ids=["plain", "keep_picture"])
async def test_a_scene_brings_back_the_picture_the_speed_and_sleep_with_its_memory(hass, home, probe, remember, desk):
    await home.start(desk)
    await call(hass, "ledchain.paint", "light.desk", **PICTURE)
    picture, painted = await home.frame(), shown(hass)
    await remember()
    # After the second, the chain reports what it did before: Home Assistant would skip it.
    for wreck in ({"gradient": "white"}, {"colors": "white", "start": 5}):
        await call(hass, "ledchain.paint", "light.desk", **wreck)
        await call(hass, "scene.turn_on", "scene.before")
        assert (shown(hass), await home.frame()) == (painted, picture)

    await call(hass, "ledchain.sleep", "light.desk")
    await remember()
    await call(hass, "light.turn_on", "light.desk", color_name="red")
    await call(hass, "scene.turn_on", "scene.before")
    assert hass.states.is_state("switch.desk_sleep", "on")
    await call(hass, "ledchain.wake", "light.desk")
    assert await home.frame() == picture

    await call(hass, "ledchain.start_effect", "light.desk", effect="rainbow", speed=3)
    await remember()
    await call(hass, "light.turn_on", "light.desk", color_name="red")
    await call(hass, "scene.turn_on", "scene.before")
    probe.ping()
    assert probe.latest["light/desk/state"].items() >= {"effect": "rainbow", "speed": 3}.items()


async def test_what_was_edited_in_a_scene_wins_over_its_snapshot(hass, home):
    await home.start(KEPT)
    await call(hass, "ledchain.paint", "light.desk", **PICTURE)
    scene = {entity_id: shown(hass, entity_id) for entity_id in hass.states.async_entity_ids("light")}
    await call(hass, "light.turn_on", "light.desk", brightness=50)
    await call(hass, "light.turn_off", "light.desk_led_2")
    edited = await home.frame()
    scene["light.desk"]["brightness"] = 50
    scene["light.desk_led_2"] = "off"
    await call(hass, "light.turn_on", "light.desk", color_name="white")
    await call(hass, "scene.apply", entities=scene)
    assert await home.frame() == edited
    await call(hass, "scene.apply", entities=scene | {"switch.desk_sleep": "on"})
    assert hass.states.is_state("switch.desk_sleep", "on")


async def test_a_damaged_snapshot_is_the_scenes_error_and_changes_nothing(hass, home):
    await home.start(KEPT)
    await call(hass, "ledchain.paint", "light.desk", **PICTURE)
    before = shown(hass)
    with pytest.raises(HomeAssistantError, match=r"refused the command: .*snapshot"):
        await call(hass, "scene.apply", entities={"light.desk": before | {"snapshot": before["snapshot"][:-9]}})
    assert shown(hass) == before


@pytest.mark.parametrize(
    "gesture",
    [
        [("light.toggle", {}), ("light.toggle", {})],
        [("light.turn_off", {}), ("light.turn_on", {})],
        [("light.turn_on", {"brightness": 1}), ("light.turn_on", {"brightness": 200})],
        [("light.turn_on", {"brightness_step": -150}), ("light.turn_on", {"brightness_step": 150})],
    ],
    ids=["toggle", "off and on", "slider", "step"],
)
async def test_a_gesture_on_the_device_and_its_opposite_give_the_same_picture(hass, home, entity_registry, gesture):
    await home.start(KEPT)
    await call(hass, "ledchain.paint", "light.desk_right", colors=["red", "off", "blue"], brightness=200)
    await call(hass, "light.turn_on", "light.desk_led_5", brightness=20)
    frames = [await home.frame()]
    for action, data in gesture:
        await call(hass, action, device_id=entity_registry.async_get("light.desk").device_id, **data)
        assert hass.states.is_state("light.desk_left", "off")
        frames.append(await home.frame())
    assert frames[0] == frames[2] != frames[1]


@pytest.mark.parametrize("released", [False, True], ids=["this bridge", "released bridge"])
async def test_each_action_sees_the_one_before(hass, home, bridges, probe, entity_registry, tmp_path, released):
    if released:
        bridges.environment["PYTHONPATH"] = str(unpack_released(tmp_path / "released") / "bridge")
    await home.start(DESK)
    assert ("snapshot" in shown(hass)) != released
    await call(hass, "light.turn_on", "light.desk_right", color_name="blue", brightness=250)
    for _ in range(10):
        await call(hass, "light.turn_on", "light.desk_right", brightness_step=-20)
    assert shown(hass)["brightness"] == 50
    before = await home.frame()
    await call(hass, "scene.create", scene_id="before", snapshot_entities=hass.states.async_entity_ids("light"))
    await call(hass, "light.turn_on", "light.desk", color_name="red")
    await call(hass, "scene.turn_on", "scene.before")
    assert await home.frame() == before
    await call(hass, "light.toggle", device_id=entity_registry.async_get("light.desk").device_id)
    assert {light.state for light in hass.states.async_all("light")} == {"off"}


async def test_actions_on_1000_led_lights_return_with_every_state_shown(hass, home, probe):
    await home.start({"count": 1000, "led_lights": True, "keep_picture": True, "device": "simulated"})
    await hass.async_block_till_done()
    lights = hass.states.async_entity_ids("light")
    assert len(lights) == 1001
    await call(hass, "ledchain.paint", "light.desk", gradient=["red", "blue"])
    painted = [shown(hass, light) for light in lights]
    await call(hass, "scene.create", scene_id="before", snapshot_entities=lights)
    await call(hass, "light.toggle", lights)
    assert {light.state for light in hass.states.async_all("light")} == {"off"}
    await call(hass, "scene.turn_on", "scene.before")
    assert [shown(hass, light) for light in lights] == painted
    assert len(probe.heard("batch/set")) == 1
