import re

import numpy as np
import pytest
from click.testing import CliRunner

from ledchain.cli import main
from ledchain.effects import own
from ledchain.effects.registry import EFFECTS
from ledchain.mqtt import payloads
from ledchain.storage import state_format
from tests.support.process import ROOT
from tests.support.rig import HALVES, Rig

HEAD = "from ledchain.effects import effect\n\n@effect\ndef mine(leds, t):\n"
[EXAMPLE] = re.findall(r"```python\n(.*?)```", (ROOT / "docs/own-effects.md").read_text(), re.DOTALL)


@pytest.fixture
def load(tmp_path):
    def load(source, *chains):
        (tmp_path / "mine.py").write_text(source)
        gone = own.load(tmp_path).offer()
        for chain in chains:
            chain.chain.renew_effects(gone)
            chain.loop.notify()
            chain.next_frame()

    yield load
    own.load(None).offer()


def test_the_documented_example_moves_and_takes_a_palette(load, chain, caplog):
    load(EXAMPLE)
    chain.send("desk", effect="lighthouse")
    assert np.ptp(chain.run(4), axis=0).max() > 0.5
    chain.send("desk", palette=["red", "maroon"])
    assert (np.array(chain.run(4))[..., 1:].any(), caplog.text) == (False, "")


def test_the_cards_picture_of_an_effect_is_drawn_once_and_follows_an_edit(load):
    def picture():
        return payloads.previews([])["effects"]["mine"]

    load(HEAD + "    return leds.x")
    first = picture()
    assert picture() is first
    load(HEAD + "    return 1 - leds.x")
    assert picture() != first


def test_an_effect_that_ignores_palettes_is_given_one_anyway(load, chain):
    load(HEAD + "    return [leds.count / 6, leds.x * 0, leds.x * 0]")
    chain.send("desk", effect="mine", palette=["blue", "blue"])
    assert chain.shown() == (31, 0, 0, 255)


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("    return 1 / 0", r"mine.py:5: effect mine is dark: ZeroDivisionError"),
        ("    raise SystemExit", r"mine.py:5: effect mine is dark: SystemExit"),
        ("    return leds.x[:1]", r"mine.py:3: .* shape \(1,\), not \(3,\)"),
        ("    pass", r"mine.py:3: .* shape \(\)"),
        ("    return leds.x / 0", r"mine.py:3: .* NaN"),
        ("    return (", r"mine.py:5: cannot load its effects: SyntaxError"),
        ("    return leds.x\nimport nothing", r"mine.py:6: cannot load its effects: ModuleNotFoundError"),
    ],
)
def test_a_failing_effect_is_named_once_darkens_only_its_leds_and_is_back_when_fixed(load, body, said, caplog):
    good = HEAD + "    return leds.x * 0 + 1"
    load(good)
    chain = Rig(segments=HALVES)
    chain.send("desk/left", effect="mine")
    chain.send("desk/right", effect="shimmer")
    load(HEAD + body, chain)
    chain.run(1)
    assert (chain.lit(), len(re.findall(said, caplog.text)), len(caplog.records)) == ([3, 4, 5], 1, 1)
    restarted = Rig(state=state_format.state_from(state_format.record_of(chain.chain.state), chain.chain.spec))
    load(good, restarted)
    assert len(restarted.lit()) == 6


@pytest.mark.parametrize("slip", [("@effect", "@efect"), ("def ", "dfe ")])
def test_a_slip_in_an_effects_header_does_not_lose_it(load, chain, slip):
    good = HEAD + "    return leds.x * 0 + 1"
    load(good)
    chain.send("desk", effect="mine")
    load(good.replace(*slip), chain)
    assert chain.lit() == []
    load(good, chain)
    assert (chain.state()["effect"], len(chain.lit())) == ("mine", 6)


def test_an_effect_that_is_removed_leaves_its_colour_and_another_does_not_inherit_its_leds(load, chain):
    load(HEAD + "    return leds.x * 0")
    chain.send("desk", effect="mine", color="red")
    load(HEAD.replace("mine", "other") + "    return leds.x * 0", chain)
    assert (chain.state()["effect"], chain.shown(), "mine" in EFFECTS) == ("off", (31, 255, 0, 0), False)


def test_a_built_in_effect_cannot_be_replaced(load, caplog):
    fire = EFFECTS["fire"]
    load(HEAD.replace("mine", "fire") + "    return leds.x")
    assert (EFFECTS["fire"], "mine.py:3: there is already an effect fire" in caplog.text) == (fire, True)


@pytest.mark.parametrize(("source", "status"), [(HEAD + "    return leds.x", 0), (HEAD + "    return 1", 1)])
def test_the_command_line_previews_an_effect_from_the_configs_folder(load, tmp_path, source, status):
    load(source)
    (config := tmp_path / "led.yaml").write_text("effects_dir: .\nchains: [{name: A, chip: apa102, count: 1}]")
    result = CliRunner().invoke(main, ["effects", "mine", "-c", str(config), "--count", "4", "--seconds", "0.5"])
    assert (result.exit_code, result.stdout) == (status, ("    \n" if status else " -+#\n") * 2)
