"""What `init` asks of the broker."""

import os
from typing import Any

import click

from ledchain.cli.init.asking import answer, can_ask
from ledchain.config.address import parse_address


def ask_broker(flags: dict[str, Any]) -> dict[str, Any]:
    """The keys under `mqtt`. An empty `username` or `password` means none."""
    question = "MQTT broker (often homeassistant.local)"
    address = answer(flags, "host", question, lambda text: _address(text, flags["port"], flags["tls"]), "127.0.0.1")
    username = answer(flags, "username", "MQTT username, or none", str.strip, "")
    password = os.environ.get("LEDCHAIN_PASSWORD")
    if username and password is None and can_ask():
        password = click.prompt("MQTT password", "", hide_input=True, show_default=False)
    return {**address, "username": username, "password": password, "discovery": flags["discovery"]}


def _address(text: str, port: int | None, tls: bool) -> dict[str, Any]:
    """The keys for an address. The port and TLS get their own, which are there to be edited."""
    address = parse_address(text)
    if port is not None and address.port not in (None, port):
        raise ValueError("has another port than --port: leave one out")
    if tls and address.tls is False:
        raise ValueError("has no TLS, against --tls: start it with mqtts:// or wss://")
    tls, host = tls or bool(address.tls), address.host
    if address.websocket_path:
        bracketed = f"[{host}]" if ":" in host else host
        host = f"{'wss' if tls else 'ws'}://{bracketed}{address.websocket_path}"
    return {"host": host, "port": (address.port or address.usual_port(tls)) if port is None else port, "tls": tls}
