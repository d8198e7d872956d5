"""Files in the state folder that seem to be this bridge's under another id, as a backup from another host is.

Several bridges may share the folder. So a file is named only if it has one of this config's chains, or made ones that
it would run, and its bridge is not running. If that bridge has ever run here, which its lock file shows, this one must
also lack a file of that kind.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from ledchain.config import Config
from ledchain.doctor import Finding
from ledchain.locks import is_held
from ledchain.storage.stored_file import FormatError, chains_in

_MADE = ".chains.json"
_ENDINGS = (_MADE, ".presets.json", ".json")
_STORED = re.compile(r"([a-z0-9_-]+)(?:\.presets|\.chains)?\.json")
_ANY_VERSION = 1 << 30


def stray_file_warnings(config: Config) -> Iterator[Finding]:
    try:
        ids = {match[1] for file in config.state_dir.iterdir() if (match := _STORED.fullmatch(file.name))}
    except OSError:  # loading and saving will say so
        return
    for other_id in sorted(ids - {config.id}):
        if _seems_ours(config, other_id):
            yield _finding(config, other_id)


def _seems_ours(config: Config, other_id: str) -> bool:
    folder = config.state_dir
    lock, endings = folder / f"{other_id}.lock", _endings_of(folder, other_id)
    if is_held(lock):
        return False
    if os.path.lexists(lock):
        endings = [ending for ending in endings if ending not in _endings_of(folder, config.id)]
    return any(_may_hold_a_chain_of(config, folder / f"{other_id}{ending}") for ending in endings)


def _endings_of(folder: Path, bridge_id: str) -> list[str]:
    files = {ending: folder / f"{bridge_id}{ending}" for ending in _ENDINGS}
    return [ending for ending, file in files.items() if os.path.isfile(file)]  # noqa: PTH113 (never raises)


def _may_hold_a_chain_of(config: Config, file: Path) -> bool:
    try:
        stored = chains_in(file.read_bytes(), _ANY_VERSION)
    except FormatError:
        return False
    except OSError as error:
        return isinstance(error, PermissionError)  # as when root has put it back
    could_be_made_here = config.remote_setup and file.name.endswith(_MADE) and bool(stored)
    return could_be_made_here or any(chain.spec.id in stored for chain in config.chains)


def _finding(config: Config, other_id: str) -> Finding:
    folder = config.state_dir
    endings = _endings_of(folder, other_id)
    files = " and ".join(str(folder / f"{other_id}{ending}") for ending in endings)
    renames = " and ".join(f"{other_id}{ending} to {config.id}{ending}" for ending in endings)
    replaces = " (which replaces what was saved since)" if set(endings) & set(_endings_of(folder, config.id)) else ""
    return Finding(
        f"{files} {'are' if len(endings) > 1 else 'is'} not used, as this bridge's id is {config.id}",
        f"if {other_id} was this bridge, stop it, put `id: {other_id}` in the config or rename {renames}{replaces}, "
        "and start it again",
    )
