"""Looking at processes that may end at any moment, as those for own effects do."""

import contextlib

import psutil


def children_of(pid):
    """Those that live, and theirs."""
    return [child for child in psutil.Process(pid).children(recursive=True) if not has_ended(child)]


def has_ended(process):
    return readings([process], psutil.Process.status) in ([], [psutil.STATUS_ZOMBIE])


def readings(processes, read):
    """What `read` gives for each, but for those that are gone before it is done."""
    found = []
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            found.append(read(process))
    return found
