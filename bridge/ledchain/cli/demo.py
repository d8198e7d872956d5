"""`ledchain demo`."""

import asyncio
import contextlib
import shlex
import shutil
import signal
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import NoReturn

import click
from rich.console import Console, Group
from rich.live import Live
from rich.text import Text

from ledchain import tasks
from ledchain.app import Bridge
from ledchain.config import parse_config
from ledchain.demo import view
from ledchain.demo.broker import embedded_broker
from ledchain.demo.tour import CONFIG, CONFIG_WITH_TWO_OUTPUTS, TOUR
from ledchain.mqtt.remote import open_remote
from ledchain.output.simulated import SimulatedOutput


@click.command("demo")
@click.option("--seconds", type=click.FloatRange(min=0), metavar="N", help="End after N seconds.")
@click.option("--port", type=click.IntRange(0, 65535), default=1883, help="For the broker, if it is free.")
@click.option("--two-outputs", is_flag=True, help="Put the chain on two outputs: different parts, one reversed.")
def command(seconds: float | None, port: int, two_outputs: bool) -> None:
    """Run a broker, the bridge and a simulated chain, with no hardware."""
    tasks.run(_demo(seconds, port, two_outputs))


async def _demo(seconds: float | None, wanted_port: int, two_outputs: bool) -> None:
    loop = asyncio.get_running_loop()
    with tempfile.TemporaryDirectory(prefix="ledchain-demo-") as folder:
        async with embedded_broker(wanted_port) as port:
            text = (CONFIG_WITH_TWO_OUTPUTS if two_outputs else CONFIG).format(port=port)
            bridge = Bridge(lambda: parse_config(text.encode(), Path(folder, "demo.yaml")))
            for number in (signal.SIGTERM, signal.SIGINT):
                loop.add_signal_handler(number, bridge.stop)
            if seconds is not None:
                loop.call_later(seconds, bridge.stop)
            await tasks.first_of(bridge.run(), _present(bridge))


async def _present(bridge: Bridge) -> NoReturn:
    console = Console(highlight=False, markup=False, soft_wrap=True)
    live = console.is_terminal and not console.is_dumb_terminal
    settings = bridge.config.mqtt
    console.print(f"ledchain demo: an MQTT 3.1.1 broker on {settings.address}, the bridge and a simulated chain.")
    async with open_remote(settings, 10) as remote:
        topics = remote.topics(bridge.config.id)
        console.print(f"The topics are under {topics.prefix}\n")
        while not await remote.retained(topics.status):
            pass
        strips = list(_strips(bridge))
        with _live_picture(console, strips) if live else contextlib.nullcontext():
            for step in TOUR:
                console.print(Text(f"{step.caption}\n", "bold").append(f"  {step.topic} {step.payload}", "dim"))
                await remote.client.send(topics.prefix + step.topic, step.payload)
                await asyncio.sleep(step.seconds)
                if not live:
                    console.print(view.plain_strips(strips))
            console.print("\nYour turn, in another terminal (Ctrl-C ends the demo):")
            console.print(f"  {_program()} set desk/left --color red --brightness 128 --port {settings.port}")
            shown = view.plain_strips(strips)
            while True:
                await asyncio.sleep(0.5)
                if not live and shown != (shown := view.plain_strips(strips)):
                    console.print(shown)


def _strips(bridge: Bridge) -> Iterator[view.Strip]:
    [chain] = bridge.config.chains
    for output, wire in zip(chain.outputs, bridge.rack.runners[chain.spec.id].wires, strict=True):
        assert isinstance(wire.output, SimulatedOutput)
        leds = range(output.leds.start, output.leds.stop)
        yield view.Strip(wire.output.decoder, leds[::-1] if output.settings.reverse else leds)


def _live_picture(console: Console, strips: list[view.Strip]) -> Live:
    def draw() -> Group:
        return Group("", view.picture_of_strips(strips, console.width))

    return Live(console=console, get_renderable=draw, refresh_per_second=20)


def _program() -> str:
    beside_python = Path(sys.executable).with_name("ledchain")
    if shutil.which("ledchain") == str(beside_python):
        return "ledchain"
    if beside_python.exists():
        return shlex.quote(str(beside_python))
    return f"{shlex.quote(sys.executable)} -m ledchain"
