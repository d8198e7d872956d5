"""`ledchain set`."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, describe_light, with_link


@click.command("set")
@click.argument("light", type=address)
@click.argument("state", type=click.Choice(["on", "off", "toggle"], case_sensitive=False), default="on")
@click.option("--color", help="A CSS name, or hex such as ff8000.")
@click.option("--color-temp", "--kelvin", "color_temp", metavar="KELVIN", help="A white, such as 2700.")
@click.option("--brightness", metavar="0-255", help="0 is off.")
@click.option("--effect", help="One of `ledchain effects`, or off.")
@click.option("--speed", metavar="0.1-10", help="Of the effect; 1 is its own pace.")
@click.option("--flash", metavar="SECONDS", help="Blink, then return to what was there.")
@click.option("--transition", metavar="SECONDS", help="How long the fade takes.")
@with_link
async def command(link: BridgeLink, light: str, **fields: str | None) -> None:
    """Switch, colour, dim or animate a LIGHT: desk, desk/left or desk/7."""
    message = {key: value for key, value in fields.items() if value is not None}
    reply = await link.ask(lambda topics: topics.light(light, "set"), message)
    click.echo(f"{light}: {describe_light(reply['light'])}")
