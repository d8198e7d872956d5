"""Presets and segments from Home Assistant, and the card's commands, with the real bridge."""

import pytest
from homeassistant.core import Context
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError, Unauthorized

from tests.home_assistant.fake_bridge import call
from tests.support.waiting import eventually

DESK = {"count": 4, "keep_picture": True, "segments": [{"name": "Left", "leds": "0-1"}]}
ASLEEP, RED = "a0000000", "ff0000ff"

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


async def test_presets_are_scenes_and_segments_are_lights_that_come_and_go(hass, home, bridges):
    await home.start(DESK)
    untouched = hass.states.get("light.desk_left")
    await call(hass, "ledchain.set_segment", "light.desk", name="Monitor", leds="3")
    await eventually(lambda: hass.states.is_state("light.desk_monitor", "off"))
    await call(hass, "light.turn_on", "light.desk_monitor", color_name="red")
    await call(hass, "ledchain.save_preset", "light.desk", name="Evening: late")
    await eventually(lambda: hass.states.get("scene.desk_evening_late"))
    assert hass.states.get("light.desk_left") is untouched
    await call(hass, "light.turn_on", "light.desk", color_name="blue")
    await call(hass, "scene.turn_on", "scene.desk_evening_late")
    bridges.spi.expect(ASLEEP, ASLEEP, ASLEEP, RED)
    await call(hass, "ledchain.delete_preset", "light.desk", name="Evening: late")
    await call(hass, "ledchain.delete_segment", "light.desk_monitor")
    await eventually(
        lambda: not hass.states.get("scene.desk_evening_late") and not hass.states.get("light.desk_monitor")
    )


async def test_what_cannot_be_deleted_is_explained(hass, home):
    await home.start(DESK)
    with pytest.raises(HomeAssistantError, match="in the config file"):
        await call(hass, "ledchain.delete_segment", "light.desk", id="left")
    with pytest.raises(ServiceValidationError, match="segment's light"):
        await call(hass, "ledchain.delete_segment", ["light.desk", "light.desk_left"])


async def test_only_administrators_change_segments_or_delete_presets(hass, home, hass_read_only_user):
    async def as_user(action, **data):
        context = Context(user_id=hass_read_only_user.id)
        await hass.services.async_call("ledchain", action, {"entity_id": "light.desk", **data}, True, context)

    await home.start(DESK)
    hass_read_only_user.mock_policy({"entities": True})
    await as_user("save_preset", name="Mine")
    for action, data in [
        ("delete_preset", {"name": "Mine"}),
        ("set_segment", {"name": "A", "leds": 1}),
        ("delete_segment", {}),
    ]:
        with pytest.raises(Unauthorized):
            await as_user(action, **data)


async def test_the_card_commands_a_range_and_gets_the_feed_and_the_previews(
    hass, home, bridges, hass_ws_client, hass_admin_user
):
    async def ask(kind, **fields):
        await client.send_json_auto_id({"type": f"ledchain/{kind}", "entity_id": "light.desk", **fields})
        while (message := await client.receive_json())["type"] != "result":
            heard.update(message["event"])
        return message

    async def previews_came():
        await ask("watch", previews=True)
        return "previews" in heard

    await home.start(DESK)
    client, heard = await hass_ws_client(hass), {}
    await ask("subscribe")
    assert (await ask("command", command={"leds": [2], "color": "red"}))["success"]
    bridges.spi.expect(ASLEEP, ASLEEP, RED, ASLEEP)
    await eventually(previews_came)
    assert ("lava" in heard["previews"]["effects"], heard["lights"]["desk"]["state"], heard["overlays"]) == (
        True,
        "ON",
        [],
    )
    assert "no effect" in (await ask("command", command={"effect": "disco"}))["error"]["message"]
    hass_admin_user.mock_policy({"entities": {"all": {"read": True}}})
    assert (await ask("command", command={"state": "OFF"}))["error"]["code"] == "unauthorized"


