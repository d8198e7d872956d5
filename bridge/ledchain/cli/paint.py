"""`ledchain paint`."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, with_link
from ledchain.cli.pace import pace_options
from ledchain.mqtt.payloads import Json


@click.command("paint")
@click.argument("light", type=address)
@click.argument("colors", nargs=-1, required=True)
@click.option("--gradient", is_flag=True, help="Blend the colours over the whole light.")
@click.option("--start", metavar="N", help="The first LED to paint, counted within the light.")
@click.option("--brightness", metavar="0-255", help="For the painted LEDs.")
@pace_options
@with_link
async def command(link: BridgeLink, light: str, colors: tuple[str, ...], gradient: bool, **fields: str | None) -> None:
    """Give the LEDs of a LIGHT one of the COLORS each: a CSS name, hex, or `off`."""
    message: Json = {key: value for key, value in fields.items() if value is not None}
    message["light"] = light
    message["gradient" if gradient else "colors"] = [color.lower() for color in colors]
    await link.ask(lambda topics: topics.chain(light.partition("/")[0], "pixels/set"), message)
    click.echo(f"{light}: painted")
