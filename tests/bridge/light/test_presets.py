"""Recalling presets: the one that shows, cycling, presets of one light, and the fields beside one."""

import pytest

from ledchain.mqtt import discovery, payloads
from ledchain.mqtt.topics import Topics
from ledchain.storage import state_format
from ledchain.storage.library import Library
from tests.support.rig import HALVES, Rig


class Desk(Rig):
    def __init__(self, file, state=None, keep_picture=True):
        (library := Library(file)).load()
        self.file = file
        super().__init__(state=state, library=library, segments=HALVES, keep_picture=keep_picture)

    def restarted(self):
        stored = state_format.parse(state_format.dump({"desk": state_format.record_of(self.chain.state)}))
        return Desk(self.file, state_format.state_from(stored["desk"], self.chain.spec), self.chain.spec.keep_picture)

    def preset(self, **message):
        self.publish("chain/desk/preset/set", message)

    def showing(self):
        return payloads.chain_state(self.chain)["preset"]

    def names(self):
        return [preset.name for preset in self.library.presets(self.chain)]

    def step(self, address="desk", step=1):
        self.send(address, preset_step=step)
        return self.showing()


@pytest.fixture(params=[True, False], ids=["keep_picture", "plain"])
def desk(request, tmp_path):
    """A is a picture with gaps and an effect; B and C are plain."""
    desk = Desk(tmp_path / "presets.json", keep_picture=request.param)
    desk.send("desk/0", color="red", brightness=100)
    desk.send("desk/4", effect="fire", brightness=200)
    desk.preset(save="A")
    for name, color in (("B", "blue"), ("C", "lime")):
        desk.send("desk", color=color, brightness=255)
        desk.preset(save=name)
    return desk


def brightnesses(desk):
    return {led: desk.state(f"desk/{led}")["brightness"] for led in desk.lit()}


@pytest.mark.parametrize("switch", [None, "OFF"])
@pytest.mark.parametrize(("darken", "light_up"), [("light/desk/set", "ON"), ("chain/desk/sleep/set", "TOGGLE")])
def test_a_preset_that_is_not_to_switch_on_is_for_the_next_on_or_wake(desk, switch, darken, light_up):
    desk.publish(darken, "TOGGLE")
    desk.writes.clear()
    desk.send("desk", preset="A", state=switch, transition=1)
    desk.run(2)
    assert (desk.writes, desk.state()["state"], desk.chain.state.sleeping) == ([], "OFF", "sleep" in darken)
    desk = desk.restarted()
    desk.publish(darken, light_up)
    assert (brightnesses(desk), desk.state("desk/4")["effect"], desk.showing()) == ({0: 100, 4: 200}, "fire", "A")


def test_a_snapshot_or_an_effect_with_a_null_state_is_for_the_next_on_too(desk):
    snapshot = desk.snapshot()
    for fields, effect in (({"effect": "plasma"}, "plasma"), ({"snapshot": snapshot}, "off")):
        desk.send("desk", "OFF")
        desk.send("desk", state=None, **fields)
        assert desk.lit() == []
        desk.send("desk", "ON")
        assert (len(desk.lit()), desk.state()["effect"]) == (6, effect)


def test_a_lit_light_takes_a_preset_with_a_null_state_at_once(desk):
    desk.send("desk", preset="A", state=None)
    assert desk.lit() == [0, 4]


