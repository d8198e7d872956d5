"""The features against each other, in any order: under a budget, on a switched supply, with restarts in between."""

import tempfile
from pathlib import Path

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ledchain.output.budget import estimate_ma
from ledchain.output.gpio import SimulatedLine
from ledchain.output.relay import Relay
from ledchain.storage import state_format
from ledchain.storage.library import Library
from tests.support.rig import FanRig, Rig, chain_config

BUDGET_MA = 60
MESSAGES = [
    ("light/desk/set", {"color_temp": 2700, "transition": 2}),
    ("light/desk/set", {"effect": "comet", "palette": "neon", "leds": "0-3"}),
    ("light/desk/set", {"state": "OFF", "transition": 1}),
    ("light/desk/set", {"brightness_move_onoff": -200}),
    ("light/desk/set", "stop"),
    ("light/desk/set", {"state": "TOGGLE", "sweep": 1.5, "sweep_from": "ends", "transition": 0.3}),
    ("light/desk/set", {"preset": "A", "brightness": 200, "sweep": 1, "sweep_steps": "segments"}),
    ("light/desk/set", {"effect": "fire", "sweep": 2, "sweep_from": "end", "sweep_steps": 2}),
    ("chain/desk/sleep/set", {"state": "TOGGLE", "sweep": 1}),
    ("light/desk/set", {"flash": 0.5}),
    ("light/desk/set", {"preset_step": 1, "transition": 1}),
    ("light/desk/made/set", {"preset": "A"}),
    ("light/desk/made/set", "TOGGLE"),
    ("light/desk/set", {"preset": "A", "state": None, "brightness": 40}),
    ("light/desk/set", {"palette": "lagoon", "transition": 1}),
    ("light/desk/set", {"brightness_move": "alternate"}),
    ("light/desk/made/set", {"brightness_step": -25}),
    ("chain/desk/preset/set", {"save": "B", "light": "desk/made"}),
    ("chain/desk/preset/set", {"rename": "B", "to": "A"}),
    ("chain/desk/preset/set", {"delete": "A"}),
    ("chain/desk/preset/set", {"save": "A"}),
    ("chain/desk/segment/set", {"name": "Made", "leds": "5-2"}),
    ("chain/desk/overlay/set", {"id": "door", "effect": "blink", "duration": 2, "transition": 0.5, "in_sleep": True}),
    ("chain/desk/overlay/set", {"id": "bar", "leds": "4-5", "value": 70, "palette": "battery", "transition": 1}),
    ("chain/desk/sleep/set", {"state": "TOGGLE", "transition": 1}),
]
chains = st.fixed_dictionaries(
    {"chip": st.sampled_from(["ab-pl1515", "sk6812-rgbw", "ws2815"]), "count": st.sampled_from([4, 6])}
)
steps = st.sampled_from([*MESSAGES, "stream", "snapshot", "restore"]) | st.tuples(
    st.sampled_from(["reload", "restart"]), chains
)


class Watched(Rig):
    def __init__(self, file, earlier=None, **keys):
        keys |= {
            "unused": "1",
            "max_current_ma": BUDGET_MA,
            "keep_picture": True,
            "fps": 5,
            "supply": {"gpio": 17, "linger": 1},
        }
        self.line, library, state = SimulatedLine(), Library(file), None
        library.load()
        if earlier:
            stored = state_format.parse(state_format.dump({"desk": state_format.record_of(earlier.chain.state)}))
            state = state_format.state_from(stored["desk"], chain_config(**keys).spec)
        super().__init__(state=state, relay=Relay(self.line), library=library, **keys)

    def write(self, data):
        super().write(data)
        assert self.line.on
        assert not self.leds.light()[1].any()
        assert estimate_ma(self.leds.chip, self.chain.frame) <= BUDGET_MA


@given(chains, st.lists(steps, max_size=12))
def test_nothing_breaks_the_budget_lights_an_unused_led_or_keeps_a_dark_chain_powered(keys, script):
    with tempfile.TemporaryDirectory() as folder:
        chain = Watched(file := Path(folder, "presets.json"), **keys)
        snapshot = chain.snapshot()
        for step in script:
            match step:
                case "stream":
                    chain.chain.show_live(np.full((3, chain.chain.spec.count), 200, np.uint8), chain.now)
                case "snapshot":
                    snapshot = chain.snapshot()
                case "restore":
                    chain.post("light/desk/set", {"snapshot": snapshot, "transition": 1})
                case ("reload" | "restart" as kind, new_keys):
                    earlier, chain = chain, Watched(file, chain, **new_keys)
                    chain.now = max(chain.now, earlier.now)
                    if kind == "reload":
                        chain.chain.carry_on_from(earlier.chain)
                case _:
                    chain.post(*step)
            chain.loop.notify()
            chain.run(0.45)
        chain.post("chain/desk/overlay/set", {"clear": True})
        chain.post("light/desk/set", "OFF")
        chain.run(6)
        assert (chain.line.on, chain.chain.reading.current_ma, chain.loop.due_s()) == (False, 0, np.inf)


outputs = st.lists(
    st.fixed_dictionaries(
        {"chip": st.sampled_from(["ab-pl1515", "sk6812-rgbw", "ws2815"]), "count": st.sampled_from([3, 4])},
        optional={"max_current_ma": st.just(25), "white_balance": st.just([1, 0.7, 0.4]), "dimming": st.just("steps")},
    ),
    min_size=2,
    max_size=3,
)


@given(outputs, st.lists(st.sampled_from([*MESSAGES, "stream"]) | outputs, max_size=12))
def test_nothing_breaks_the_budget_of_a_chain_or_of_any_of_its_outputs(first_outputs, script):
    def rewired(outputs, state=None):
        return FanRig(*outputs, state=state, library=library, **keys)

    keys = {"unused": "1", "max_current_ma": BUDGET_MA, "keep_picture": True}
    with tempfile.TemporaryDirectory() as folder:
        library = Library(Path(folder, "presets.json"))
        library.load()
        rig = rewired(first_outputs)
        for step in script:
            if step == "stream":
                rig.chain.show_live(np.full((3, rig.chain.spec.count), 200, np.uint8), rig.now)
            elif isinstance(step, list):
                earlier, spec = rig, rewired(step).config.spec
                rig = rewired(step, state_format.state_from(state_format.record_of(earlier.chain.state), spec))
                rig.now = earlier.now
                rig.chain.carry_on_from(earlier.chain)
                assert (rig.chain.state.on[:6] == earlier.chain.state.on[:6]).all()
            else:
                rig.post(*step)
            for _ in range(3):
                assert not rig.frame(0.15).pwm[:, 1].any()
                budgets_ma = [strip.max_current_ma or BUDGET_MA for strip in rig.chain.spec.strips]
                assert np.all(np.array(rig.currents_ma()) <= np.array(budgets_ma) + 1e-6)
                assert sum(rig.currents_ma()) <= BUDGET_MA + 1e-6
