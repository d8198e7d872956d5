"""notify, gauge and dismiss, effect speed and palette, with the real bridge."""

import json

import pytest
import voluptuous as vol
import yaml
from homeassistant.exceptions import HomeAssistantError, ServiceValidationError
from homeassistant.helpers.service import async_get_cached_service_description

from tests.home_assistant.fake_bridge import call
from tests.support.process import ROOT

DESK = {
    "count": 4,
    "keep_picture": True,
    "segments": [{"name": "Left", "leds": "0-1"}, {"name": "Right", "leds": "2-3"}],
}
ASLEEP, RED, BLUE = "a0000000", "ff0000ff", "ffff0000"

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


def ids(hass):
    return hass.states.get("sensor.desk_overlays").attributes["ids"]


async def test_with_no_fields_notify_blinks_for_10_s_and_the_button_ends_it(hass, home, probe):
    await home.start(DESK)
    await call(hass, "ledchain.notify", "light.desk")
    assert (hass.states.get("sensor.desk_overlays").state, hass.states.get("light.desk").state) == ("1", "off")
    probe.ping()
    assert json.loads(probe.heard("chain/desk/overlay/set")[0]).items() >= {"effect": "blink", "duration": 10}.items()
    await call(hass, "button.press", "button.desk_dismiss_overlays")
    assert ids(hass) == []


async def test_overlays_keep_to_their_lights_and_so_does_dismiss(hass, home, bridges):
    await home.start(DESK)
    await call(hass, "ledchain.gauge", ["light.desk_left", "light.desk_right"], value=50, color="blue", reverse=True)
    bridges.spi.expect(ASLEEP, BLUE, ASLEEP, BLUE)
    await call(hass, "ledchain.notify", "light.desk_right", id="door", leds="0", color="red", effect="Off", duration=0)
    bridges.spi.expect(ASLEEP, BLUE, RED, BLUE)
    await call(hass, "ledchain.dismiss", "light.desk_left")
    assert ids(hass) == ["door", "gauge/right"]
    await call(hass, "ledchain.dismiss", "light.desk", id="door")
    bridges.spi.expect(ASLEEP, ASLEEP, ASLEEP, BLUE)


async def test_bad_fields_are_named(hass, home):
    await home.start(DESK)
    for data, error, text in [
        ({"leds": "1-2"}, ServiceValidationError, "Left has LEDs 0 to 1"),
        ({"leds": "first"}, vol.Invalid, "leds"),
        ({"palette": "embr"}, HomeAssistantError, "did you mean 'ember'"),
    ]:
        with pytest.raises(error, match=text):
            await call(hass, "ledchain.notify", "light.desk_left", **data)
    assert ids(hass) == []


async def test_speed_and_palette_tune_the_running_effect_and_light_nothing(hass, home, entity_registry):
    await home.start(DESK)
    tuning = "number.desk_effect_speed", "select.desk_palette"
    assert [hass.states.get(entity).state for entity in tuning] == ["unavailable"] * 2
    await call(hass, "ledchain.start_effect", "light.desk_left", effect="fire", palette=["red", "blue"])
    assert [hass.states.get(entity).state for entity in tuning] == ["1.0", "unknown"]
    await call(hass, "number.set_value", tuning[0], value=2.5)
    await call(hass, "select.select_option", tuning[1], option="glacier")
    assert [hass.states.get(entity).state for entity in (*tuning, "light.desk_right")] == ["2.5", "glacier", "off"]
    assert entity_registry.async_get("select.desk_left_palette").disabled


def fields_of(form):
    fields = dict(form["fields"])
    section = fields.pop("advanced_fields", {})
    return fields | section.get("fields", {})


async def test_every_form_lists_the_bridges_effects_and_has_a_text_for_each_field(hass, home, bridges):
    await home.start(DESK)
    for action in ("start_effect", "notify", "gauge"):
        form = async_get_cached_service_description(hass, "ledchain", action)
        assert "lava" in fields_of(form)["effect"]["selector"]["select"]["options"]
        assert "ember" in fields_of(form)["palette"]["selector"]["select"]["options"]
    folder = ROOT / "custom_components/ledchain"
    texts = json.loads((folder / "translations/en.json").read_text())["services"]
    described = yaml.safe_load((folder / "services.yaml").read_text())
    assert {key: set(fields_of(form)) for key, form in described.items()} == {
        key: set(text["fields"]) for key, text in texts.items()
    }
    await call(hass, "ledchain.paint", "light.desk", color=[255, 0, 0], end_color=[0, 0, 255], leds="3, 0")
    bridges.spi.expect(BLUE, ASLEEP, ASLEEP, RED)
