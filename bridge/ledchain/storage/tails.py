"""Remembering how far each bus was driven, until the LEDs past a lower `count` have been darkened.

Which of them are lit is not asked: after a kill the file is behind, and it never knows of streams and flashes.
"""

import asyncio
import logging
from collections.abc import Iterable, Mapping

from ledchain.chips import transfer
from ledchain.layout.spec import ChainSpec
from ledchain.output.base import BoardAddress, OutputSettings
from ledchain.output.spi import bus_of, read_bufsiz
from ledchain.output.tail import Tail
from ledchain.storage.store import Store

_log = logging.getLogger(__name__)


async def note_counts(store: Store, chains: Iterable[tuple[ChainSpec, OutputSettings]]) -> None:
    """Before these chains' first frames. A higher count goes to the disk at once, as a kill may come at any time."""
    grown = False
    for spec, output in chains:
        if output.is_spi:
            bus = bus_of(output.device)
            known = store.driven_on(bus, spec.id)
            store.note_driven(bus, max(known, spec.count))
            grown |= spec.count > known
    if grown and store.has_file:
        await asyncio.to_thread(store.save, ())


def tail_of(store: Store, spec: ChainSpec, output: OutputSettings) -> Tail | None:
    bus = bus_of(output.device)
    if not output.is_spi or (end := store.driven_on(bus, spec.id)) <= spec.count:
        return None
    if spec.chip.needs_one_transfer and end > (most := transfer.max_count(spec.chip, output.speed_hz, read_bufsiz())):
        _log.warning(
            "Chain %s: LEDs %d to %d were driven before, and one SPI transfer does not reach them. "
            "If they are lit, switch their power off and on",
            *(spec.id, max(most, spec.count), end - 1),
        )
        end = max(most, spec.count)
    return Tail(end, lambda: store.note_driven(bus, spec.count))


def note_boards(store: Store, claimed: Mapping[BoardAddress, range]) -> None:
    """A restart can be over before a board has noticed it, and then the board keeps all that it was last sent."""
    for address, leds in claimed.items():
        store.note_driven(f"{address}/start", leds.start)
        store.note_driven(str(address), leds.stop)


def driven_on_board(store: Store, address: BoardAddress) -> range:
    return range(store.driven_on(f"{address}/start", ""), store.driven_on(str(address), ""))
