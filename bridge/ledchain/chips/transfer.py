"""How long a chain may be whose frame cannot be split."""

from ledchain.chips import one_wire
from ledchain.chips.table import Chip


def max_count(chip: Chip, speed_hz: int, bufsiz: int = one_wire.MAX_TRANSFER_BYTES) -> int:
    """The most LEDs that one transfer holds, for a chip that `needs_one_transfer`."""
    if chip.pulses:
        return one_wire.max_count(chip, speed_hz, bufsiz)
    return min(bufsiz, one_wire.MAX_TRANSFER_BYTES) // chip.channels