async def test_a_renamed_preset_keeps_its_scene(hass, home, bridges, probe):
    await home.start(DESK)
    await call(hass, "light.turn_on", "light.desk_left", color_name="red")
    await call(hass, "ledchain.save_preset", "light.desk", name="Evening")
    await eventually(lambda: hass.states.get("scene.desk_evening"))
    probe.send("chain/desk/preset/set", {"rename": "Evening", "to": "Dusk"})
    await eventually(lambda: hass.states.get("scene.desk_evening").name == "Desk Dusk")
    await call(hass, "light.turn_off", "light.desk")
    await call(hass, "scene.turn_on", "scene.desk_evening")
    bridges.spi.expect(RED, RED, ASLEEP, ASLEEP)
    assert hass.states.async_entity_ids("scene") == ["scene.desk_evening"]


async def with_presets(hass, home):
    await home.start(DESK)
    for name in ("red", "blue"):
        await call(hass, "light.turn_on", "light.desk", color_name=name)
        await call(hass, "ledchain.save_preset", "light.desk", name=name.title())
    await eventually(lambda: hass.states.is_state("select.desk_preset", "Blue"))


async def test_the_select_shows_and_recalls_the_preset_and_follows_the_list(hass, home, bridges):
    await with_presets(hass, home)
    await call(hass, "select.select_option", "select.desk_preset", option="Red")
    bridges.spi.expect(*[RED] * 4)
    await call(hass, "ledchain.rename_preset", "light.desk", name="Red", new_name="Warm")
    await call(hass, "ledchain.move_preset", "light.desk", name="Blue", position=0)
    await eventually(lambda: hass.states.get("select.desk_preset").attributes["options"] == ["Blue", "Warm"])
    assert hass.states.get("select.desk_preset").state == "Warm"
    await call(hass, "light.turn_on", "light.desk_left", color_name="lime")
    assert hass.states.get("select.desk_preset").state == "unknown"


async def test_a_scene_with_the_select_and_the_light_goes_by_the_lights_picture(hass, home, bridges, probe):
    await with_presets(hass, home)
    await call(hass, "light.turn_off", "light.desk")
    await call(hass, "scene.create", scene_id="dark", snapshot_entities=["select.desk_preset", "light.desk"])
    await call(hass, "ledchain.recall_preset", "light.desk", name="Red")
    probe.messages.clear()
    await home.do("scene.turn_on", "scene.dark")
    bridges.spi.expect(*[ASLEEP] * 4)
    assert not [payload for topic, payload in probe.messages if topic.endswith("/set") and '"preset"' in payload]


async def test_presets_are_recalled_in_turn_for_the_next_on_and_of_one_light(hass, home, bridges):
    await with_presets(hass, home)
    await call(hass, "light.turn_off", "light.desk")
    await call(hass, "ledchain.recall_preset", "light.desk", step=1, brightness=9, turn_on=False)
    assert (hass.states.get("light.desk").state, hass.states.get("select.desk_preset").state) == ("off", "Red")
    await call(hass, "light.turn_on", "light.desk", brightness=255)
    await call(hass, "ledchain.save_preset", "light.desk_left", name="Half", only_target=True)
    await call(hass, "light.turn_off", "light.desk")
    await call(hass, "ledchain.recall_preset", "light.desk", name="Half")
    bridges.spi.expect(RED, RED, ASLEEP, ASLEEP)
    with pytest.raises(ServiceValidationError, match="name, or a step"):
        await call(hass, "ledchain.recall_preset", "light.desk")


async def test_a_preset_of_one_light_takes_one_light(hass, home):
    await home.start(DESK | {"led_lights": "3"})
    with pytest.raises(ServiceValidationError, match="Choose one light"):
        await call(hass, "ledchain.save_preset", ["light.desk_left", "light.desk_led_3"], name="A", only_target=True)


async def test_one_button_dims_in_turn(hass, home):
    await home.start(DESK)
    await call(hass, "light.turn_on", "light.desk", brightness=140)
    for end in (1, 255):
        await call(hass, "ledchain.dim", "light.desk", direction="alternate", rate=1)
        assert hass.states.get("light.desk").attributes["brightness"] == end
        await call(hass, "ledchain.dim", "light.desk", direction="stop")
