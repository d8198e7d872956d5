"""`ledchain effects`."""

import click

from ledchain.light.effects import EFFECTS


@click.command("effects")
def command() -> None:
    """List the effects."""
    click.echo("\n".join(EFFECTS))
