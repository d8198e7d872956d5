"""How a finding says which part of the config it is about."""

from collections.abc import Iterator, Sequence

from ledchain.config import ChainConfig, Config
from ledchain.output.base import ChainOutput, SupplySettings


def label_of(chain: ChainConfig, outputs: Sequence[ChainOutput]) -> str:
    """Outputs count from 1, and are not named where they are the whole chain."""
    firsts = {output.leds.start for output in outputs}
    numbers = [str(number) for number, output in enumerate(chain.outputs, 1) if output.leds.start in firsts]
    if len(numbers) == len(chain.outputs):
        return f"Chain {chain.spec.id}"
    return f"Chain {chain.spec.id}, output{'s' if len(numbers) > 1 else ''} {', '.join(numbers)}"


def labelled_supplies(config: Config) -> Iterator[tuple[str, SupplySettings]]:
    """Once for each chain that uses it."""
    for chain in config.chains:
        for supply in dict.fromkeys(chain.supplies):
            yield label_of(chain, [output for output in chain.outputs if output.settings.supply == supply]), supply
