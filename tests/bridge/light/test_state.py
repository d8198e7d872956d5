from hypothesis import given
from hypothesis import strategies as st

from tests.support.rig import HALVES, Rig

RED, WHITE = {"r": 255, "g": 0, "b": 0}, {"r": 255, "g": 255, "b": 255}


def test_a_new_led_is_off_white_and_at_full_brightness(chain):
    assert chain.state() == {"state": "OFF", "brightness": 255, "color_mode": "rgb", "color": WHITE, "effect": "off"}


def test_a_sleeping_led_passes_data_to_the_next(chain):
    chain.send("desk/0", "ON")
    chain.send("desk/2", "ON")
    assert chain.modes()[:3] == ["lit", "asleep", "lit"]


def test_a_bare_on_brings_each_led_back_as_it_was(chain):
    chain.send("desk/left", color="red", brightness=9)
    chain.send("desk/right", color_temp=2700)
    before = chain.writes[-1]
    chain.send("desk", brightness=0)
    assert chain.lit() == []
    chain.send("desk", "ON")
    assert chain.writes[-1] == before


def test_a_light_reports_the_first_lit_led_in_its_own_order():
    chain = Rig(segments=[{"name": "Back", "leds": "5-1"}])
    chain.send("desk/2", brightness=2)
    chain.send("desk/4", brightness=4)
    assert (chain.state("desk")["brightness"], chain.state("desk/back")["brightness"]) == (2, 4)


def test_an_led_that_is_on_but_black_stays_awake(chain):
    chain.send("desk/0", color="black")
    assert chain.modes()[:2] == ["dark", "asleep"]


def test_parts_without_sleep_get_black_and_no_sleep_word():
    assert Rig(chip="sk9822", count=1).writes == [bytes.fromhex("00000000 e0000000 0000000000")]


def test_wake_restores_just_what_was_lit(chain):
    chain.send("desk/left", color="red")
    chain.sleep()
    chain.sleep()
    assert (chain.modes(), chain.state()["state"]) == (["asleep"] * 6, "OFF")
    chain.wake()
    assert (chain.lit(), chain.state()["color"]) == ([0, 1, 2], RED)


def test_an_on_during_sleep_lights_only_its_own_and_wake_restores_the_rest(chain):
    chain.send("desk/left", "ON")
    chain.sleep("TOGGLE")
    chain.send("desk/5", "ON")
    assert (chain.lit(), chain.chain.state.sleeping) == ([5], False)
    chain.wake()
    assert chain.lit() == [0, 1, 2, 5]


def test_a_wake_uses_up_the_memory(chain):
    chain.send("desk", "ON")
    chain.sleep()
    chain.wake()
    chain.send("desk", "OFF")
    chain.wake()
    assert chain.lit() == []


LIGHTS = {"desk": range(6), "desk/left": range(3), "desk/right": range(3, 6), "desk/1": [1], "desk/4": [4]}
commands = st.fixed_dictionaries(
    {"state": st.sampled_from(["ON", "OFF", "TOGGLE"])},
    optional={
        "brightness": st.integers(1, 255),
        "color": st.fixed_dictionaries({"r": st.integers(1, 255), "g": st.integers(0, 255), "b": st.just(0)}),
    },
)


@given(st.lists(st.tuples(st.sampled_from([*LIGHTS, "sleep", "wake"]), commands), max_size=15))
def test_any_sequence_of_commands_agrees_with_a_plain_model(steps):
    chain = Rig(segments=HALVES)
    leds, memory = [{"state": "OFF", "brightness": 255, "color": WHITE} for _ in range(6)], []

    def lit(among):
        return [led for led in among if leds[led]["state"] == "ON"]

    for target, command in steps:
        if target == "sleep":
            chain.sleep()
            memory = lit(range(6)) or memory
            written, fields = range(6), {"state": "OFF"}
        elif target == "wake":
            chain.wake()
            written, fields, memory = memory, {"state": "ON"}, []
        else:
            chain.send(target, command)
            written, fields = LIGHTS[target], dict(command)
            if command["state"] == "TOGGLE":
                fields["state"] = "OFF" if lit(written) else "ON"
        for led in written:
            leds[led].update(fields)
        assert chain.modes() == ["lit" if led["state"] == "ON" else "asleep" for led in leds]
        for address, members in LIGHTS.items():
            assert leds[(lit(members) or members)[0]].items() <= chain.state(address).items()
