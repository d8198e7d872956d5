from tests.support.rig import Rig


def test_painting_sets_colours_turns_nulls_off_and_leaves_the_rest(chain):
    chain.send("desk", effect="breathe")
    chain.publish("chain/desk/pixels/set", {"start": 1, "colors": ["#ff0000", [0, 255, 0], None], "brightness": 128})
    assert [chain.shown(led) for led in (1, 2)] == [(6, 245, 0, 0), (6, 0, 245, 0)]
    assert chain.modes()[3] == "asleep"
    assert [chain.state(f"desk/{led}")["effect"] for led in range(5)] == ["breathe", "off", "off", "off", "breathe"]


def test_a_gradient_follows_its_light_and_keeps_its_brightness():
    chain = Rig(segments=[{"name": "Back", "leds": "4-2"}])
    chain.publish("chain/desk/pixels/set", {"light": "desk/back", "gradient": ["red", "blue"]})
    assert chain.leds.pwm[1:].tolist() == [[0, 0, 0], [0, 0, 255], [255, 0, 255], [255, 0, 0], [0, 0, 0]]


def test_listed_leds_are_painted_with_a_fade(chain):
    chain.publish("chain/desk/pixels/set", {"leds": [5, 0], "colors": ["red", "blue"], "transition": 1})
    assert (chain.lit(), chain.shown(5)[0]) == ([0, 5], 1)
    chain.run(2)
    assert chain.shown(5) == (31, 255, 0, 0)
