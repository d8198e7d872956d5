"""Whether the chains' supply lines can be switched. It only asks, so no relay clicks."""

import errno
from collections.abc import Iterator
from pathlib import Path

from ledchain.config import Config
from ledchain.doctor import Finding
from ledchain.doctor.labels import labelled_supplies
from ledchain.doctor.machine import Account
from ledchain.output import gpio
from ledchain.output.base import SIMULATED, SupplySettings


def check_supplies(config: Config, account: Account) -> Iterator[Finding]:
    for label, supply in labelled_supplies(config):
        if supply.chip != SIMULATED:
            fact, fix = _check(supply, account)
            yield Finding(f"{label}: the supply's GPIO{supply.gpio} {fact}", fix)


def _check(supply: SupplySettings, account: Account) -> Finding:
    join_group = f"sudo usermod -aG gpio {account.name}, then log in again or restart the service"
    try:
        device = gpio.chip_of(supply)
        user, status = gpio.user_of(device, supply.gpio), Path(device).stat()
    except OSError as error:
        fix = join_group if error.errno == errno.EACCES else "check `gpio` and `chip` in `supply`; gpioinfo lists them"
        return Finding(f"cannot be used: {gpio.explained(supply, error).strerror}", fix)
    shift = 6 if status.st_uid == account.uid else 3 if status.st_gid in account.gids else 0
    if account.uid and not status.st_mode >> shift & 4:
        return Finding(f"is on {device}, which user {account.name} may not open", join_group)
    if user not in (None, gpio.CONSUMER):
        return Finding(f"is in use by {user}", "use another line, or stop what holds this one")
    return Finding(f"on {device} is {'held by ledchain' if user else 'free'}")
