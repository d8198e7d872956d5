"""One of a chain's outputs, as every command names it."""

from ledchain.output.base import ChainOutput


def output_line(number: int, output: ChainOutput) -> str:
    return line_of(number, output.leds.start, output.strip.count, output.strip.chip.id, output.settings.device)


def line_of(number: int, first: int, count: int, chip: str, device: str) -> str:
    leds = f"LEDs {first}-{first + count - 1}" if count > 1 else f"LED {first}"
    return f"output {number}, {leds}: {count} × {chip} on {device}"
