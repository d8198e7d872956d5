"""An event or a call switches only where it is understood."""

import pytest


@pytest.mark.parametrize(
    "message",
    [
        {"action": "homeassistant.turn_off", "data": {"transition": 0}},
        {"service": "switch.turn_off", "target": {"entity_id": "switch.desk"}},
        {"action": "homeassistant.toggle"},
        {"action": "off_press", "brightness": 200, "battery": 90, "linkquality": 80},
        {"action": "brightness_move_down", "brightness": 0},
    ],
)
def test_an_action_turns_off(chain, message):
    chain.send("desk", "ON")
    chain.send("desk", message)
    assert (chain.errors, chain.lit()) == ([], [])


@pytest.mark.parametrize(
    "message",
    [{"action": "on_press", "brightness": 9}, {"action": "homeassistant.turn_on"}, {"action": "single", "state": "ON"}],
)
def test_an_understood_action_or_a_state_turns_on(chain, message):
    chain.send("desk", message)
    assert len(chain.lit()) == 6


@pytest.mark.parametrize("key", ["action", "service", "command"])
@pytest.mark.parametrize("action", ["off_hold", "brightness_move_up", "script.good_night", "", 1, {"name": "off"}])
def test_an_unknown_action_dims_what_is_lit_and_lights_nothing(chain, key, action):
    chain.send("desk/0", "ON")
    chain.send("desk", {key: action, "brightness": 200})
    assert (chain.errors, chain.lit(), chain.state("desk/0")["brightness"]) == ([], [0], 200)


@pytest.mark.parametrize(
    "rest",
    [{"color": "red", "fill": True}, {"effect": "fire"}, {"brightness_step_onoff": -9}, {"brightness_move_onoff": -9}],
)
def test_an_unknown_action_leaves_a_dark_light_dark(chain, rest):
    chain.send("desk", {"action": "single"} | rest)
    assert (chain.errors, chain.lit()) == ([], [])


@pytest.mark.parametrize(
    "rest", [{}, {"data": {"transition": 0}}, {"preset_step": 1}, {"flash": 2}, {"brightness_step_onoff": 9}]
)
def test_an_unknown_action_is_named_where_the_rest_asks_for_nothing_or_would_light(chain, rest):
    chain.publish("light/desk/set", {"action": "single"} | rest)
    assert chain.errors == ["action 'single' is not understood: use on, off or toggle, or give a state"]
    assert chain.lit() == []


@pytest.mark.parametrize("rest", [{}, {"brightness": 9}])
def test_an_unknown_action_paints_nothing(chain, rest):
    chain.publish("chain/desk/pixels/set", {"action": "single", "colors": ["red"]} | rest)
    assert "not understood" in chain.errors[0]
    assert chain.lit() == []


def test_an_overlay_shows_beside_an_unknown_action_and_switches_nothing(chain):
    chain.publish("chain/desk/overlay/set", {"action": "ring", "color": "red"})
    assert (chain.errors, len(chain.lit()), chain.state()["state"]) == ([], 6, "OFF")
