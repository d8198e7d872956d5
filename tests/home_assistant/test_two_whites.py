"""A strip with a warm and a cold die, with the real bridge."""

import pytest

from tests.home_assistant.fake_bridge import call
from tests.support.waiting import eventually

HALL = {"chip": "ws2805", "count": 2, "gamma": 1}

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


async def wire_bytes(home):
    """Four SPI bits make one of the part's, and the second of them tells which."""
    bits = "".join(f"{byte:08b}" for byte in (await home.frame()).strip(b"\0"))[1::4]
    return int(bits, 2).to_bytes(len(bits) // 8)


async def test_each_die_gets_and_reports_what_it_is_sent(hass, home):
    await home.start(HALL | {"white_die": [1800, 6000]})
    await home.do("light.turn_on", "light.desk", rgbww_color=[1, 2, 3, 255, 5])
    assert await wire_bytes(home) == bytes.fromhex("020103 05ff") * 2
    shown = hass.states.get("light.desk").attributes
    assert (shown["color_mode"], shown["rgbww_color"]) == ("rgbww", (1, 2, 3, 255, 5))
    assert (shown["min_color_temp_kelvin"], shown["max_color_temp_kelvin"]) == (1800, 6500)
    await home.do("light.turn_on", "light.desk", color_temp_kelvin=1800)
    assert await wire_bytes(home) == bytes.fromhex("000000 ff00") * 2


@pytest.mark.parametrize("first", [[9, 0, 0, 200, 40], [0, 0, 0, 0, 0]])
@pytest.mark.parametrize("changed", [0, 1])
async def test_a_scene_restores_each_die_also_where_the_light_reports_no_change(hass, home, first, changed):
    await home.start(HALL | {"led_lights": True})
    await home.do("light.turn_on", "light.desk_led_0", rgbww_color=first)
    await home.do("light.turn_on", "light.desk_led_1", rgbww_color=[0, 0, 0, 70, 255])
    before = await home.frame()
    await call(hass, "scene.create", scene_id="before", snapshot_entities=["light.desk"])
    await home.do("light.turn_on", f"light.desk_led_{changed}", rgbww_color=[0, 0, 0, 71, 255])
    assert await home.frame() != before
    await home.do("scene.turn_on", "scene.before")
    assert await home.frame() == before
    shown = hass.states.get("light.desk").attributes
    assert (list(shown["rgbww_color"]), shown.get("rgbw_color")) == (first, None)


async def test_a_scene_from_the_earlier_chip_keeps_its_picture(hass, home, bridges):
    await home.start(HALL | {"chip": "sk6812-rgbw", "led_lights": True})
    await home.do("light.turn_on", "light.desk_led_0", rgbw_color=[255, 0, 0, 100])
    await home.do("light.turn_on", "light.desk_led_1", rgbw_color=[0, 0, 255, 0])
    await call(hass, "scene.create", scene_id="before", snapshot_entities=["light.desk"])
    await hass.async_add_executor_job(lambda: bridges.reload(home.bridge, HALL | {"refresh": 0.03}, name="Study"))
    await eventually(lambda: hass.states.get("light.desk").attributes.get("rgbww_color") == (255, 0, 0, 50, 50))
    await home.do("light.turn_on", "light.desk", color_name="green")
    await home.do("scene.turn_on", "scene.before")
    assert await wire_bytes(home) == bytes.fromhex("00ff00 3232 0000ff 0000")


async def test_an_actions_colour_can_name_each_die(home):
    await home.start(HALL)
    await home.do("ledchain.paint", "light.desk", colors=[[1, 2, 3, 255, 5]] * 2)
    assert await wire_bytes(home) == bytes.fromhex("020103 05ff") * 2
