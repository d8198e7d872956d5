"""Any sequence of commands, against the rules written out LED by LED."""

from dataclasses import dataclass
from fractions import Fraction

from hypothesis import given
from hypothesis import strategies as st

from ledchain.storage import state_format
from tests.support.rig import HALVES, Rig

LIGHTS = {"desk": range(6), "desk/left": range(3), "desk/right": range(3, 6), "desk/1": [1], "desk/4": [4]}
STATES = st.sampled_from(["ON", "ON", "OFF", "TOGGLE", None])
LOOKS = st.sampled_from(
    [
        {},
        {},
        {},
        {"color": "red"},
        {"color_temp": 2700},
        {"color_temp": 4000},
        {"effect": "shimmer"},
        {"effect": "ocean"},
    ]
)
commands = st.builds(
    lambda state, look, brightness: {"state": state, "transition": 0, **look, **brightness},
    STATES,
    LOOKS,
    st.fixed_dictionaries({}, optional={"brightness": st.integers(1, 255)}),
)


@dataclass
class Led:
    on: bool = False
    brightness: Fraction = Fraction(255)
    color: object = "white"
    effect: str = "off"
    memory: int = 0

    @property
    def white(self):
        return self.color != "red" and self.effect != "ocean"


def carry_out(leds, command):
    lit = [led for led in leds if led.on]
    state = ("OFF" if lit else "ON") if command["state"] == "TOGGLE" else command["state"]
    if state == "OFF" and lit:
        for led in leds:
            led.memory, led.on = 2 if led.on else min(led.memory, 1), False
    picture = lit or [led for led in leds if led.memory == max(other.memory for other in leds)]
    brightest = max(led.brightness for led in picture)
    color = command.get("color") or command.get("color_temp")
    retunes = "color_temp" in command and all(led.white for led in picture)
    fills = "effect" in command or (color and not retunes)
    for led in leds:
        in_picture = any(led is other for other in picture)
        if fills:
            led.brightness = Fraction(command.get("brightness", brightest))
            led.effect = led.effect if in_picture or state != "ON" else "off"
        elif in_picture and "brightness" in command:
            led.brightness = max(led.brightness * command["brightness"] / brightest, Fraction(1, 1000))
        if fills or in_picture:
            led.on |= state == "ON"
            led.color = color or led.color
            led.effect = command.get("effect", "off" if color and led.effect == "ocean" else led.effect)


@given(st.lists(st.tuples(st.sampled_from(list(LIGHTS)), commands), max_size=20))
def test_any_sequence_of_commands_keeps_the_picture_as_a_plain_model_does(steps):
    chain, leds = Rig(segments=HALVES, keep_picture=True), [Led() for _ in range(6)]
    for address, command in steps:
        chain.send(address, command)
        carry_out([leds[led] for led in LIGHTS[address]], command)
        assert [mode != "asleep" for mode in chain.modes()] == [led.on for led in leds]
        for place, led in enumerate(leds):
            state = chain.state(f"desk/{place}")
            assert state["brightness"] == max(1, int(led.brightness + Fraction(501, 1000)))
            assert state.get("color_temp") == (None if isinstance(led.color, str) else led.color)
            assert state["effect"] == (led.effect if led.on else "off")
        if lit := [place for place, led in enumerate(leds) if led.on]:
            assert chain.state()["brightness"] == max(chain.state(f"desk/{place}")["brightness"] for place in lit)


extras = st.sampled_from([{"speed": 0.3}, {"brightness_step_onoff": -90}, {"fill": True, "color": "teal"}])
messages = st.lists(
    st.tuples(st.sampled_from([f"light/{address}/set" for address in LIGHTS]), commands | extras)
    | st.tuples(st.just("chain/desk/sleep/set"), st.sampled_from(["ON", "OFF"]))
    | st.tuples(st.just("chain/desk/pixels/set"), st.just({"colors": ["gold", None, "navy", None]})),
    max_size=10,
)


def played(steps, **keys):
    chain = Rig(segments=HALVES, **keys)
    for step in steps:
        chain.publish(*step)
    return chain


def outside(chain):
    """All that a user can see of a chain; the bytes too, unless time moves them."""
    states = [chain.state(f"desk/{led}") for led in range(6)]
    moves = any(state["effect"] != "off" for state in states)
    return states, chain.chain.state.sleeping, moves or chain.writes[-1]


@given(st.booleans(), messages, messages, messages)
def test_any_state_then_a_snapshot_any_commands_and_a_restore_is_that_state(keep_picture, first, meanwhile, later):
    untouched, chain = (played(first, keep_picture=keep_picture) for _ in range(2))
    snapshot = chain.snapshot()
    for step in meanwhile:
        chain.publish(*step)
    chain.send("desk", snapshot=snapshot)
    assert (chain.snapshot(), outside(chain)) == (snapshot, outside(untouched))
    for step in later:  # which show whether the memories came back too
        for rig in (chain, untouched):
            rig.publish(*step)
        assert outside(chain) == outside(untouched)


@given(messages)
def test_any_state_is_the_same_after_a_restart(steps):
    chain = played(steps, keep_picture=True)
    records = state_format.parse(state_format.dump({"desk": state_format.record_of(chain.chain.state)}))
    restarted = Rig(state=state_format.state_from(records["desk"], chain.chain.spec))
    assert restarted.snapshot() == chain.snapshot()
