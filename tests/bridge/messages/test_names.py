"""Names that people choose, as they are taken and as they are shown."""

import pytest

from ledchain.errors import printable, quoted, suggestion
from ledchain.storage.library import Library
from tests.support.rig import Rig, chain_config

NAMES = {
    "ideographic space": "夜\u3000の灯り",
    "no-break spaces": "Salon\xa0:\u202fsoir",
    "new emoji": "Tired \U0001fae9",
    "flag": "Up \U0001f3f4\U000e0067\U000e0062\U000e0073\U000e0063\U000e0074\U000e007f",
    "family": "\U0001f468\u200d\U0001f467",
    "direction mark": "ערב\u200f 2",
    "private use": "\uf8ff Music",
}
PASTED = {"zero width": "Even\u200bing", "soft hyphen": "Abend\xadlicht", "isolate": "\u2068Anna\u2069"}
ALL = NAMES | PASTED
CONTROLS = ["\0", "\t", "\n", "\r", "\x1b", "\x7f", "\x85", "\x9b", "\u2028", "\u2029", "\ud83d"]


def started(folder):
    library = Library(folder / "test.presets.json")
    library.load()
    return Rig(library=library)


@pytest.mark.parametrize("name", ALL.values(), ids=ALL)
def test_a_name_is_taken_as_typed_and_outlasts_a_restart(tmp_path, name):
    chain = started(tmp_path)
    chain.publish("chain/desk/preset/set", {"save": name})
    chain.publish("chain/desk/segment/set", {"name": name, "leds": "1"})
    chain.overlay(id=name)
    assert list(chain.chain.state.overlays) == [name]
    again = started(tmp_path)
    again.send("desk", preset=name)
    assert (again.library.presets(again.chain)[0].name, again.chain.made_segments[0].name) == (name, name)
    assert chain_config(id="desk", name=name).spec.name == name


@pytest.mark.parametrize("control", CONTROLS, ids=ascii)
def test_a_control_character_in_a_name_is_refused(chain, control):
    chain.publish("chain/desk/overlay/set", {"id": f"a{control}b"})
    assert ("id must be one line" in chain.errors[0], control in chain.errors[0]) == (True, False)
    assert not chain.chain.state.overlays


@pytest.mark.parametrize("name", NAMES.values(), ids=NAMES)
def test_a_name_is_shown_as_typed(name):
    assert (printable(name), quoted(name)) == (name, f"'{name}'")
    assert suggestion(name + "x", [name]) == f"did you mean '{name}'?"


@pytest.mark.parametrize("char", [*CONTROLS, "\u202e", "\u2067"], ids=ascii)
def test_what_would_steer_a_terminal_or_break_a_line_is_shown_escaped(char):
    name = f"evening{char}"
    for shown in (printable(name), quoted(name), suggestion("evening", [name]), suggestion("?", [name])):
        assert ascii(name)[1:-1] in shown


@pytest.mark.parametrize("text", ["it's", 'say "on"', "'\"", "a\\b", "red\u200b"])
def test_quotes_backslashes_and_what_cannot_be_seen_are_quoted_as_python_does(text):
    assert quoted(text) == repr(text)


@pytest.mark.parametrize(("name", "made"), [("Desk\u3000lamp", "desk_lamp"), ("Desk \U0001fae9", "desk")])
def test_an_id_leaves_out_spaces_and_emoji(tmp_path, name, made):
    chain = started(tmp_path)
    chain.publish("chain/desk/segment/set", {"name": name, "leds": "1"})
    assert (chain.chain.made_segments[0].address, chain_config(name=name).spec.id) == (f"desk/{made}", made)


@pytest.mark.parametrize("name", [*ALL.values(), "Anna's\xa0\U0001fae9", "C:\\xa0"], ids=ascii)
def test_a_name_is_taken_as_a_template_prints_it(chain, name):
    chain.publish("chain/desk/overlay/set", repr({"id": name}))
    assert list(chain.chain.state.overlays) == [name]
