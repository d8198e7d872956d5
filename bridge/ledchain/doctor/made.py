"""What stands in the way of chains that messages make."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from ledchain.config import Config
from ledchain.config.made import NO_SUCH_BUS
from ledchain.doctor import Finding
from ledchain.doctor.machine import enable_bus
from ledchain.doctor.pi import Pi
from ledchain.output.spi import buses_under


def check_made(config: Config, set_aside: Mapping[str, str], root: Path = Path("/")) -> Iterator[Finding]:
    """`config` has the made chains that run."""
    for chain_id, why in set_aside.items():
        yield Finding(
            f"Chain {chain_id} is set aside, as it no longer fits ({why})",
            "put that right, or change or remove the chain under Configure in Home Assistant",
        )
    one_lacks_its_bus = any(NO_SUCH_BUS in why for why in set_aside.values())
    may_want_a_bus = config.remote_setup and (one_lacks_its_bus or not config.chains)
    if may_want_a_bus and not buses_under(root) and (pi := Pi(root)).family:
        yield Finding("SPI is off, so LEDs on this Pi's pins cannot be driven; boards need none", enable_bus(pi, "0"))
