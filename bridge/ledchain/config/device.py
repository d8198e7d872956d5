"""An output's `device`: an SPI bus, a board, or `simulated`. Each function raises ValueError with the fix."""

import ipaddress
import re
from collections.abc import Callable
from pathlib import Path

from ledchain.config import values
from ledchain.config.address import port_of
from ledchain.config.section import SecretValueError
from ledchain.output.base import DDP_PORT, SIMULATED, BoardAddress

DEFAULT_DEVICE = "/dev/spidev0.0"

_URL = re.compile(r"(?P<scheme>ddp|https?|[a-z][a-z0-9+]*(?=://)):/+(?P<rest>.*)", re.DOTALL)
_PLACE = re.compile(r"(?P<host>\[[^]]*\]|[^:/]*)(?::(?P<port>[^/]*))?(?P<path>/.*)?", re.DOTALL)
_EXAMPLE = "ddp://wled.local"


def read_device(text: str, path: Callable[[str], Path]) -> str | BoardAddress:
    word = text.strip().lower()
    if word == SIMULATED:
        return SIMULATED
    url = _URL.fullmatch(word)
    if not url and ("/" in word.rstrip("/") or word.startswith("/")):
        return str(path(text))
    if "@" in word:
        raise SecretValueError(f"must have no login, as DDP knows none: write it like {_EXAMPLE}")
    if url:
        if url["scheme"] != "ddp":
            raise ValueError(f"is not how a board is named: write {_as_board(url['rest'], with_port=False)}")
        return board_address(url["rest"])
    if re.search(r"[.:]|^localhost$|^wled", word.rstrip(".:")) and not word.startswith("spi"):
        raise ValueError(f"looks like a board's address: write {_as_board(word, with_port=True)}")
    raise ValueError(f"must be a path such as {DEFAULT_DEVICE}, a board such as {_EXAMPLE}, or `{SIMULATED}`")


def board_address(text: str) -> BoardAddress:
    """From what follows ddp://, in lower case."""
    place = _PLACE.fullmatch(text)
    if not place or (text.count(":") > 1 and "[" not in text):
        raise ValueError("must have an IPv6 address in brackets, such as ddp://[fd00::7]")
    try:
        host = values.host(place["host"]).removesuffix(".")
    except ValueError:
        raise ValueError(f"must name a board by its host name or IP address, such as {_EXAMPLE}") from None
    if place["path"] not in (None, "/"):
        raise ValueError("must end after the host or its port: a board's first LED goes into `start`")
    return BoardAddress(_one_machine(host), port_of(place["port"]) or DDP_PORT)


def _one_machine(host: str) -> str:
    try:
        address = ipaddress.ip_address(host)
    except ValueError:
        if re.fullmatch(r"[0-9.]+", host):  # which the system would complete to some address
            raise ValueError("must have a whole IP address, such as ddp://192.168.1.40") from None
        return host
    if address.is_multicast or address.is_unspecified or (address.version == 4 and address.packed[-1] == 255):
        raise ValueError("is a broadcast or group address: give each board an output, with its own address or name")
    return str(address)


def _as_board(text: str, *, with_port: bool) -> str:
    try:
        address = board_address(text.partition("/")[0])
    except ValueError:
        return f"it like {_EXAMPLE}"
    return str(address if with_port else BoardAddress(address.host))
