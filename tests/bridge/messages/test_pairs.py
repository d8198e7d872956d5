"""No key that we know is ever dropped."""

import itertools

import pytest

from ledchain.messages.commands import COMMAND_KEYS
from ledchain.storage import state_format
from ledchain.storage.library import Library
from tests.support.rig import HALVES, Rig

# Two values for each key. Whatever stands beside it, they must lead to different ends.
VALUES = {
    "state": ("OFF", "ON"),
    "brightness": (30, 60),
    "color": ("teal", "pink"),
    "color_temp": (2200, 5000),
    "effect": ("plasma", "ocean"),
    "speed": (2, 3),
    "palette": ("neon", "mint"),
    "flash": (0.5, 2),
    "brightness_step": (-10, -20),
    "brightness_step_onoff": (-10, -20),
    "brightness_move": (-10, -20),
    "brightness_move_onoff": (-10, -20),
    "move_rate": (10, 20),
    "snapshot": ("A", "B"),
    "preset": ("A", "B"),
    "preset_step": (1, 2),
    "leds": ("0-3", "0-4"),
    "transition": (0.5, 1),
    "sweep": (0.5, 1),
}
# These say how another key is carried out. With nothing for them to act on, no request is lost.
MANNERS = {"transition", "sweep", "sweep_from", "sweep_steps", "fill", "only_changes"}


def played(library, start, keep_picture, message):
    """All that comes of the message; None if it is refused."""
    chain = Rig(library=library, segments=HALVES, keep_picture=keep_picture, fps=4)
    chain.send("desk", start)
    if "snapshot" in message:
        message = message | {"snapshot": library.preset(chain.chain, message["snapshot"]).snapshot}
    chain.publish("light/desk/set", message)
    chain.run(1.2)
    return None if chain.errors else (chain.writes, chain.loop.due_s(), state_format.record_of(chain.chain.state))


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    chain = Rig(library=Library(tmp_path_factory.mktemp("pairs") / "presets.json"))
    for name, look in (("A", {"color": "red", "brightness": 150}), ("B", {"effect": "fire", "brightness": 99})):
        chain.send("desk", look)
        chain.publish("chain/desk/preset/set", {"save": name})
    return chain.library


def test_every_key_is_tried():
    assert VALUES.keys() | MANNERS == COMMAND_KEYS | {"leds"}


@pytest.mark.parametrize(
    "start", [{"brightness": 200}, {"brightness": 200, "effect": "breathe"}], ids=["still", "moving"]
)
@pytest.mark.parametrize("keep_picture", [False, True])
def test_beside_any_other_key_a_key_counts_or_is_refused(library, start, keep_picture):
    others = {key: values[0] for key, values in VALUES.items()} | {"fill": True, "only_changes": True}
    dropped = []
    for key, other in itertools.product(VALUES.keys() - MANNERS, others):
        one, two = (played(library, start, keep_picture, {other: others[other], key: value}) for value in VALUES[key])
        if key != other and one and one == two:
            dropped.append((key, other))
    idle = MANNERS if "effect" in start else MANNERS | {"speed"}  # with no effect, a speed has nothing to act on
    assert [(key, other) for key, other in dropped if key not in idle and (key != "leds" or other not in idle)] == []


@pytest.mark.parametrize(
    ("message", "cause"),
    [
        ({"speed": 2, "color": "red"}, "speed is an effect's"),
        ({"palette": "neon", "color": "red"}, "color and palette disagree"),
        ({"brightness_step": 9, "state": "OFF"}, "OFF disagree"),
        ({"brightness_move": 9, "transition": 1}, "sets its own pace"),
        ({"brightness_move": 9, "sweep": 1}, "a sweep would do nothing"),
        ({"state": "ON", "light": "desk/left"}, "this is the topic of desk"),
    ],
)
def test_a_key_that_would_do_nothing_is_named(chain, message, cause):
    chain.publish("light/desk/set", message)
    assert (cause in chain.errors[0], chain.lit()) == (True, [])
