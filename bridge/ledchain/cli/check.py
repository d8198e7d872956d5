"""`ledchain check`."""

from collections.abc import Iterator
from pathlib import Path

import click

from ledchain.cli.options import config_option, require_config
from ledchain.cli.output_lines import output_line
from ledchain.cli.service import load_whole
from ledchain.config import ChainConfig
from ledchain.doctor.made import check_made
from ledchain.doctor.pins import pin_warnings
from ledchain.errors import printable
from ledchain.layout.led_lists import text_of
from ledchain.layout.spec import ChainSpec, Dimming
from ledchain.mqtt.topics import Topics
from ledchain.output.base import ChainOutput, SupplySettings
from ledchain.output.spi import read_bufsiz


@click.command("check")
@config_option
def command(file: Path | None) -> None:
    """Check a config file, and show how it is understood."""
    roster = load_whole(require_config(file), read_bufsiz())
    config, mqtt = roster.config, roster.config.mqtt
    login = f" as {mqtt.username}" if mqtt.username else ""
    lines = [
        f"Bridge {config.id} ({config.name}): topics under {Topics(mqtt.base_topic, config.id).prefix}",
        f"Broker {mqtt.address}{login}{', with TLS' if mqtt.tls else ''}",
    ]
    if config.remote_setup:
        made = ", ".join(roster.made) or "none yet; add one under Configure in Home Assistant"
        lines.append(f"Messages may set chains up. Made so: {made}")
    for chain in config.chains:
        spec = chain.spec
        lines += [
            *(_several_outputs(chain) if spec.strips else _one_output(chain)),
            *(f"  {spec.id}/{part.id} ({part.name}): LEDs {text_of(part.leds)}" for part in spec.segments),
        ]
        if spec.unused:
            lines.append(f"  unused, and never lit: LEDs {text_of(spec.unused)}")
        if chain.supplies and not spec.strips:
            lines.append(f"  {_supply(chain.supplies[0])}")
        if not spec.keep_picture:
            lines.append("  Recommended: `keep_picture: true`, so that dimming, off and on leave a picture as it is")
        if chain.ddp:
            lines.append(f"  DDP on {chain.ddp.host} port {chain.ddp.port}, open to all who can reach it")
        if spec.led_lights:
            lines.append(f"  a light for each of LEDs {text_of(spec.led_lights)}")
    lines += [f"Warning: {fact}: {fix}" for fact, fix in (*check_made(config, roster.set_aside), *pin_warnings(config))]
    click.echo("\n".join(map(printable, [*lines, "The config is good."])))


def _one_output(chain: ChainConfig) -> list[str]:
    spec, [output] = chain.spec, chain.outputs
    return [
        f"Chain {spec.id} ({spec.name}): {spec.count} × {spec.chip.id} on {output.settings.device}",
        f"  {_wiring(output)}, {_behaviour(chain)}",
        f"  {_strip(spec)}",
    ]


def _several_outputs(chain: ChainConfig) -> Iterator[str]:
    spec = chain.spec
    yield f"Chain {spec.id} ({spec.name}): {spec.count} LEDs on {len(chain.outputs)} outputs"
    yield f"  {_behaviour(chain)}, {_budget(spec)} for all together"
    for number, output in enumerate(chain.outputs, 1):
        yield f"  {output_line(number, output)}"
        yield f"    {_wiring(output)}"
        yield f"    {_strip(output.strip)}"
        if supply := output.settings.supply:
            yield f"    {_supply(supply)}"


def _behaviour(chain: ChainConfig) -> str:
    power_on = f"preset {chain.power_on_preset}" if chain.power_on_preset else chain.power_on
    return f"gamma {chain.spec.gamma:g}, power_on {power_on}, on_exit {chain.on_exit}"


def _wiring(output: ChainOutput) -> str:
    settings = output.settings
    if board := settings.board:
        wiring = f"from the board's LED {board.start}, {'released' if board.release else 'held'} while dark"
    else:
        wiring = f"{settings.speed_hz} Hz, order {settings.color_order}"
    return f"{wiring}, reversed" if settings.reverse else wiring


def _strip(spec: ChainSpec) -> str:
    spread = ", dimming spread" if spec.dimming is Dimming.SPREAD else ""
    return f"{spec.volts:g} V, {_budget(spec)}, {_whites(spec)}{spread}"


def _budget(spec: ChainSpec) -> str:
    return f"at most {spec.max_current_ma:.0f} mA" if spec.max_current_ma else "no current limit"


def _whites(spec: ChainSpec) -> str:
    if spec.chip.channels == 3:
        return f"calibration {spec.calibration}"
    if spec.chip.has_two_whites:
        return "white dies {} and {} K".format(*spec.whites_kelvin)
    return f"white die {spec.white_die_kelvin} K" if spec.white_die_kelvin else "white die neutral"


def _supply(supply: SupplySettings) -> str:
    device = f" of {supply.chip}" if supply.chip else ""
    return (
        f"supply on GPIO{supply.gpio}{device}, on when {'low' if supply.active_low else 'high'}, "
        f"settle {supply.settle_s:g} s, linger {supply.linger_s:g} s"
    )
