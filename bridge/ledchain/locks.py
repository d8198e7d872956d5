"""Locks between processes. The kernel lets go of them when their holder dies, however it dies."""

import contextlib
import fcntl
import os
import re
from collections.abc import Iterable
from pathlib import Path


def lock(files: Iterable[Path], *, create: bool = False) -> contextlib.ExitStack:
    """Hold these files until the result is closed. Raises BlockingIOError if another process holds one.

    A file that cannot be opened is passed over: whoever needs it will meet that fault and name it better.
    """
    with contextlib.ExitStack() as held:
        for file in files:
            try:
                descriptor = os.open(file, os.O_RDONLY | os.O_NONBLOCK | (os.O_CREAT if create else 0), 0o644)
            except OSError:
                continue
            held.callback(os.close, descriptor)
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        return held.pop_all()


def is_held(file: Path) -> bool:
    """Asks the kernel's list: to try the lock would turn away a bridge that starts in that instant."""
    try:
        # By inode alone, as some file systems give another device number there.
        return re.search(rf"FLOCK .*:{file.stat().st_ino} ", Path("/proc/locks").read_text()) is not None
    except OSError:
        return False
