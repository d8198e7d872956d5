"""A painted chain in a real Home Assistant, through every everyday gesture, checked on the wire."""

from playwright.async_api import expect

from tests.support.browser import open_page
from tests.support.real_hass import RealHass
from tests.support.released import unpack_released
from tests.support.waiting import eventually

ASLEEP, RED = "a0000000", "ff0000ff"
DESK = {
    "count": 6,
    "keep_picture": True,
    "refresh": 0.03,
    "led_lights": "4-5",
    "segments": [{"name": "Left", "leds": "0-2"}, {"name": "Right", "leds": "3-5"}],
}
# Not by the Back button, which may ask about unsaved changes, and follows a history that saving rewrites.
LEAVE_THE_EDITOR = """() => {
  history.pushState(null, "", "/config/scene/dashboard");
  dispatchEvent(new CustomEvent("location-changed"));
}"""


class Desk:
    def __init__(self, hass, spi):
        self.hass, self.spi = hass, spi

    async def do(self, action, entity_id="light.desk", **data):
        """Call an action, and give the frame that follows it: refresh repeats it, and the third is surely it."""
        target = {} if "device_id" in data or not entity_id else {"entity_id": entity_id}
        await self.hass.call(*action.split("."), **target, **data)
        return await self.frame()

    async def frame(self):
        count = len(self.spi.transfers())
        await eventually(lambda: len(self.spi.transfers()) >= count + 3)
        return self.spi.words()

    async def brightness(self, entity_id="light.desk"):
        return (await self.hass.state(entity_id))["attributes"]["brightness"]

    async def doorbell(self):
        await self.do("scene.create", None, scene_id="before", snapshot_entities=["light.desk"])
        assert await self.do("light.turn_on", color_name="red", brightness=255) == [RED] * 6
        return await self.do("scene.turn_on", "scene.before")


def dark(frame):
    return [word == ASLEEP for word in frame]


async def test_a_painted_chain_survives_every_gesture(hass, bridges, probe):
    bridge = bridges.start(DESK)
    await hass.add_discovered("ledchain")
    await hass.wait_state("light.desk_led_5", "off")
    desk = Desk(hass, bridges.spi)
    device_id = (await hass.ws("config/entity_registry/get", entity_id="light.desk"))["device_id"]

    # Adaptive Lighting's whites leave the dark half dark.
    warm = await desk.do("light.turn_on", "light.desk_right", color_temp_kelvin=2700)
    cool = await desk.do("light.turn_on", color_temp_kelvin=5000)
    assert cool != warm
    assert dark(cool) == [True] * 3 + [False] * 3

    # A step takes its start from the brightest LED.
    await desk.do("light.turn_on", "light.desk_left", brightness=20)
    assert not any(dark(await desk.do("light.turn_on", brightness_step_pct=-10)))
    assert (await desk.brightness(), await desk.brightness("light.desk_left")) == (230, 18)

    picture = await desk.do("ledchain.paint", colors=["off", "off", "off", "orange", "off", "blue"], brightness=250)

    # The slider, steps and a held button.
    assert dark(await desk.do("light.turn_on", brightness=1)) == dark(picture)
    assert await desk.do("light.turn_on", brightness=250) == picture
    for _ in range(10):
        await hass.call("light", "turn_on", entity_id="light.desk", brightness_step=-20)
    assert await desk.brightness() == 50
    await desk.do("ledchain.dim", direction="up", rate=20)
    assert dark(await desk.do("ledchain.dim", direction="stop")) == dark(picture)
    assert 50 <= await desk.brightness() < 255
    assert await desk.do("light.turn_on", brightness=250) == picture

    # A wall switch on the device, and off and on across a restart.
    assert await desk.do("light.toggle", device_id=device_id) == [ASLEEP] * 6
    assert await desk.do("light.toggle", device_id=device_id) == picture
    await desk.do("light.turn_off")
    assert bridge.stop() == 0
    await hass.wait_state("light.desk", "unavailable")
    bridges.start(DESK)
    await hass.wait_state("light.desk", "off")
    assert await desk.do("light.turn_on") == picture

    # The doorbell, awake and asleep.
    assert await desk.doorbell() == picture
    await desk.do("ledchain.sleep")
    assert await desk.doorbell() == [ASLEEP] * 6
    assert (await hass.state("switch.desk_sleep"))["state"] == "on"
    assert await desk.do("ledchain.wake") == picture

    await save_in_the_scene_editor(hass, probe)
    assert await desk.frame() == picture
    await desk.do("light.turn_on", color_name="red")
    assert await desk.do("scene.turn_on", "scene.painting") == picture

    # Our actions on a group, and the doorbell over an effect.
    halves = {"name": "Halves", "entities": ["light.desk_left", "light.desk_right"]}
    await hass.flow("group", {"next_step_id": "light"}, halves)
    await hass.wait_state("light.halves", "on")
    await desk.do("ledchain.start_effect", "light.halves", effect="rainbow", speed=3)
    await desk.doorbell()
    probe.expect("light/desk/right/state", effect="rainbow", speed=3)


async def save_in_the_scene_editor(hass, probe):
    """A new scene of the chain's device, named Painting."""
    async with open_page(hass, "/config/scene/dashboard") as page:
        await page.locator("[href='/config/scene/edit/new']").first.click()
        editor = page.locator("ha-scene-editor")
        await editor.locator("ha-device-picker").click()
        await page.locator("ha-picker-combo-box").get_by_text("Desk", exact=True).first.click()
        await expect(editor.get_by_text("Left").first).to_be_visible()
        replies = len(probe.heard("reply"))
        await editor.get_by_role("button", name="Save").click()
        dialog = page.locator("ha-dialog-scene-save")
        await dialog.get_by_role("textbox").first.fill("Painting")
        await dialog.get_by_role("button", name="Save").click()
        await page.wait_for_url(lambda url: not url.endswith("/new"))
        await hass.until(lambda: hass.state("scene.painting"))

        # Leaving applies the states that the editor found when it began.
        await expect(dialog.get_by_role("textbox").first).to_be_hidden()
        await page.evaluate(LEAVE_THE_EDITOR)
        await expect(editor).to_have_count(0)
        await eventually(lambda: len(probe.heard("reply")) > replies)


async def test_the_released_integration_works_with_this_bridge(tmp_path, broker, bridges):
    bridges.start(DESK)
    async with RealHass(tmp_path / "hass", broker.port, source=unpack_released(tmp_path / "released")) as hass:
        await hass.add_discovered("ledchain")
        await hass.wait_state("light.desk_left", "off")
        await hass.call("light", "turn_on", entity_id=["light.desk_left", "light.desk_led_5"], color_name="red")
        lit = [RED] * 3 + [ASLEEP] * 2 + [RED]
        bridges.spi.expect(*lit)
        assert "snapshot" not in (await hass.wait_state("light.desk", "on"))["attributes"]
        await hass.call("ledchain", "sleep", entity_id="light.desk")
        await hass.wait_state("switch.desk_sleep", "on")
        bridges.spi.expect(*[ASLEEP] * 6)
        await hass.call("switch", "turn_off", entity_id="switch.desk_sleep")
        bridges.spi.expect(*lit)
    assert "malformed" not in hass.log.read_text()
