"""ledchain.sweep with `borrow`, with the real bridge."""

import asyncio
import json

import pytest
from homeassistant.exceptions import HomeAssistantError

from custom_components.ledchain.actions.loans import STORE_KEY
from custom_components.ledchain.link import replies
from tests.home_assistant.fake_bridge import FIXTURES, call
from tests.home_assistant.test_adaptive import CHAIN, DESK, LED, LEFT, adaptive  # noqa: F401 (a fixture)
from tests.support.waiting import eventually

pytestmark = pytest.mark.usefixtures("socket_enabled", "mock_hass_config")


async def borrow(hass, light=CHAIN, **data):
    await call(hass, "ledchain.sweep", light, borrow=True, sweep=0.05, **data)
    return shown(hass, light)


def shown(hass, light=CHAIN):
    """The brightness; None when off."""
    return hass.states.get(light).attributes.get("brightness")


def snapshot(hass):
    return hass.states.get(CHAIN).attributes["snapshot"]


@pytest.fixture
async def dark(hass, home):
    await home.start(DESK)
    await call(hass, "ledchain.paint", CHAIN, colors=["red", "off", "blue", "green"], brightness=200)
    await call(hass, "light.turn_off", CHAIN)


@pytest.mark.parametrize("keep_picture", [True, False])
async def test_a_light_is_given_back_exactly(hass, home, keep_picture):
    await home.start(DESK | {"keep_picture": keep_picture})
    await call(hass, "ledchain.start_effect", CHAIN, effect="fire", brightness=200)
    await call(hass, "light.turn_on", LEFT, brightness=7, color_name="red")
    await call(hass, "ledchain.save_preset", CHAIN, name="Fire")
    # Without keep_picture, a preset for the next on is how a dark chain comes to hold a picture.
    primed = [] if keep_picture else [("ledchain.recall_preset", {"name": "Fire", "turn_on": False})]
    for action, data in [("light.turn_off", {}), *primed, ("ledchain.sleep", {})]:
        await call(hass, action, CHAIN, **data)
        before = snapshot(hass), hass.states.get("switch.desk_sleep").state
        assert await borrow(hass, brightness=1) == 1
        assert await borrow(hass, state="off") is None
        assert (snapshot(hass), hass.states.get("switch.desk_sleep").state) == before, action


async def test_a_preset_is_still_named_afterwards(hass, dark):
    await call(hass, "light.turn_on", CHAIN)
    await call(hass, "ledchain.save_preset", CHAIN, name="Gaps")
    await call(hass, "ledchain.recall_preset", CHAIN, name="Gaps")
    await call(hass, "light.turn_off", CHAIN)
    await borrow(hass, brightness=40)
    await borrow(hass, state="off")
    await call(hass, "light.turn_on", CHAIN)
    assert hass.states.get("select.desk_preset").state == "Gaps"


@pytest.mark.parametrize("light", [CHAIN, LEFT, LED])
async def test_the_lent_brightness_lasts_only_as_long_as_it_is_asked_for(hass, dark, light):
    steps = [{"brightness": 40}, {}, {"brightness": 40}, {"state": "off"}, {}]
    assert [await borrow(hass, light, **data) for data in steps] == [40, 200, 40, None, 200]


async def test_a_lit_light_is_left_alone(hass, dark):
    await call(hass, "light.turn_on", CHAIN)
    assert [await borrow(hass, brightness=40), await borrow(hass, state="off")] == [200, 200]


@pytest.mark.parametrize(
    ("action", "target", "data", "brightness"),
    [
        ("light.turn_on", CHAIN, {}, 200),
        ("light.turn_on", LEFT, {}, 200),
        ("light.turn_on", "all", {}, 200),
        ("light.turn_on", CHAIN, {"brightness": 90}, 90),
        ("light.turn_on", CHAIN, {"brightness": 40}, 40),
        ("ledchain.sweep", CHAIN, {"sweep": 0}, 200),
        ("ledchain.start_effect", CHAIN, {"effect": "fire"}, 200),
        ("ledchain.start_effect", CHAIN, {"effect": "fire", "brightness": 90}, 90),
    ],
)
async def test_whoever_switches_or_changes_it_keeps_it(hass, dark, action, target, data, brightness):
    await borrow(hass, brightness=40)
    await call(hass, action, target, **data)
    assert await borrow(hass, state="off") == brightness


