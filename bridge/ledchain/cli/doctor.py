"""`ledchain doctor`."""

import contextlib
import os
from pathlib import Path

import click

from ledchain import tasks
from ledchain.cli.options import SERVICE_FILE, config_option, require_config
from ledchain.cli.service import load_as_service
from ledchain.config import load_config
from ledchain.doctor.boards import check_boards
from ledchain.doctor.broker import check_broker
from ledchain.doctor.machine import Account, check_machine
from ledchain.doctor.pins import pin_warnings
from ledchain.doctor.state_files import stray_file_warnings
from ledchain.doctor.supply import check_supplies
from ledchain.errors import printable

SERVICE_USER = "ledchain"


@click.command("doctor")
@config_option
@click.option("--root", type=click.Path(path_type=Path), default="/", hidden=True)
def command(file: Path | None, root: Path) -> None:
    """Check the Pi's settings, the boards and the broker, and print the fix for each fault."""
    file = require_config(file)
    is_service = os.path.realpath(file) == os.path.realpath(root / SERVICE_FILE.relative_to("/"))
    config, account = load_as_service(file, root) if is_service else load_config(file), Account.current()
    if is_service:
        with contextlib.suppress(KeyError):
            account = Account.named(SERVICE_USER)
    board_findings, board_warnings = check_boards(config)
    findings = [
        *check_machine(config, account, root),
        *check_supplies(config, account),
        *board_findings,
        tasks.run(check_broker(config.mqtt, config.id)),
    ]
    for fact, fix in findings:
        click.echo(f"FAULT  {printable(fact)}\n       {printable(fix)}" if fix else f"ok     {printable(fact)}")
    for fact, fix in (*pin_warnings(config, root), *board_warnings, *stray_file_warnings(config)):
        click.echo(f"WARN   {printable(fact)}\n       {printable(fix)}")
    if any(finding.mend for finding in findings):
        raise SystemExit(1)
