"""The `setup` topic."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from ledchain.chips.table import CHIPS, Chip
from ledchain.doctor import Finding
from ledchain.doctor.machine import Account, check_machine
from ledchain.doctor.made import check_made
from ledchain.doctor.pins import pin_warnings
from ledchain.doctor.supply import check_supplies
from ledchain.mqtt.payloads import Json
from ledchain.output.spi import bus_of
from ledchain.setup.roster import Roster


def machine_findings(roster: Roster, root: Path) -> list[Finding]:
    """It reads files, and asks nothing over the network."""
    config, account = roster.config, Account.current()
    findings = (
        *check_made(config, roster.set_aside, root),
        *check_machine(config, account, root),
        *check_supplies(config, account),
        *pin_warnings(config, root),
    )
    return [finding for finding in findings if finding.mend]


def report(roster: Roster, findings: Iterable[Finding]) -> Json:
    return {
        "chains": [{"id": chain_id, **keys} for chain_id, keys in roster.made.items()],
        "set_aside": roster.set_aside,
        "buses": roster.buses,
        "free_buses": _free_buses(roster),
        "parts": [_part(chip) for chip in CHIPS],
        "findings": [{"id": _id_of(fact), "fact": fact, "fix": fix} for fact, fix in dict.fromkeys(findings)],
    }


def _free_buses(roster: Roster) -> list[str]:
    """One path for each wire."""
    outputs = (output.settings for chain in roster.config.chains for output in chain.outputs)
    taken = {bus_of(settings.device) for settings in outputs if settings.is_spi}
    first_paths = {bus_of(path): path for path in reversed(roster.buses)}
    return sorted(path for wire, path in first_paths.items() if wire not in taken)


def _part(chip: Chip) -> Json:
    plain = {name: getattr(chip, name) for name in ("id", "part", "order", "has_level", "volts", "channel_ma")}
    return plain | {"has_dies": chip.dies is not None}


def _id_of(fact: str) -> str:
    return hashlib.sha256(fact.encode(errors="replace")).hexdigest()[:16]
