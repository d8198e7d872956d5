"""`ledchain sleep`, and the command that `wake` is too."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, describe_light, with_link
from ledchain.cli.pace import pace_options
from ledchain.errors import LedchainError, printable
from ledchain.mqtt.payloads import json_object


def _chain_id(text: str) -> str:
    if "/" in address(text):
        raise ValueError("only a whole chain sleeps and wakes: use `ledchain set` for a part of one")
    return address(text)


def sleep_switch(name: str, state: str, summary: str) -> click.Command:
    @click.command(name, help=f"{summary} With no CHAIN, every chain.")
    @click.argument("chain", type=_chain_id, required=False)
    @pace_options
    @with_link
    async def switch(link: BridgeLink, chain: str | None, **pace: str | None) -> None:
        message = {"state": state} | {key: value for key, value in pace.items() if value is not None}
        for chain_id in [chain] if chain else await _chain_ids(link):
            reply = await link.ask(lambda topics: topics.chain(chain_id, "sleep/set"), message)  # noqa: B023
            now = "asleep" if reply["chain"]["sleeping"] else f"awake, {describe_light(reply['light'])}"
            click.echo(f"{printable(chain_id)}: {now}")

    return switch


async def _chain_ids(link: BridgeLink) -> list[str]:
    async with link.reach() as (remote, bridge_id):
        topic = remote.topics(bridge_id).info
        info = json_object((await remote.retained(topic)).get(topic, b""))
    if "chains" not in info:
        raise LedchainError(f"no answer from bridge {bridge_id!r}: the broker has never heard of it")
    return [chain["id"] for chain in info["chains"]]


command = sleep_switch("sleep", "ON", "Turn a CHAIN off, and remember what was lit.")
