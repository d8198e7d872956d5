"""`ledchain preset`."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, with_link
from ledchain.errors import LedchainError, printable
from ledchain.mqtt.payloads import json_object


@click.group("preset")
def command() -> None:
    """Save what a chain shows under a name, and bring it back."""


@command.command("save")
@click.argument("chain", type=address)
@click.argument("name")
@with_link
async def save(link: BridgeLink, chain: str, name: str) -> None:
    """Save what a CHAIN shows as NAME."""
    await link.ask(lambda topics: topics.chain(_whole(chain), "preset/set"), {"save": name})
    click.echo(printable(f"{chain}: saved {name}"))


@command.command("recall")
@click.argument("light", type=address)
@click.argument("name")
@click.option("--transition", metavar="SECONDS", help="How long the fade takes.")
@with_link
async def recall(link: BridgeLink, light: str, name: str, transition: str | None) -> None:
    """Show the preset NAME on a LIGHT: its chain, or a part of that."""
    await link.ask(lambda topics: topics.light(light, "set"), {"preset": name, "transition": transition})
    click.echo(printable(f"{light}: showing {name}"))


@command.command("delete")
@click.argument("chain", type=address)
@click.argument("name")
@with_link
async def delete(link: BridgeLink, chain: str, name: str) -> None:
    """Delete a CHAIN's preset NAME."""
    await link.ask(lambda topics: topics.chain(_whole(chain), "preset/set"), {"delete": name})
    click.echo(printable(f"{chain}: deleted {name}"))


@command.command("list")
@click.argument("chain", type=address)
@with_link
async def list_presets(link: BridgeLink, chain: str) -> None:
    """List a CHAIN's presets."""
    async with link.reach() as (remote, bridge_id):
        topic = remote.topics(bridge_id).info
        info = json_object((await remote.retained(topic)).get(topic, b""))
    chains = {listed["id"]: listed for listed in info.get("chains", [])}
    if _whole(chain) not in chains:
        raise LedchainError(f"bridge {bridge_id!r} has no chain {chain!r}: `ledchain status` lists them")
    for name in chains[chain].get("presets", []):
        click.echo(printable(name))


def _whole(chain: str) -> str:
    if "/" in chain:
        raise click.BadParameter("a preset holds a whole chain, such as desk", param_hint="CHAIN")
    return chain
