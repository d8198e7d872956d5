"""Reaching a running bridge, for the commands that talk to one."""

import contextlib
import dataclasses
import functools
import os
from collections.abc import AsyncIterator, Awaitable, Callable
from pathlib import Path
from typing import Any

import click

from ledchain import tasks
from ledchain.cli.options import config_option, find_config
from ledchain.config import ConfigError, load_config, values
from ledchain.config.address import parse_address
from ledchain.errors import LedchainError, printable
from ledchain.mqtt.payloads import Json
from ledchain.mqtt.remote import Remote, open_remote
from ledchain.mqtt.settings import MqttSettings, TlsSettings
from ledchain.mqtt.topics import Topics

_OPTIONS = (
    config_option,
    click.option("--host", metavar="HOST", help="The broker's name or URL, instead of a config file's."),
    click.option("--port", type=click.IntRange(1, 65535), help="The broker's port."),
    click.option("--username", help="The login. Its password comes from $LEDCHAIN_PASSWORD."),
    click.option("--base-topic", type=values.topic, metavar="TOPIC", help="Default: ledchain."),
    click.option("--id", "bridge_id", type=values.identifier, metavar="ID", help="Default: the only bridge."),
    click.option("--timeout", type=click.FloatRange(0.1, 600), default=5, help="Seconds to wait. Default: 5."),
)


@dataclasses.dataclass(frozen=True)
class BridgeLink:
    settings: MqttSettings
    bridge_id: str | None
    timeout_s: float

    @contextlib.asynccontextmanager
    async def reach(self) -> AsyncIterator[tuple[Remote, str]]:
        """The connection, and the bridge's id."""
        async with open_remote(self.settings, self.timeout_s) as remote:
            yield remote, self.bridge_id or await _only_bridge(remote)

    async def ask(self, topic_of: Callable[[Topics], str], command: Json) -> Json:
        async with self.reach() as (remote, bridge_id):
            reply = await remote.ask(bridge_id, topic_of(remote.topics(bridge_id)), command)
        if not reply["chain"]["available"]:
            click.echo("The bridge has taken this, but cannot write to the chain: see its log.", err=True)
        return reply


def with_link(function: Callable[..., Awaitable[None]]) -> Callable[..., None]:
    """Give an async command the options that find a bridge, and pass it the BridgeLink that they name."""

    @functools.wraps(function)
    def command(file: Path | None, bridge_id: str | None, timeout: float, **arguments: Any) -> None:
        flags = {name: arguments.pop(name) for name in ("host", "port", "username", "base_topic")}
        given = {name: value for name, value in flags.items() if value is not None}
        settings = MqttSettings()
        # A config file that was only found lying about must not lend its login to another broker.
        if found := file if given.keys() & {"host", "port"} else find_config(file):
            try:
                config = load_config(found)
            except ConfigError:
                click.echo("To reach the bridge without this config file, give --host.", err=True)
                raise
            settings, bridge_id = config.mqtt, bridge_id or config.id
        if "host" in given:
            given |= _address_settings(given["host"], given.get("port"), settings)
        if given.get("username") == "":
            given |= {"username": None, "password": None}
        elif "username" in given:
            given["password"] = os.environ.get("LEDCHAIN_PASSWORD")
            if given["password"] is None:
                click.echo("$LEDCHAIN_PASSWORD is not set, so no password is sent.", err=True)

        async def main() -> None:
            await function(BridgeLink(dataclasses.replace(settings, **given), bridge_id, timeout), **arguments)

        tasks.run(main())

    return functools.reduce(lambda decorated, option: option(decorated), reversed(_OPTIONS), command)


def address(text: str) -> str:
    """A light's address as typed on the command line."""
    try:
        return "/".join(map(values.identifier, text.split("/", 1)))
    except ValueError:
        raise ValueError("must be an address such as desk or desk/left: `ledchain status` lists them") from None


def describe_light(state: Json) -> str:
    if state.get("state") != "ON":
        return "OFF"
    color = state.get("color", {})
    shade = "#" + bytes(color.values()).hex() if color else f"{state.get('color_temp')} K"
    effect = "" if state.get("effect", "off") == "off" else f", effect {state['effect']}"
    return printable(f"ON, brightness {state.get('brightness')}, {shade}{effect}")


def _address_settings(text: str, port: int | None, settings: MqttSettings) -> dict[str, Any]:
    """The settings that `--host` replaces."""
    try:
        broker = parse_address(text)
    except ValueError as error:  # here, as click would quote a value that may hold a password
        raise click.BadParameter(str(error), param_hint="'--host'") from None
    if port and broker.port not in (None, port):
        raise click.BadParameter("differs from the port in --host", param_hint="'--port'")
    port = port or broker.port
    if broker.tls is None:
        return {"host": broker.host, "port": port or settings.port}
    return {
        "host": broker.host,
        "port": port or broker.usual_port(broker.tls),
        "tls": (settings.tls or TlsSettings()) if broker.tls else None,
        "websocket_path": broker.websocket_path,
    }


async def _only_bridge(remote: Remote) -> str:
    statuses = await remote.retained(remote.topics("+").status)
    online = {topic: status for topic, status in statuses.items() if status == b"online"}
    ids = sorted(topic.split("/")[-2] for topic in online or statuses)
    if len(ids) == 1:
        return ids[0]
    where = f"under {remote.settings.base_topic}/ on {remote.settings.address}"
    if ids:
        raise LedchainError(f"there are several bridges {where}: choose among {', '.join(ids)} with --id")
    raise LedchainError(f"no answer: there is no bridge {where}. Is `ledchain run` running?")
