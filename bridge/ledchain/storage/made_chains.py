"""The file of the chains that messages have made.

    {"version": 1, "chains": {"shelf": {"name": "Shelf", "chip": "ws2812b", "count": 60}}}

Under its id, each has its keys as they were sent. The config's reader checks them at each start.
"""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ledchain.storage.stored_file import FormatError, chains_in

VERSION = 1
MAX_CHAINS = 32  # each has a thread
MAX_BYTES = 512 << 10

Keys = dict[str, Any]


def file_of(state_dir: Path, bridge_id: str) -> Path:
    return state_dir / f"{bridge_id}.chains.json"


def dump(chains: Mapping[str, Keys]) -> bytes:
    """Raises ValueError for a number that JSON does not have."""
    return json.dumps({"version": VERSION, "chains": chains}, allow_nan=False).encode()


def parse(raw: bytes) -> dict[str, Keys]:
    chains = chains_in(raw, VERSION)
    if len(raw) > MAX_BYTES or len(chains) > MAX_CHAINS:
        raise FormatError("it has more chains than a bridge takes")
    if not all(isinstance(keys, dict) for keys in chains.values()):
        raise FormatError("a chain has no keys")
    try:
        dump(chains)
    except (ValueError, RecursionError):
        raise FormatError("a chain has a wrong value") from None
    return chains


def peek(file: Path) -> dict[str, Keys]:
    """For any process but the bridge, so it sets nothing aside. Raises FormatError."""
    try:
        return parse(file.read_bytes())
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except OSError as error:
        raise FormatError(error.strerror) from None