@pytest.mark.parametrize("brightness", [100, 50])
def test_a_brightness_beside_a_preset_dims_that_picture(desk, brightness):
    desk.send("desk", preset="A", brightness=brightness)
    assert (brightnesses(desk), desk.showing()) == ({0: brightness // 2, 4: brightness}, "A")


def test_dimming_off_and_on_keep_the_preset_that_shows(desk):
    assert desk.showing() == "C"
    desk.send("desk", preset="b")
    for command in [
        {"brightness": 9},
        {"brightness_step": 9},
        "OFF",
        "ON",
        {"flash": 1, "color": "red"},
        {"effect": "off"},
    ]:
        desk.send("desk", command)
        assert desk.restarted().showing() == "B"


@pytest.mark.parametrize(
    ("topic", "message"),
    [
        ("light/desk/left/set", {"color_temp": 3000}),
        ("light/desk/set", {"speed": 2}),
        ("light/desk/set", {"effect": "off"}),
        ("light/desk/set", {"preset": "A", "color": "red"}),
        ("chain/desk/pixels/set", {"colors": [None]}),
        ("chain/desk/preset/set", {"delete": "A"}),
    ],
)
def test_a_change_of_look_ends_it(desk, topic, message):
    desk.send("desk", preset="A")
    desk.publish(topic, message)
    assert (desk.showing(), desk.errors) == (None, [])


def test_it_is_not_claimed_where_an_on_has_lost_its_effect(desk):
    for command in ({"preset": "A"}, "OFF", "ON"):
        desk.send("desk", command)
    assert desk.showing() == ("A" if desk.state("desk/4")["effect"] == "fire" else None)


def test_cycling_keeps_its_place_whatever_comes_between(desk):
    desk.send("desk", preset="A")
    desk.send("desk/left", preset="C")
    desk.send("desk", color="teal")
    desk.preset(save="D")
    desk.preset(rename="A", to="First")
    desk = desk.restarted()
    assert desk.step() == "B"
    desk.preset(delete="B")
    assert [desk.step(), desk.step("desk/left"), desk.step(step=-2)] == ["C", "D", "D"]


def test_a_toggle_that_turns_off_does_not_move_on(desk):
    desk.send("desk", preset="A")
    for _ in range(2):
        desk.send("desk", preset_step=1, state="TOGGLE")
    assert desk.showing() == "B"


def test_a_preset_of_one_light_leaves_the_other_leds_alone(desk):
    desk.send("desk", preset="A")
    desk.preset(save="Reading", light="desk/left")
    desk = desk.restarted()
    desk.send("desk", preset="B")
    desk.send("desk", preset="Reading", brightness=30)
    assert (brightnesses(desk), desk.showing()) == ({0: 30, 3: 255, 4: 255, 5: 255}, "Reading")
    desk.send("desk/right", preset="C")
    assert desk.step("desk/right") == "A"
    desk.publish("light/desk/right/set", {"preset": "Reading"})
    assert desk.errors == ["preset 'Reading' holds LEDs 0-2, and desk/right has none of them"]


def test_a_renamed_or_moved_preset_keeps_its_scene_and_its_name_can_be_used_again(desk):
    def scenes():
        info = payloads.info("Test", [desk.chain], "homeassistant", presets_of=desk.library.presets)
        [device] = discovery.configs(Topics("ledchain", "test"), info).values()
        return {part["name"]: key for key, part in device["components"].items() if part["platform"] == "scene"}

    before = scenes()
    desk.preset(rename="c", to="Night")
    desk.preset(move="night", to=0)
    assert desk.showing() == "Night"
    for name in ("C", "NIGHT"):
        desk.preset(save=name)
    desk = desk.restarted()
    assert (desk.names(), scenes()["Night"], len(set(scenes().values()))) == (["Night", "A", "B", "C"], before["C"], 4)


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ({"rename": "A", "to": "b"}, "already a preset 'b'"),
        ({"rename": "A"}, "to must be"),
        ({"rename": "Z", "to": "Y"}, "no preset 'Z'"),
        ({"move": "A", "to": 3}, "from 0 to 2"),
        ({"save": "A", "light": "desk/nowhere"}, "no light"),
        ({"save": "A", "to": 1}, "to has no place beside save"),
        ({"save": "A", "brightness": 9}, "brightness has no place"),
        ({"delete": "A", "light": "desk/left"}, "light has no place"),
    ],
)
def test_a_bad_change_is_named_and_changes_nothing(desk, message, cause):
    before = desk.file.read_bytes()
    desk.preset(**message)
    assert (cause in desk.errors[0], desk.file.read_bytes()) == (True, before)
