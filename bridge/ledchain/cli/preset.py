"""`ledchain preset`."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, with_link
from ledchain.cli.pace import pace_options
from ledchain.errors import LedchainError, printable
from ledchain.mqtt.payloads import json_object


@click.group("preset")
def command() -> None:
    """Save what a chain shows under a name, and bring it back."""


@command.command("save")
@click.argument("light", type=address)
@click.argument("name")
@with_link
async def save(link: BridgeLink, light: str, name: str) -> None:
    """Save what a LIGHT shows as NAME: a chain, or a part of one, which then leaves the other LEDs alone."""
    chain = light.partition("/")[0]
    await link.ask(lambda topics: topics.chain(chain, "preset/set"), {"save": name, "light": light})
    click.echo(printable(f"{light}: saved {name}"))


@command.command("recall")
@click.argument("light", type=address)
@click.argument("name")
@pace_options
@click.option("--keep", is_flag=True, help="Leave a dark light dark, and show the preset at its next on.")
@with_link
async def recall(link: BridgeLink, light: str, name: str, keep: bool, **pace: str | None) -> None:
    """Show the preset NAME on a LIGHT: its chain, or a part of that."""
    message = {"preset": name, **pace} | ({"state": None} if keep else {})
    reply = await link.ask(lambda topics: topics.light(light, "set"), message)
    is_for_later = keep and reply["light"]["state"] == "OFF"
    click.echo(printable(f"{light}: {name} shows at the next on" if is_for_later else f"{light}: showing {name}"))


@command.command("next")
@click.argument("light", type=address)
@click.option("--step", type=int, default=1, help="So many presets on; back if negative. Default: 1.")
@pace_options
@with_link
async def next_preset(link: BridgeLink, light: str, step: int, **pace: str | None) -> None:
    """Show the preset after the last one that a LIGHT recalled."""
    reply = await link.ask(lambda topics: topics.light(light, "set"), {"preset_step": step, **pace})
    click.echo(printable(f"{light}: showing {reply['chain'].get('preset') or 'the next preset'}"))


@command.command("rename")
@click.argument("chain", type=address)
@click.argument("name")
@click.argument("new_name")
@with_link
async def rename(link: BridgeLink, chain: str, name: str, new_name: str) -> None:
    """Give a CHAIN's preset NAME a NEW_NAME. Its scene in Home Assistant stays the same one."""
    await link.ask(lambda topics: topics.chain(_whole(chain), "preset/set"), {"rename": name, "to": new_name})
    click.echo(printable(f"{chain}: {name} is now {new_name}"))


@command.command("move")
@click.argument("chain", type=address)
@click.argument("name")
@click.argument("place", type=click.IntRange(0))
@with_link
async def move(link: BridgeLink, chain: str, name: str, place: int) -> None:
    """Move a CHAIN's preset NAME to this PLACE in the list. The first is 0."""
    await link.ask(lambda topics: topics.chain(_whole(chain), "preset/set"), {"move": name, "to": place})
    click.echo(printable(f"{chain}: {name} is now at {place}"))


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
        raise click.BadParameter("presets are listed by chain, such as desk", param_hint="CHAIN")
    return chain
