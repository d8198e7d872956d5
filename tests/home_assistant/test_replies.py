"""An action returns once the bridge has answered."""

import pytest
from homeassistant.exceptions import HomeAssistantError

from tests.home_assistant.fake_bridge import call

each_action = pytest.mark.parametrize(
    ("action", "target", "data"),
    [
        ("light.turn_on", "light.desk", {}),
        ("light.turn_off", ["light.desk", "light.shelf"], {}),
        ("switch.turn_on", "switch.desk_sleep", {}),
        ("ledchain.paint", "light.desk", {"gradient": "red"}),
        ("ledchain.start_effect", "light.desk", {"effect": "fire"}),
    ],
)


@each_action
@pytest.mark.parametrize("features", [[], ["batch_reply"]])
async def test_a_refusal_is_a_translated_error_of_that_action_alone(hass, bridge, features, action, target, data):
    bridge.publish("info", bridge.info | {"features": features})
    bridge.refusal = "not today"
    with pytest.raises(HomeAssistantError, match="The bridge Study refused the command: not today"):
        await call(hass, action, target, **data)
    bridge.refusal = None
    await call(hass, action, target, **data)


@each_action
async def test_silence_is_a_translated_error(hass, bridge, monkeypatch, action, target, data):
    monkeypatch.setattr("custom_components.ledchain.link.replies.REPLY_TIMEOUT_S", 0)
    bridge.answers = False
    with pytest.raises(HomeAssistantError, match="The bridge Study did not answer"):
        await call(hass, action, target, **data)


async def test_what_others_send_and_are_told_does_not_disturb_an_action(hass, bridge, caplog):
    bridge.publish("reply", {"reply_id": "somebody else's", "error": "no"})
    bridge.publish("error", {"topic": "ledchain/test/batch/set", "message": "no"})
    bridge.publish("reply", "[]")
    await call(hass, "light.turn_on", ["light.desk", "light.shelf"])
    assert len(bridge.take_sent()) == 1
    assert "Traceback" not in caplog.text
