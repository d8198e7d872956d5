"""Replacing files so that a full disk or a power cut leaves none half written."""

import contextlib
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

from ledchain.errors import LedchainError
from ledchain.storage.durable import sync_folder


class NewFile(NamedTuple):
    path: Path
    content: bytes
    mode: int


def write_all(*files: NewFile) -> None:
    """None is replaced until all are on the disk. The drafts have new names, as `config.txt.new` may be somebody's."""
    drafts: list[Path] = []
    try:
        for file in files:
            with tempfile.NamedTemporaryFile(dir=file.path.parent, delete=False) as stream:
                drafts.append(Path(stream.name))
                stream.write(file.content)
                stream.flush()
                with contextlib.suppress(PermissionError):  # FAT has no modes
                    os.fchmod(stream.fileno(), file.mode)
                os.fsync(stream.fileno())
        for file, draft in zip(files, drafts, strict=True):
            draft.replace(file.path)
            sync_folder(file.path.parent)
    except OSError as error:
        raise LedchainError(f"cannot write {file.path}: {error.strerror}") from None
    finally:
        for draft in drafts:
            with contextlib.suppress(OSError):
                draft.unlink()
