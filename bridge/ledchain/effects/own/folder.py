"""Loading the Python files in `effects_dir`. Only the config can name that folder."""

import contextlib
import logging
import re
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import ClassVar, TypeVar

from ledchain.effects import registry
from ledchain.effects.own.guest import Guest
from ledchain.effects.own.helpers import Owner
from ledchain.effects.own.pool import MOST_PROCESSES, LostError, OustedError, Pool
from ledchain.effects.own.worker import Loaded
from ledchain.effects.registry import EFFECT_NAME, MAX_OWN_EFFECTS, Effect
from ledchain.errors import printable

T = TypeVar("T")

LIMIT_S = 8.0  # for the whole folder

_HEAD_START_S = 0.3  # of each file, before the next gets another process
_DEFINED = re.compile(rb"^\w+ +([a-zA-Z]\w*) *\(", re.MULTILINE)  # loosely, as the slip may be in `def` or `@effect`
_log = logging.getLogger(__name__)


@dataclass
class OwnEffects:
    effects: dict[str, Effect] = field(default_factory=dict)
    broken: set[str] = field(default_factory=set)  # named in a file that could not be run
    faults: list[str] = field(default_factory=list)
    pool: Pool = field(default_factory=Pool)

    _on_offer: ClassVar["OwnEffects | None"] = None

    def offer(self) -> list[int]:
        """In place of those before. Gives the numbers that LEDs must let go of."""
        for fault in self.faults:
            _log.warning("%s", printable(fault))
        before, OwnEffects._on_offer = OwnEffects._on_offer, self
        if before and before is not self:
            before.pool.close()
        return registry.offer_own(self.effects, self.broken - {"off", *registry.built_in(), *self.effects})


def load(folder: Path | None) -> OwnEffects:
    found = OwnEffects()
    try:
        listed = sorted(folder.iterdir()) if folder else []
    except OSError as error:
        found.faults.append(f"Cannot read effects_dir {folder}: {error.strerror}")
        return found
    sources = _read([file for file in listed if file.suffix == ".py" and not file.name.startswith((".", "_"))], found)
    if not sources:
        return found
    with contextlib.suppress(LostError), found.pool.borrow():
        pass  # the time that Python takes to start is no file's fault
    until_s = time.monotonic() + LIMIT_S
    outcomes = _in_turn([partial(_load_file, file, source, found.pool) for file, source in sources.items()], until_s)
    for (file, source), loaded in zip(sources.items(), outcomes, strict=True):
        late = Loaded([], f"{file}:1: cannot load its effects: the folder's {LIMIT_S:g} s were up")
        _take(file, source, loaded or late, found)
    _in_turn([guest.probe for guest in found.effects.values() if isinstance(guest, Guest)], until_s)
    found.pool.trim()
    return found


def _read(files: Sequence[Path], found: OwnEffects) -> dict[Path, bytes]:
    """Before any is run, so that the effects of one that the time runs out on are known by name."""
    sources = {}
    for file in files:
        try:
            sources[file] = file.read_bytes() if file.is_file() else b""  # a pipe would never end
        except OSError as error:
            found.faults.append(f"{file}:1: cannot load its effects: {error.strerror}")
    return sources


def _in_turn(tasks: Sequence[Callable[[], T]], until_s: float) -> list[T | None]:
    """One after another, but a slow one is left to run beside the next. None for those that the time ran out on."""
    threads = ThreadPoolExecutor(MOST_PROCESSES)
    futures: list[Future[T]] = []
    for task in tasks:
        if (left_s := until_s - time.monotonic()) > 0:
            futures.append(threads.submit(task))
            wait(futures[-1:], min(left_s, _HEAD_START_S))
    done = wait(futures, max(until_s - time.monotonic(), 0)).done
    threads.shutdown(wait=False, cancel_futures=True)
    return [future.result() if future in done else None for future in futures] + [None] * (len(tasks) - len(futures))


def _load_file(file: Path, source: bytes, pool: Pool) -> Loaded:
    if Owner(file) in pool.banned:
        return Loaded([], f"{file}:1: cannot load its effects: its threads were ended")
    try:
        with pool.borrow() as process:
            return process.load(file, source)
    except OustedError:
        return _load_file(file, source, pool)
    except LostError as error:
        return Loaded([], f"{file}:1: cannot load its effects: {error}")


def _take(file: Path, source: bytes, loaded: Loaded, found: OwnEffects) -> None:
    if loaded.fault:
        found.faults.append(loaded.fault)
        found.broken.update(name.decode().lower() for name in _DEFINED.findall(source)[:MAX_OWN_EFFECTS])
    elif not loaded.effects:
        found.faults.append(f"{file}:1: has no effect: put @effect above its function")
    for defined in loaded.effects:
        name, line = defined
        if not EFFECT_NAME.fullmatch(name):
            found.faults.append(f"{file}:{line}: an effect's name may hold only a-z, 0-9 and _")
        elif name in ("off", *registry.built_in(), *found.effects):
            found.faults.append(f"{file}:{line}: there is already an effect {name}: rename the function")
        elif len(found.effects) >= MAX_OWN_EFFECTS:
            found.faults.append(f"{file}:{line}: {name} is left out: at most {MAX_OWN_EFFECTS} effects are loaded")
        else:
            found.effects[name] = Guest(defined, file, source, found.pool)
