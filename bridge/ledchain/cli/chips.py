"""`ledchain chips`."""

import click

from ledchain.chips.table import CHIPS

_ROW = "{:<18}{:<25}{:<10}{:<7}{:<9}{:<10}{}"


@click.command("chips")
def command() -> None:
    """List the supported chips."""
    click.echo(_ROW.format("chip", "part", "wire", "order", "idle", "asleep", "volts"))
    for chip in CHIPS:
        wire = "one-wire" if chip.pulses else "clocked"
        asleep = "no sleep" if chip.asleep_ma is None else f"{chip.asleep_ma * 1000:g} µA"
        click.echo(_ROW.format(chip.id, chip.part, wire, chip.order, f"{chip.idle_ma:g} mA", asleep, f"{chip.volts:g}"))
