"""The pattern of `ledchain identify`, for LEDs that are yet to become a chain."""

from dataclasses import replace

from ledchain.chips import transfer
from ledchain.chips.frame import CHANNELS
from ledchain.chips.pattern import USUAL_COUNT
from ledchain.config import ChainConfig, values
from ledchain.errors import KeysError, suggestion
from ledchain.layout.spec import MAX_LEDS
from ledchain.output.spi import read_bufsiz
from ledchain.setup.roster import Roster
from ledchain.storage.made_chains import Keys

KEYS = ("device", "chip", "count", "speed_hz", "start", "supply")

_FIXED = {"name": "Identify", "id": "-identify-", "dimming": "pwm"}


def trial_chain(keys: Keys, roster: Roster) -> ChainConfig:
    """As long as asked for, or as one transfer allows. Raises KeysError."""
    if unknown := [key for key in keys if key not in KEYS]:
        raise KeysError([(unknown[0][:40], f"unknown key: {suggestion(unknown[0], KEYS)}")])
    shortest = roster.read(keys | _FIXED | {"count": 1})
    chip, settings = shortest.spec.chip, shortest.output
    count = max(_count(keys), chip.channels)
    if chip.needs_one_transfer and not settings.board:
        count = min(count, transfer.max_count(chip, settings.speed_hz, read_bufsiz()))
    chain = roster.read(keys | _FIXED | {"count": count})
    # In this order the channels go onto the wire as they stand, so the LEDs show what each byte means to them.
    return replace(chain, output=replace(chain.output, color_order=CHANNELS[: chip.channels]))


def _count(keys: Keys) -> int:
    try:
        return USUAL_COUNT if keys.get("count") is None else values.integer(1, MAX_LEDS)(str(keys["count"]))
    except ValueError as error:
        raise KeysError([("count", str(error))]) from None
