"""`ledchain check`."""

from pathlib import Path

import click

from ledchain.cli.options import config_option, require_config
from ledchain.config import load_config
from ledchain.errors import printable
from ledchain.light.spec import runs_of
from ledchain.mqtt.topics import Topics
from ledchain.output.spi import read_bufsiz


@click.command("check")
@config_option
def command(file: Path | None) -> None:
    """Check a config file, and show how it is understood."""
    config = load_config(require_config(file), read_bufsiz())
    mqtt = config.mqtt
    login = f" as {mqtt.username}" if mqtt.username else ""
    lines = [
        f"Bridge {config.id} ({config.name}): topics under {Topics(mqtt.base_topic, config.id).prefix}",
        f"Broker {mqtt.address}{login}{', with TLS' if mqtt.tls else ''}",
    ]
    for chain in config.chains:
        spec, output = chain.spec, chain.output
        lines += [
            f"Chain {spec.id} ({spec.name}): {spec.count} × {spec.chip.id} on {output.device}",
            f"  {output.speed_hz} Hz, order {output.color_order}, gamma {spec.gamma:g}, "
            f"power_on {chain.power_on}, on_exit {chain.on_exit}",
            *(f"  {spec.id}/{part.id} ({part.name}): LEDs {_ranges(part.leds)}" for part in spec.segments),
        ]
        if not spec.keep_picture:
            lines.append("  Recommended: `keep_picture: true`, so that dimming, off and on leave a picture as it is")
        if chain.ddp:
            lines.append(f"  DDP on {chain.ddp.host} port {chain.ddp.port}, open to all who can reach it")
        if spec.led_lights:
            lines.append(f"  a light for each of LEDs {_ranges(spec.led_lights)}")
    click.echo("\n".join(map(printable, [*lines, "The config is good."])))


def _ranges(leds: tuple[int, ...]) -> str:
    return ", ".join(f"{first}-{last}" if first != last else str(first) for first, last in runs_of(leds))
