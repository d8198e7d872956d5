"""A chain's presets as a list: finding one, and each change as a new list. Each function raises CommandError."""

import itertools
import unicodedata

from ledchain.errors import CommandError, quoted, suggestion
from ledchain.storage.library_format import Preset

MAX_PRESETS = 250  # of a chain

Presets = tuple[Preset, ...]


def folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def named(presets: Presets, name: str) -> Preset | None:
    return next((preset for preset in presets if folded(preset.name) == folded(name)), None)


def found(presets: Presets, name: str) -> Preset:
    if preset := named(presets, name):
        return preset
    raise CommandError(f"there is no preset {quoted(name)}: {suggestion(name, (one.name for one in presets))}")


def with_saved(presets: Presets, new: Preset) -> Presets:
    """One of the same name is replaced, and keeps its place, its spelling and its key."""
    if old := named(presets, new.name):
        return _replaced(presets, old, new._replace(name=old.name, first_name=old.first_name))
    if len(presets) >= MAX_PRESETS:
        raise CommandError(f"preset {quoted(new.name)} is refused: a chain has at most {MAX_PRESETS}; delete one first")
    taken = {preset.key for preset in presets}
    if new.name in taken:  # by one that had this name first
        numbered = (f"{new.name} {number}" for number in itertools.count(2))
        new = new._replace(first_name=next(key for key in numbered if key not in taken))
    return (*presets, new)


def with_renamed(presets: Presets, old: Preset, name: str) -> Presets:
    if named(presets, name) not in (None, old):
        raise CommandError(f"there is already a preset {quoted(name)}: delete it first, or choose another name")
    return _replaced(presets, old, old._replace(name=name, first_name="" if old.key == name else old.key))


def with_moved(presets: Presets, moving: Preset, place: int) -> Presets:
    others = without(presets, moving)
    return (*others[:place], moving, *others[place:])


def without(presets: Presets, gone: Preset) -> Presets:
    return tuple(preset for preset in presets if preset is not gone)


def _replaced(presets: Presets, old: Preset, new: Preset) -> Presets:
    return tuple(new if preset is old else preset for preset in presets)
