"""Keeps the copies of the blueprints in the configuration folder up to date. All of it blocks.

| The copy is                            | Then           |
| missing, and was never offered         | it is added    |
| missing, and was offered               | it stays away  |
| as it was offered, or as in `RELEASED` | it is replaced |
| anything else, or a link               | it is left     |
"""

from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path

from .released import RELEASED


@dataclass(kw_only=True)
class Outcome:
    offered: dict[str, str]  # for each file's name, the digest of its unedited copy
    added: bool = False
    replaced: bool = False
    failed: list[str] = field(default_factory=list)
    error: OSError | None = None  # the last


def update_copies(shipped: Path, folder: Path, offered: dict[str, str]) -> Outcome:
    outcome = Outcome(offered=dict(offered))
    for source in sorted(shipped.glob("*.yaml")):
        try:
            _update(folder / source.name, source.read_bytes(), outcome)
        except OSError as error:
            outcome.failed.append(source.name)
            outcome.error = error
    return outcome


def digest(content: bytes) -> str:
    """A copy that went through Windows is not an edited one."""
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()


def _update(copy: Path, content: bytes, outcome: Outcome) -> None:
    offered, wanted = outcome.offered.get(copy.name), digest(content)
    if copy.is_symlink():
        unedited = False
    elif not copy.exists():
        if unedited := offered is None:
            _write(copy, content)
            outcome.added = True
    else:
        found = digest(copy.read_bytes())
        unedited = found in (wanted, offered, *RELEASED.get(copy.name, ()))
        if unedited and found != wanted:
            _write(copy, content)
            outcome.replaced = True
    if unedited or offered is None:
        outcome.offered[copy.name] = wanted


def _write(copy: Path, content: bytes) -> None:
    """Whole or not at all, as half a file would pass for an edited one."""
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f".{copy.name}.draft")
    try:
        draft.write_bytes(content)
        draft.replace(copy)
    finally:
        draft.unlink(missing_ok=True)
