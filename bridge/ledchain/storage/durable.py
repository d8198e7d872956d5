"""Files that a power cut leaves whole, and that are never destroyed when they cannot be read. All raise OSError."""

import contextlib
import itertools
import os
from pathlib import Path


def replace(file: Path, raw: bytes) -> None:
    """Returns once the new content is on the disk."""
    file.parent.mkdir(parents=True, exist_ok=True)
    draft = file.with_name(file.name + ".new")
    try:
        with draft.open("wb") as stream:
            stream.write(raw)
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(file)
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()  # on a full disk it holds the last free bytes
        raise
    sync_folder(file.parent)


def sync_folder(folder: Path) -> None:
    """Returns once a rename in it is on the disk."""
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def set_aside(file: Path) -> Path:
    names = (file.with_name(f"{file.name}.unread-{n}") for n in itertools.count(1))
    return file.rename(next(name for name in names if not name.exists()))
