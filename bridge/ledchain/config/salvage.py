"""The supplies that can still be made out in a config with faults.

A guess could switch a relay on, or drive somebody else's line. So a supply counts only where no fault touches its
line or its polarity.
"""

import difflib
import re
from pathlib import Path
from typing import NamedTuple

import yaml

from ledchain.config import broker, chains
from ledchain.config.document import ConfigError, Fault, compose, decode
from ledchain.config.made import supplies_of
from ledchain.config.reader import KEYS, id_and_state_dir, path_reader, read_file
from ledchain.config.section import Section
from ledchain.output.base import SupplySettings
from ledchain.storage import made_chains
from ledchain.storage.stored_file import FormatError

_MOST_SKIPPED_LINES = 20
_OTHER_KEYS = {*KEYS, *broker.KEYS, *chains.KEYS, "leds"} - {"chains", "outputs", "supply", "chip", "device"}
_LINE = re.compile(r"(?P<dash> *- )?\s*(?P<first>\{|\w*)")


class Salvage(NamedTuple):
    supplies: list[SupplySettings]
    complete: bool  # whether the file can name no others


def salvage_supplies(file: Path) -> Salvage:
    try:
        node, whole = _readable_part(read_file(file))
    except ConfigError:
        return Salvage([], complete=False)
    faults: list[Fault] = []
    reader = chains.ChainReader(path_reader(file), None)
    root = Section(node, "", KEYS, faults)
    read = [reader.read(section) for section in root.sections("chains", chains.KEYS)]
    named = [
        (f"chains[{place}]", f"chains[{place}].outputs[{number}]", supply)
        for place, chain in enumerate(read)
        for number, output in enumerate(chain.outputs)
        if (supply := output.settings.supply)
    ]
    polarities = {(supply.line, supply.active_low) for *_, supply in named}
    sure = [
        supply
        for *holders, supply in named
        if (supply.line, not supply.active_low) not in polarities
        and not any(_puts_in_doubt(fault, holder) for fault in faults for holder in holders)
    ]
    made, has_all_chains = None, bool(read)
    if "remote_setup" in root:
        made = _made_supplies(root, file)
        has_all_chains = made is not None
    complete = whole and has_all_chains and len(sure) == len(named) and not any(map(_may_hide_a_supply, faults))
    return Salvage(sure + (made or []), complete)


def first_on_each_line(supplies: list[SupplySettings]) -> list[SupplySettings]:
    """A later one may be of a made chain that is set aside for its polarity, and its off would be on."""
    firsts: dict[object, SupplySettings] = {}
    for supply in supplies:
        firsts.setdefault(supply.line, supply)
    return list(firsts.values())


def _made_supplies(root: Section, file: Path) -> list[SupplySettings] | None:
    """None if the made chains are not found, as a fault may hide where they are."""
    bridge_id, state_dir = id_and_state_dir(root, file)
    try:
        made = made_chains.peek(made_chains.file_of(state_dir, bridge_id))
    except FormatError:
        return None
    return supplies_of(made) if made else None


def _readable_part(raw: bytes) -> tuple[yaml.Node | None, bool]:
    """The file without the lines that are not YAML, and whether that is all of it. Raises ConfigError."""
    try:
        lines = decode(raw).split("\n")
    except UnicodeDecodeError:
        lines = decode(raw.decode(errors="replace").encode()).split("\n")
    for skipped in range(_MOST_SKIPPED_LINES):
        try:
            return compose("\n".join(lines).encode(), ""), not skipped
        except ConfigError as error:
            number = error.faults[0].line
            if not 0 < number <= len(lines) or (rest := _emptied(lines[number - 1])) is None:
                raise
            lines[number - 1] = rest
    return None, False


def _emptied(line: str) -> str | None:
    """What must stay of a line that is skipped. None if a supply could be misread without it."""
    start = _LINE.match(line)
    assert start
    is_whole_chain = start["dash"] and start["first"] == "{"
    if is_whole_chain or (start["first"] in _OTHER_KEYS and not re.search("gpio|active", line)):
        return start["dash"] or ""
    return None


def _puts_in_doubt(fault: Fault, holder: str) -> bool:
    """`holder` is a chain or an output."""
    parent, _, key = fault.key.rpartition(".")
    if parent == f"{holder}.supply":
        return not _resembles(key, "settle", "linger")
    if parent not in (holder, ""):
        return False
    # One of the supply's own keys, with too little indentation.
    strayed = _resembles(key, "gpio", "active_low") or (key == "chip" and fault.message.startswith("is already set"))
    return strayed or fault.key == f"{holder}.supply"


def _may_hide_a_supply(fault: Fault) -> bool:
    key = fault.key.rpartition(".")[2].partition("[")[0]
    return not fault.key or _resembles(key, "chains", "outputs", "supply", "gpio", "<<")


def _resembles(key: str, *known: str) -> bool:
    return bool(difflib.get_close_matches(key.lower(), known, cutoff=0.7))
