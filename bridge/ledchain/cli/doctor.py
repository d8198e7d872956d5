"""`ledchain doctor`."""

import contextlib
from pathlib import Path

import click

from ledchain import tasks
from ledchain.cli.options import config_option, require_config
from ledchain.cli.service import is_the_services, load_whole
from ledchain.doctor.boards import check_boards
from ledchain.doctor.broker import check_broker
from ledchain.doctor.machine import Account, check_machine
from ledchain.doctor.made import check_made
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
    roster, account = load_whole(file, root=root), Account.current()
    config = roster.config
    if is_the_services(file, root):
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
    for fact, fix in (
        *check_made(config, roster.set_aside, root),
        *pin_warnings(config, root),
        *board_warnings,
        *stray_file_warnings(config),
    ):
        click.echo(f"WARN   {printable(fact)}\n       {printable(fix)}")
    if any(finding.mend for finding in findings):
        raise SystemExit(1)
