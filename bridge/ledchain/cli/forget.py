"""`ledchain forget`."""

import click

from ledchain.cli.bridge_link import BridgeLink, with_link
from ledchain.config import values
from ledchain.errors import LedchainError
from ledchain.mqtt import discovery
from ledchain.mqtt.payloads import OFFLINE, json_object
from ledchain.mqtt.remote import NoAnswerError, open_remote


@click.command("forget")
@click.argument("retired_id", metavar="ID", type=values.identifier)
@with_link
async def command(link: BridgeLink, retired_id: str) -> None:
    """Clear the retained topics of a retired bridge, and with them its discovered entities."""
    async with open_remote(link.settings, link.timeout_s) as remote:
        topics = remote.topics(retired_id)
        held = await remote.retained(topics.status, topics.info, *topics.states, *topics.commands)
        if not held:
            raise LedchainError(f"the broker holds nothing under {topics.prefix}")
        if held.get(topics.status) != OFFLINE.encode():
            try:
                await remote.ask(retired_id, topics.ping, {})
            except NoAnswerError:
                pass
            else:
                raise LedchainError(f"bridge {retired_id!r} is running: stop it first")
        stale = [*discovery.configs(topics, json_object(held.get(topics.info, b""))), *held]
        for topic in stale:
            await remote.client.send(topic, "", retain=True)
        if kept := await remote.retained(topics.status, topics.info, *topics.states):
            raise LedchainError(f"the broker still holds {len(kept)} topics: may this login write to them?")
    click.echo(f"Cleared {len(stale)} retained topics of bridge {retired_id}.")
