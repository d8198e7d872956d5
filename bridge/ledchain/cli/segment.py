"""`ledchain segment`."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, with_link
from ledchain.errors import printable


@click.group("segment")
def command() -> None:
    """Make some LEDs a light of their own, without touching the config."""


@command.command("set")
@click.argument("light", type=address)
@click.argument("name")
@click.argument("leds")
@with_link
async def set_segment(link: BridgeLink, light: str, name: str, leds: str) -> None:
    """Make the LEDS of a LIGHT, such as 20-39, the segment NAME."""
    message = {"light": light, "name": name, "leds": leds}
    await link.ask(lambda topics: topics.chain(light.partition("/")[0], "segment/set"), message)
    click.echo(printable(f"{light}: LEDs {leds} are {name}"))


@command.command("delete")
@click.argument("chain", type=address)
@click.argument("name")
@with_link
async def delete(link: BridgeLink, chain: str, name: str) -> None:
    """Delete a CHAIN's segment with this NAME or id."""
    await link.ask(lambda topics: topics.chain(chain.partition("/")[0], "segment/set"), {"delete": name})
    click.echo(printable(f"{chain}: deleted {name}"))
