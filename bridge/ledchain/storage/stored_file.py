"""The one way in which a file is loaded, set aside and saved.

Each is JSON with a `version` and `chains`. Its format's `parse` takes every version up to its own, which is how
old files migrate. A file that cannot be read is never written over.
"""

import json
import logging
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from ledchain.storage import durable

T = TypeVar("T")

_log = logging.getLogger(__name__)


class FormatError(Exception):
    """The file is damaged, or from a newer release."""


class StoredFile:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._unreadable = ""  # why it must be moved aside before it is written

    def load(self, parse: Callable[[bytes], T]) -> T | None:
        """None if there is none, or it has been set aside."""
        try:
            return parse(self.path.read_bytes())
        except (FileNotFoundError, NotADirectoryError):
            return None
        except (OSError, FormatError) as error:
            self._unreadable = getattr(error, "strerror", None) or str(error)
        try:
            self._set_aside()
        except OSError:
            _log.warning("Cannot use %s: %s. It is left as it is", self.path, self._unreadable)
        return None

    def save(self, raw: bytes) -> None:
        """Returns once it is on the disk. Raises OSError."""
        self._set_aside()
        durable.replace(self.path, raw)

    def _set_aside(self) -> None:
        if self._unreadable:
            aside = durable.set_aside(self.path)
            _log.warning("Cannot use %s: %s. It is kept as %s", self.path, self._unreadable, aside.name)
            self._unreadable = ""


def chains_in(raw: bytes, newest_version: int) -> dict[str, Any]:
    """The unchecked records of a file that has a version and `chains`."""
    try:
        document = json.loads(raw)
    except (ValueError, RecursionError):
        raise FormatError("it is not valid JSON") from None
    if not isinstance(document, dict) or type(version := document.get("version")) is not int or version < 1:
        raise FormatError("it has no version")
    if version > newest_version:
        raise FormatError(f"it is from a newer ledchain (format {version})")
    if not isinstance(records := document.get("chains"), dict):
        raise FormatError("it has no chains")
    return records
