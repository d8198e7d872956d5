"""Programs written against 0.2.0 keep working. The fixture lists its public names, with their parameters."""

import functools
import importlib
import inspect
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from ledchain.moved import MOVED

RELEASED = json.loads((Path(__file__).with_name("fixtures") / "released-names.json").read_text())
MODULES = {old: new for old, new in MOVED.items() if ":" not in old}


@pytest.mark.parametrize("path", RELEASED)
def test_every_released_name_is_there_and_takes_its_arguments(path):
    module = importlib.import_module(path)
    for entry in RELEASED[path]:
        name, call, listed = entry.removesuffix(")").partition("(")
        found = functools.reduce(getattr, name.split("."), module)
        if call:
            by_place, by_name = (re.findall(r"\w+", part) for part in listed.partition("*")[::2])
            signature = inspect.signature(found)
            own = [first for first in signature.parameters if first == "self"]
            bound = signature.bind(*own, *by_place, **{key: key for key in by_name})
            assert all(key == value for key, value in bound.arguments.items()), entry


@pytest.mark.parametrize(("old", "new"), MODULES.items())
def test_an_old_path_gives_the_same_module(old, new):
    module = importlib.import_module(f"ledchain.{old}")
    assert module is importlib.import_module(f"ledchain.{new}")
    assert module.__spec__.name == f"ledchain.{new}"


def test_a_start_loads_no_old_path():
    program = "import sys, ledchain.cli.run; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "ledchain.app" in loaded
    assert {f"ledchain.{old}" for old in (*MODULES, "retired")}.isdisjoint(loaded)


def test_nothing_in_the_bridge_uses_an_old_path():
    package = Path(inspect.getfile(importlib.import_module("ledchain"))).parent
    for file in package.rglob("*.py"):
        for home, names in re.findall(r"from ledchain\.?([\w.]*) import (\([^)]*\)|.*)", file.read_text()):
            used = {home, *(f"{home}.{name}".lstrip(".") for name in re.findall(r"\w+", names))}
            assert used.isdisjoint(MODULES), file


def test_an_old_path_is_an_attribute_of_its_package_too():
    program = "import ledchain.app; ledchain.store.Store, ledchain.light.chain.Chain, ledchain.mqtt.sender.Sender"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