async def test_alerts_and_other_lights_do_not_take_it_over(hass, dark):
    await borrow(hass, LEFT)
    await call(hass, "light.turn_on", LEFT, flash="short")
    await call(hass, "ledchain.notify", CHAIN)
    await call(hass, "light.turn_on", LED)
    assert await borrow(hass, LEFT, state="off") is None


async def test_a_light_that_is_switched_off_gets_its_brightness_back(hass, dark, probe):
    before = snapshot(hass)
    await borrow(hass, brightness=40)
    probe.send("light/desk/set", "OFF")
    await eventually(lambda: snapshot(hass) == before)


async def test_a_wake_does_not_light_what_was_borrowed_at_bedtime(hass, dark):
    await borrow(hass, brightness=40)
    await call(hass, "ledchain.sleep", CHAIN)
    await borrow(hass, state="off")
    assert hass.states.get("switch.desk_sleep").state == "on"
    await call(hass, "ledchain.wake", CHAIN)
    assert shown(hass) is None
    assert await borrow(hass) == 200


async def test_a_cancelled_or_unanswered_action_still_borrows(hass, dark, monkeypatch):
    action = hass.async_create_task(borrow(hass, brightness=40))
    await asyncio.sleep(0)
    action.cancel()
    await eventually(lambda: shown(hass))
    assert await borrow(hass, state="off") is None
    with monkeypatch.context() as patch:
        patch.setattr(replies, "REPLY_TIMEOUT_S", -1)
        with pytest.raises(HomeAssistantError, match="did not answer"):
            await borrow(hass, brightness=40)
    await eventually(lambda: shown(hass))
    assert [await borrow(hass, state="off"), await borrow(hass)] == [None, 200]


async def test_adaptive_lighting_adapts_a_borrowed_light_and_does_not_keep_it(hass, home, adaptive):  # noqa: F811
    await home.start(DESK)
    adaptive.install(CHAIN)
    await adaptive.adapt()
    await call(hass, "light.turn_off", CHAIN)
    await borrow(hass)
    await adaptive.adapt(kelvin=2200)
    assert await borrow(hass, state="off") is None
    await borrow(hass)
    assert (hass.states.get(CHAIN).attributes["color_temp_kelvin"], adaptive.take_told()) == (2200, [])


async def test_a_swept_colour_or_preset_is_manual_control(hass, dark, adaptive):  # noqa: F811
    await call(hass, "light.turn_on", CHAIN)
    await call(hass, "ledchain.save_preset", CHAIN, name="Gaps")
    adaptive.install(CHAIN)
    for look in ({"color": "red"}, {"color_temp_kelvin": 5000}, {"preset": "Gaps"}, {}):
        await adaptive.adapt()
        await call(hass, "ledchain.sweep", CHAIN, state="off", sweep=1)
        await call(hass, "ledchain.sweep", CHAIN, sweep=1, **look)
        assert adaptive.take_manual() == ({CHAIN} if look else set()), look


@pytest.mark.parametrize(("damage", "is_read"), [({}, True), ({"data": {CHAIN: 7}}, False), ({"version": 2}, False)])
async def test_the_first_stored_format_opens(hass, hass_storage, silent_bridge, damage, is_read):
    hass_storage[STORE_KEY] = json.loads((FIXTURES / "loans-v1.json").read_text()) | damage
    silent_bridge.info["features"] = ["sweeps"]
    silent_bridge.light = lambda address: type(silent_bridge).light(silent_bridge, address, state="ON", brightness=40)
    await silent_bridge.set_up()
    await borrow(hass, state="off")
    given_back = ("batch/set", [{"light": "desk", "state": "OFF", "sweep": 0.05, "brightness": 200}])
    assert silent_bridge.take_sent() == ([given_back] if is_read else [])
