"""What runs in a guest's process. The bridge sends one of these functions with its arguments, and gets the result."""

import contextlib
import logging
import math
import os
import pickle
import signal
import socket
import sys
import types
from pathlib import Path
from typing import NamedTuple

from ledchain.color.lightness import Floats
from ledchain.effects import registry
from ledchain.effects.own import chatter
from ledchain.effects.own.guarded import Guarded, said, where

_GRACE_S = 2


class Defined(NamedTuple):
    name: str
    line: int


class Loaded(NamedTuple):
    effects: list[Defined]
    fault: str = ""


class Drawn(NamedTuple):
    light: Floats
    asked_for_colors: bool = False
    fault: str = ""


_functions: dict[tuple[Path, str], registry.Effect] = {}


def load(file: Path, source: bytes) -> Loaded:
    module = types.ModuleType(f"ledchain_own_effects_{file.stem}")
    module.__file__ = str(file)
    sys.modules[module.__name__] = module  # dataclasses look for it
    try:
        with registry.collecting() as functions:
            exec(compile(source, str(file), "exec"), vars(module))  # not an import, whose cache can miss an edit
    except BaseException as error:
        return Loaded([], f"{where(file, error, 1)}: cannot load its effects: {said(error)}")
    defined = []
    for function in functions:
        name = str(getattr(function, "__name__", "")).lower()
        defined.append(Defined(name, getattr(getattr(function, "__code__", None), "co_firstlineno", 1)))
        _functions.setdefault((file, name), function)
    return Loaded(defined)


def draw(file: Path, effect: Defined, leds: registry.Leds, t: Floats) -> Drawn:
    guarded = Guarded(effect.name, _functions.get((file, effect.name), _gone), file, effect.line)
    return Drawn(guarded(leds, t), leds.asked_for_colors, guarded.fault)


def serve(descriptor: int) -> None:
    pid = os.getpid()
    chatter.limit()
    logging.getLogger(Guarded.__module__).disabled = True  # the bridge says it, once
    with contextlib.suppress(OSError):
        Path("/proc/self/oom_score_adj").write_text("1000")  # if memory runs out, the guest goes and the bridge stays
    with contextlib.suppress(EOFError, OSError), socket.socket(fileno=descriptor) as line:
        line.set_inheritable(False)
        requests = line.makefile("rb")
        while True:
            function, arguments, limit_s = pickle.load(requests)
            signal.alarm(math.ceil(limit_s + _GRACE_S))  # ends a hang even if the bridge has been killed
            result = function(*arguments)
            if os.getpid() != pid:
                os._exit(0)  # a guest has forked, and only one process may answer
            signal.alarm(0)
            sys.stdout.flush()
            line.sendall(pickle.dumps(result))
    os.killpg(0, signal.SIGKILL)  # with whatever threads and processes the guests have started


def _gone(leds: registry.Leds, t: Floats) -> Floats:
    raise LookupError("its file did not load a second time")
