"""The released import paths that have moved, and where each now lives.

An old path gives the very module of the new one, so a name that is patched through either is patched in both.
"""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

MOVED = {
    "batch": "batching.batcher",
    "bridge": "link.bridge",
    "card_feed": "card.feed",
    "fields": "actions.fields",
    "forms": "actions.forms",
    "gestures": "batching.gestures",
    "issues": "link.issues",
    "library_actions": "actions.library",
    "messages": "link.payloads",
    "overlay_actions": "actions.overlays",
    "registry": "layout",
    "replies": "link.replies",
    "scene_calls": "batching.running_scene",
    "scenes": "batching.restore",
    "schemas": "link.schemas",
    "services": "actions.services",
    "targets": "actions.targets",
}

_PACKAGE = __name__.rpartition(".")[0]


def moved_module(name: str) -> ModuleType:
    """The module that was once this attribute of the package."""
    if name not in MOVED:
        raise AttributeError(f"module {_PACKAGE!r} has no attribute {name!r}")
    return import_module(f"{_PACKAGE}.{MOVED[name]}")


class _Finder(MetaPathFinder, Loader):
    def find_spec(self, name: str, path: Sequence[str] | None, target: ModuleType | None = None) -> ModuleSpec | None:
        package, _, module = name.rpartition(".")
        return ModuleSpec(name, self) if package == _PACKAGE and module in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        # An import gives whatever this leaves in sys.modules. A module from create_module would lose its __spec__.
        sys.modules[module.__name__] = moved_module(module.__name__.rpartition(".")[2])


sys.meta_path.append(_Finder())
