"""The format of the file with people's presets and segments.

{"version": 1, "chains": {"desk": {"presets": [{"name": "Evening", "snapshot": "lc1.…", "picture": "…"}],
                                   "segments": [{"id": "monitor", "name": "Monitor", "leds": "20-39"}]}}}

`picture` is a row of red, green and blue bytes in base64, for the card. A preset of one light has its `leds`.
One that has been renamed, or took the name of one that was, has a `first_name`.
"""

import json
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ledchain.layout.led_lists import LedList, text_of
from ledchain.layout.spec import MAX_LEDS, Light, Segment
from ledchain.storage.stored_file import FormatError, chains_in

VERSION = 1

SEGMENT_ID = re.compile(r"(?![0-9]+$)[a-z0-9_-]{1,100}")  # a number is the address of an LED


class Preset(NamedTuple):
    name: str
    snapshot: str
    picture: str
    leds: str = ""  # of a preset of one light; empty for the whole chain
    first_name: str = ""  # where it is not the name

    @property
    def key(self) -> str:
        """What its scene entity is known by. It stays through a rename."""
        return self.first_name or self.name

    def leds_within(self, light: Light) -> LedList:
        """Those of the light's LEDs that it holds."""
        if not self.leds:
            return light.leds
        places = light.leds.places()
        return LedList.of(places[np.isin(places, LedList.of_text(self.leds, MAX_LEDS).places())])


class Shelf(NamedTuple):
    """One chain's."""

    presets: tuple[Preset, ...] = ()
    segments: tuple[Segment, ...] = ()


def dump(shelves: Mapping[str, Shelf]) -> bytes:
    chains = {
        chain_id: {
            "presets": [{key: text for key, text in preset._asdict().items() if text} for preset in shelf.presets],
            "segments": [{"id": part.id, "name": part.name, "leds": text_of(part.leds)} for part in shelf.segments],
        }
        for chain_id, shelf in shelves.items()
    }
    return json.dumps({"version": VERSION, "chains": chains}, indent=1).encode() + b"\n"


def parse(raw: bytes) -> dict[str, Shelf]:
    """Raises FormatError."""
    chains = chains_in(raw, VERSION)
    try:
        return {chain_id: _shelf(record) for chain_id, record in chains.items()}
    except (ValueError, TypeError, KeyError):
        raise FormatError("it has a wrong preset or segment") from None


def _shelf(record: Any) -> Shelf:
    presets = tuple(map(_preset, record["presets"]))
    segments = tuple(_segment(*_texts(segment, "id", "name", "leds")) for segment in record["segments"])
    if len({preset.name for preset in presets}) < len(presets) or len({part.id for part in segments}) < len(segments):
        raise ValueError
    return Shelf(presets, segments)


def _preset(record: Any) -> Preset:
    keys = ["name", "snapshot", "picture", *(key for key in ("leds", "first_name") if key in record)]
    preset = Preset(**dict(zip(keys, _texts(record, *keys), strict=True)))
    if preset.leds:
        LedList.of_text(preset.leds, MAX_LEDS)
    return preset


def _segment(segment_id: str, name: str, leds: str) -> Segment:
    if not SEGMENT_ID.fullmatch(segment_id):
        raise ValueError
    return Segment(id=segment_id, name=name, leds=LedList.of_text(leds, MAX_LEDS))


def _texts(record: Any, *keys: str) -> list[str]:
    texts = [record[key] for key in keys]
    if not all(isinstance(text, str) and text for text in texts):
        raise ValueError
    return texts
