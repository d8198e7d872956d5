"""`ledchain notify`."""

from typing import Any

import click

from ledchain.cli.bridge_link import BridgeLink, address, with_link
from ledchain.errors import printable

DEFAULT_DURATION_S = 10


@click.command("notify")
@click.argument("light", type=address)
@click.option("--name", "overlay_id", metavar="ID", help="Its id. The same one replaces an overlay. Default: notify.")
@click.option("--color", help="A CSS name, or hex such as ff8000. Default: white.")
@click.option("--color-temp", "--kelvin", "color_temp", metavar="KELVIN", help="A white, such as 2700.")
@click.option("--brightness", metavar="0-255")
@click.option("--effect", help="One of `ledchain effects`, or off. Default: blink, unless it is a gauge.")
@click.option("--speed", metavar="0.1-10")
@click.option("--palette", help="A name from `ledchain effects --palettes`, or colours such as red,blue.")
@click.option("--leds", metavar="0-9,20", help="Only these, counted within the light.")
@click.option(
    "--duration", metavar="SECONDS", help=f"0 is until cleared. Default: {DEFAULT_DURATION_S}; a gauge stays."
)
@click.option("--priority", metavar="0-100", help="The highest shows. Default: 50.")
@click.option("--value", metavar="PERCENT", help="Show a gauge, filled this far.")
@click.option("--from", metavar="PERCENT", help="Where the gauge sets out from.")
@click.option("--background", metavar="COLOR", help="For the rest of the gauge.")
@click.option("--transition", metavar="SECONDS", help="The fade in and out; for a gauge, its time to the value.")
@click.option("--in-sleep", is_flag=True, default=None, help="Show on a sleeping chain too.")
@click.option("--clear", is_flag=True, help="End the overlay with this name; with none, all of the chain's.")
@with_link
async def command(link: BridgeLink, light: str, overlay_id: str | None, clear: bool, **fields: Any) -> None:
    """Show an alert or a gauge over a LIGHT, and then its picture again."""
    message = {key: value for key, value in fields.items() if value is not None}
    if clear:
        message |= {"clear": True} if overlay_id is None else {"clear": True, "id": overlay_id}
    else:
        alert = {} if "value" in message else {"effect": "blink", "duration": DEFAULT_DURATION_S}
        message = {"id": overlay_id or "notify", "light": light, **alert, **message}
        if message.get("duration") == "0":
            del message["duration"]
    reply = await link.ask(lambda topics: topics.chain(light.partition("/")[0], "overlay/set"), message)
    hidden = reply["chain"]["sleeping"] and not clear and "in_sleep" not in message
    outcome = "cleared" if clear else "hidden while the chain sleeps: see --in-sleep" if hidden else "shown"
    click.echo(printable(f"{light}: {message.get('id', 'all overlays')} {outcome}"))
