import pytest

from tests.support.rig import HALVES, Rig

DOTS = {"colors": ["red", None, "blue", None, "lime", None]}


@pytest.fixture
def chain():
    return Rig(segments=HALVES, keep_picture=True)


def brightnesses(chain):
    return [chain.state(f"desk/{led}")["brightness"] if led in chain.lit() else 0 for led in range(6)]


def test_brightness_leaves_dark_leds_dark_and_lowers_the_power(chain):
    chain.send("desk/right", "ON")
    before_ma = chain.chain.reading.current_ma
    chain.send("desk", brightness=100)
    assert brightnesses(chain) == [0, 0, 0, 100, 100, 100]
    assert chain.chain.reading.current_ma < before_ma


def test_lit_leds_scale_in_proportion_and_the_light_reports_the_brightest(chain):
    chain.send("desk/left", brightness=20)
    chain.send("desk/right", brightness=255)
    assert chain.state()["brightness"] == 255
    chain.send("desk", brightness=229)
    assert brightnesses(chain) == [18] * 3 + [229] * 3


@pytest.mark.parametrize("levels", [(20, 255), (1, 2), (3, 200), (127, 254)])
def test_down_to_1_and_up_again_gives_the_same_bytes(chain, levels):
    chain.send("desk/left", brightness=levels[0], color="orange")
    chain.send("desk/right", brightness=levels[1])
    chain.send("desk", brightness=255)
    before = chain.writes[-1]
    for brightness in (77, 1, 3, 1):
        chain.send("desk", brightness=brightness)
        assert len(chain.lit()) == 6
    chain.send("desk", brightness=255)
    assert chain.writes[-1] == before


@pytest.mark.parametrize("off", [["OFF"], ["OFF", "OFF"], ["TOGGLE"], [{"brightness": 0}]])
def test_off_and_on_leaves_the_gaps_in_a_pattern(chain, off):
    chain.publish("chain/desk/pixels/set", DOTS)
    before = chain.writes[-1]
    for command in off:
        chain.send("desk", command)
    assert chain.modes() == ["asleep"] * 6
    chain.send("desk", "ON")
    assert chain.writes[-1] == before


def test_an_effect_carries_on_after_off_and_on(chain):
    steady = Rig()
    for rig in (chain, steady):
        rig.send("desk", effect="rainbow", speed=2)
    chain.send("desk", "OFF")
    chain.send("desk", "ON")
    assert (chain.state()["effect"], chain.state()["speed"]) == ("rainbow", 2)
    assert chain.run(1)[-1] == pytest.approx(steady.run(chain.now - steady.now)[-1], abs=0.05)


def test_on_after_sleep_brings_the_picture_back(chain):
    chain.publish("chain/desk/pixels/set", DOTS)
    chain.sleep()
    chain.send("desk", brightness=9)
    assert brightnesses(chain) == [9, 0, 9, 0, 9, 0]


def test_a_segment_keeps_its_own_picture_through_an_off_of_the_chain(chain):
    chain.publish("chain/desk/pixels/set", DOTS)
    for address, command in [("desk/left", "OFF"), ("desk", "OFF"), ("desk", "ON")]:
        chain.send(address, command)
    assert chain.lit() == [4]
    chain.send("desk/left", "ON")
    assert chain.lit() == [0, 2, 4]


def test_on_does_nothing_to_a_lit_light_and_fill_lights_it_all(chain):
    chain.send("desk/4", brightness=9)
    chain.send("desk", "ON")
    assert chain.lit() == [4]
    chain.send("desk", brightness=50, fill=True)
    assert brightnesses(chain) == [50] * 6


def test_a_colour_fills_the_light_at_its_brightness(chain):
    chain.send("desk/right", brightness=20)
    chain.send("desk", color="red")
    assert (brightnesses(chain), chain.leds.pwm[:, 1:].any()) == ([20] * 6, False)


@pytest.mark.parametrize("color", [{"color": "red"}, {"color_temp": 3000}])
@pytest.mark.parametrize(("effect", "afterwards"), [("comet", "comet"), ("rainbow", "off")])
def test_a_colour_recolours_only_an_effect_that_is_drawn_in_it(chain, color, effect, afterwards):
    chain.send("desk", effect=effect)
    chain.send("desk", color)
    assert chain.state()["effect"] == afterwards


@pytest.mark.parametrize("white", [{"color_temp": 2200}, {"color": "white"}, {"state": "ON"}])
@pytest.mark.parametrize("chip", ["ab-pl1515", "sk6812-rgbw"])
def test_a_white_retunes_lit_whites_and_lights_nothing_else(chip, white):
    chain = Rig(segments=HALVES, keep_picture=True, chip=chip)
    chain.send("desk/right", white)
    chain.send("desk", color_temp=4000, brightness=90)
    assert (brightnesses(chain), chain.state()["color_temp"]) == ([0, 0, 0, 90, 90, 90], 4000)


def test_a_white_fills_a_light_that_shows_a_colour(chain):
    chain.send("desk/right", color="red")
    chain.send("desk", color_temp=4000)
    assert len(chain.lit()) == 6


def test_a_null_state_changes_what_the_next_on_shows(chain):
    chain.publish("chain/desk/pixels/set", DOTS)
    chain.send("desk", "OFF")
    chain.send("desk", state=None, brightness=7, effect="breathe")
    assert chain.lit() == []
    chain.send("desk", "ON")
    assert (brightnesses(chain), chain.state()["effect"]) == ([7, 0, 7, 0, 7, 0], "breathe")


@pytest.mark.parametrize("keep_picture", [False, True])
def test_a_wake_shows_what_a_null_state_changed_during_sleep(keep_picture):
    chain = Rig(keep_picture=keep_picture)
    chain.send("desk", effect="comet")
    chain.sleep()
    chain.send("desk", state=None, effect="fire", palette="glacier")
    chain.wake()
    assert (chain.state()["effect"], chain.state()["palette"]) == ("fire", "glacier")


@pytest.mark.parametrize("look", [{"color": "red"}, {"effect": "color_loop"}, {"palette": ["red", "red"]}])
@pytest.mark.parametrize("switch", ["ON", None])
def test_a_look_fills_a_light_at_its_brightness_and_leds_that_were_dimmed_fade_up(look, switch):
    chain = Rig(keep_picture=True)
    chain.send("desk", color="red", brightness=200)
    chain.send("desk/2", brightness=9)
    dim = chain.shown(2)
    chain.send("desk", state=switch, transition=1, **look)
    assert chain.shown(2) == pytest.approx(dim, abs=8)
    chain.run(1.1)
    assert (chain.shown(2), chain.state("desk/2")["brightness"]) == (chain.shown(0), 200)
