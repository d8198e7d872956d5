"""`ledchain set`."""

import click

from ledchain.cli.bridge_link import BridgeLink, address, describe_light, with_link
from ledchain.cli.pace import pace_options
from ledchain.mqtt.payloads import Json


@click.command("set")
@click.argument("light", type=address)
@click.argument("state", type=click.Choice(["on", "off", "toggle", "keep"], case_sensitive=False), required=False)
@click.option("--color", help="A CSS name, hex such as ff8000, or 255,128,0.")
@click.option("--color-temp", "--kelvin", "color_temp", metavar="KELVIN", help="A white, such as 2700.")
@click.option("--brightness", metavar="0-255", help="0 is off.")
@click.option("--brightness-pct", metavar="0-100", help="The same in percent.")
@click.option("--brightness-step", "--step", "brightness_step", metavar="N", help="Brighter by N; dimmer if negative.")
@click.option(
    "--brightness-move",
    "--move",
    "brightness_move",
    metavar="N|stop|alternate",
    help="Keep changing by N a second; or up and down in turn.",
)
@click.option("--onoff", is_flag=True, help="Let the step or move light a dark light, and turn it off at 0.")
@click.option("--effect", help="One of `ledchain effects`, or off.")
@click.option("--speed", metavar="0.1-10", help="Of the effect; 1 is its own pace.")
@click.option(
    "--palette", help="For the effect, or to spread: one of `ledchain effects --palettes`, or such as red,blue."
)
@click.option("--leds", metavar="0-9,20", help="Only these, counted within the light.")
@click.option("--flash", metavar="SECONDS", help="Blink, then return to what was there.")
@click.option("--fill", is_flag=True, help="Write every LED, also with keep_picture.")
@click.option("--snapshot", metavar="TEXT", help="Restore this snapshot.")
@pace_options
@with_link
async def command(
    link: BridgeLink, light: str, state: str | None, onoff: bool, fill: bool, **fields: str | None
) -> None:
    """Switch, colour, dim or animate a LIGHT: desk, desk/left or desk/7.

    It is turned on, unless you say `off`, `toggle` or `keep`, or give a step, a move or a snapshot.
    """
    message: Json = {key: value for key, value in fields.items() if value is not None}
    dimming = message.keys() & {"brightness_step", "brightness_move"}
    if onoff:
        if not dimming:
            raise click.UsageError("--onoff needs --brightness-step or --brightness-move")
        for key in dimming:
            message[f"{key}_onoff"] = message.pop(key)
    if fill:
        message["fill"] = True
    if state == "keep":
        message["state"] = None
    elif state or not (dimming or "snapshot" in message):
        message["state"] = state or "on"
    reply = await link.ask(lambda topics: topics.light(light, "set"), message)
    click.echo(f"{light}: {describe_light(reply['light'])}")
