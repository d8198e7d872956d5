import json
from importlib import import_module
from pathlib import Path

import pytest

from custom_components import ledchain
from custom_components.ledchain.moved import MOVED

RELEASED = json.loads((Path(__file__).parent / "fixtures/names-0.2.0.json").read_text())


@pytest.fixture
def _custom_integrations():
    """Nothing here needs a Home Assistant."""


@pytest.mark.parametrize("path", RELEASED)
def test_every_released_name_can_be_imported(path):
    module = import_module(path)
    assert [name for name in RELEASED[path] if not hasattr(module, name)] == []


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_gives_the_module_itself_under_its_own_name(old, new):
    path = f"{ledchain.__name__}.{new}"
    module = import_module(f"{ledchain.__name__}.{old}")
    assert module is import_module(path)
    assert (module.__name__, module.__spec__.name) == (path, path)


@pytest.mark.parametrize(("old", "new"), MOVED.items())
def test_an_old_path_is_an_attribute_of_the_package_before_it_is_imported(old, new, monkeypatch):
    monkeypatch.delitem(vars(ledchain), old, raising=False)
    assert getattr(ledchain, old) is import_module(f"{ledchain.__name__}.{new}")


@pytest.mark.parametrize("name", ["nothing", "link.messages"])
def test_a_path_that_never_was_is_not_found(name):
    assert not hasattr(ledchain, name)
    with pytest.raises(ModuleNotFoundError):
        import_module(f"{ledchain.__name__}.{name}")
