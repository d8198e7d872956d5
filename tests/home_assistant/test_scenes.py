"""What a scene sends. test_pictures.py has what comes of it on the wire."""

from datetime import timedelta

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import Unauthorized
from homeassistant.setup import async_setup_component
from homeassistant.util.dt import utcnow
from pytest_homeassistant_custom_component.common import async_fire_time_changed

from tests.home_assistant.fake_bridge import call

RED = {"state": "on", "color_mode": "rgb", "rgb_color": [255, 0, 0]}
SENT_RED = {"state": "ON", "color": {"r": 255, "g": 0, "b": 0}}
DARK = {"state": "off", "snapshot": "before"}


@pytest.fixture
async def bridge(hass, silent_bridge):
    silent_bridge.info["features"] = ["snapshots", "batch_reply"]
    silent_bridge.info["chains"][0]["keep_picture"] = True
    await silent_bridge.set_up()
    assert await async_setup_component(hass, "scene", {})
    await hass.async_block_till_done()
    silent_bridge.publish("light/desk/snapshot", "now")
    return silent_bridge


async def test_the_snapshot_is_an_attribute_that_the_recorder_leaves_out(hass, bridge):
    bridge.publish("light/desk/snapshot", b"\xff <b>")
    state = hass.states.get("light.desk")
    assert state.attributes["snapshot"] == "now"
    assert "snapshot" in state.state_info["unrecorded_attributes"]
    bridge.publish("light/desk/snapshot", "")
    assert "snapshot" not in hass.states.get("light.desk").attributes


async def test_a_light_that_looks_right_gets_its_snapshot_only_if_that_differs(hass, bridge):
    attributes = hass.states.get("light.desk").attributes
    await call(hass, "scene.apply", entities={"light.desk": DARK | {"snapshot": "now"}})
    assert bridge.take_sent() == []
    await call(hass, "scene.apply", entities={"light.desk": DARK}, transition=2)
    assert bridge.take_sent() == [("light/desk/set", {"state": "OFF", "snapshot": "before", "transition": 2})]
    assert hass.states.get("light.desk").attributes == attributes


async def test_a_scene_restores_nothing_for_a_user_who_may_not_control_the_light(hass, bridge, hass_read_only_user):
    attributes = hass.states.get("light.desk").attributes
    with pytest.raises(Unauthorized):
        await hass.services.async_call(
            "scene", "apply", {"entities": {"light.desk": DARK}}, True, Context(user_id=hass_read_only_user.id)
        )
    async_fire_time_changed(hass, utcnow() + timedelta(seconds=3))
    await hass.async_block_till_done()
    assert (bridge.take_sent(), hass.states.get("light.desk").attributes) == ([], attributes)


async def test_without_a_snapshot_a_colour_fills_the_light_and_a_brightness_keeps_the_picture(hass, bridge):
    await call(hass, "scene.apply", entities={"light.desk": RED})
    await call(hass, "scene.apply", entities={"light.desk": {"state": "on", "brightness": 9}})
    assert [sent for _, sent in bridge.take_sent()] == [SENT_RED | {"fill": True}, {"state": "ON", "brightness": 9}]


async def test_a_wider_light_without_a_snapshot_goes_before_a_narrower_one_with(hass, bridge):
    await call(hass, "scene.apply", entities={"light.desk_left": DARK, "light.desk": RED})
    assert [topic for topic, _ in bridge.take_sent()] == ["light/desk/set", "light/desk/left/set"]


async def test_a_scene_too_big_for_a_message_leaves_its_segments_to_the_chain(hass, bridge):
    big = RED | {"snapshot": "x" * 400_000}
    await call(hass, "scene.apply", entities={"light.desk": big, "light.desk_left": big})
    [(_, [chain, left])] = bridge.take_sent()
    assert (chain["snapshot"], left) == (big["snapshot"], {"light": "desk/left", **SENT_RED, "only_changes": True})


async def test_if_home_assistants_internals_move_scenes_still_work_with_one_warning(hass, bridge, monkeypatch, caplog):
    monkeypatch.delattr("homeassistant.components.homeassistant.scene.HomeAssistantScene")
    for _ in range(2):
        await call(hass, "scene.apply", entities={"light.desk": RED | {"snapshot": "before"}})
        assert bridge.take_sent() == [("light/desk/set", SENT_RED)]
    assert caplog.text.count("Scenes will not restore pictures") == 1
