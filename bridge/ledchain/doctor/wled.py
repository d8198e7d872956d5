"""Asking boards about themselves, over WLED's JSON API. Nothing is changed on them, and no answer is trusted."""

import contextlib
import errno
import http.client
import json
import socket
import threading
import time
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any

HTTP_PORT = 80
LIMIT_S = 5.0  # for all boards together, with the look-ups of their names
MAX_BYTES = 256 * 1024


class Outcome(Enum):
    NOT_FOUND = auto()  # its name
    UNREACHABLE = auto()
    SILENT = auto()
    NOT_WLED = auto()
    WLED = auto()


@dataclass(frozen=True)
class Answer:
    """A document that could not be had is empty."""

    outcome: Outcome
    info: dict[str, Any] = field(default_factory=dict)
    cfg: dict[str, Any] = field(default_factory=dict)
    state: dict[str, Any] = field(default_factory=dict)

    @property
    def name(self) -> str:
        """As the board sent it: not yet `printable`."""
        name = self.info.get("name")
        return name if isinstance(name, str) else ""

    @property
    def count(self) -> int:
        return int(number(self.info, "leds.count") or 0)

    @property
    def has_white(self) -> bool:
        return bool(number(self.info, "leds.rgbw"))


def value(document: object, path: str) -> object:
    """What a path such as `leds.count` leads to, or None."""
    for key in path.split("."):
        document = document.get(key) if isinstance(document, dict) else None
    return document


def number(document: object, path: str) -> float | None:
    """A switch is 0 or 1. None for anything that a board's 32 bits could not hold."""
    found = value(document, path)
    return found if isinstance(found, int | float) and abs(found) < 2**32 else None


def ask(hosts: Iterable[str]) -> dict[str, Answer]:
    """All at once. Each answer is what was known when the time ran out."""
    answers = dict.fromkeys(hosts, Answer(Outcome.NOT_FOUND))
    end_s = time.monotonic() + LIMIT_S
    # Nothing can interrupt a look-up, so a late thread is left behind.
    threads = [threading.Thread(target=_ask, args=(host, answers, end_s), daemon=True) for host in answers]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join(max(end_s - time.monotonic(), 0))
    return answers.copy()


def _ask(host: str, answers: dict[str, Answer], end_s: float) -> None:
    try:
        found = socket.getaddrinfo(host, HTTP_PORT, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        return
    family, _, _, _, peer = min(found, key=lambda entry: entry[0] != socket.AF_INET)  # where the stream goes
    answers[host] = Answer(Outcome.SILENT)
    try:
        info = _get(host, family, peer, "/json/info", end_s)
    except TimeoutError:
        return
    except OSError as error:
        is_away = error.errno in (errno.EHOSTUNREACH, errno.ENETUNREACH)
        answers[host] = Answer(Outcome.UNREACHABLE if is_away else Outcome.NOT_WLED)
        return
    if number(info, "leds.count") is None:
        answers[host] = Answer(Outcome.NOT_WLED)
        return
    answers[host] = Answer(Outcome.WLED, info)
    # One after another, as WLED has a single buffer for its answers.
    with contextlib.suppress(OSError):
        answers[host] = replace(answers[host], cfg=_get(host, family, peer, "/json/cfg", end_s))
    with contextlib.suppress(OSError):
        answers[host] = replace(answers[host], state=_get(host, family, peer, "/json/state", end_s))


def _get(host: str, family: socket.AddressFamily, peer: Any, path: str, end_s: float) -> dict[str, Any]:
    """Empty unless a JSON object comes. `http.client` knows no proxy and follows no redirect. Raises OSError."""
    if (left_s := end_s - time.monotonic()) <= 0:
        raise TimeoutError
    with socket.socket(family, socket.SOCK_STREAM) as line:
        line.settimeout(left_s)
        line.connect(peer)
        try:
            connection = http.client.HTTPConnection(host, HTTP_PORT)
            connection.sock = line
            connection.request("GET", path, headers={"Connection": "close"})
            with connection.getresponse() as response:
                body = response.read(MAX_BYTES + 1) if response.status == http.client.OK else b""
            document = json.loads(body) if len(body) <= MAX_BYTES else None
        except (http.client.HTTPException, ValueError, RecursionError):
            return {}
    return document if isinstance(document, dict) else {}
