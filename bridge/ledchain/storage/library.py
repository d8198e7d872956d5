"""What people made by hand: presets and segments. A change is on the disk before it counts, or it is refused."""

import itertools
import logging
import unicodedata
from collections.abc import Sequence
from pathlib import Path

from ledchain.chain import Chain
from ledchain.draw.preview import small_picture
from ledchain.errors import CommandError, printable, quoted, suggestion
from ledchain.layout.led_lists import LedList, runs_of
from ledchain.layout.spec import MAX_LIGHTS, MAX_RANGES, Light, Segment
from ledchain.light import snapshot_text
from ledchain.light.snapshot import Snapshot
from ledchain.names import id_from_name
from ledchain.storage import library_format
from ledchain.storage.library_format import SEGMENT_ID, Preset, Shelf
from ledchain.storage.stored_file import StoredFile

MAX_PRESETS = 250  # of a chain
MAX_PRESET_MIB = 4  # of a bridge. A painting of 1,000 unlike LEDs takes 4 KiB

_log = logging.getLogger(__name__)


class Library:
    def __init__(self, file: Path) -> None:
        self._file = StoredFile(file)
        self._shelves: dict[str, Shelf] = {}  # chains that have left the config stay, in case they come back
        self._crowded_out: set[tuple[str, str]] = set()  # segments, with their chains' ids
        self._last_preset: dict[str, str] = {}  # by light

    def load(self) -> None:
        self._shelves = self._file.load(library_format.parse) or {}

    def furnish(self, chain: Chain, earlier_id: str | None = None) -> None:
        """Give a new chain its segments. One that was renamed takes along what was made for it."""
        chain_id = chain.spec.id
        if earlier_id in self._shelves and chain_id not in self._shelves:
            self._shelves[chain_id] = shelf = self._shelves.pop(earlier_id)
            try:
                self._keep(chain, shelf)
            except CommandError as error:
                _log.warning("Chain %s: %s. After a restart its presets are under %s", chain_id, error, earlier_id)
        for segment in self._shelf(chain).segments:
            if why := _why_set_aside(chain, segment):
                _log.warning("Chain %s: the segment %s is set aside, as %s", chain_id, printable(segment.name), why)
        self._offer_segments(chain)

    def share_room(self, chains: Sequence[Chain]) -> None:
        """Set aside the segments that these chains' configs leave the bridge no room for, and offer the others."""
        lights = sum(len(chain.lights) - len(chain.made_segments) for chain in chains)
        ranges = sum(len(runs_of(part.leds)) for chain in chains for part in chain.spec.segments)
        self._crowded_out = set()
        for chain in chains:
            crowded_out = []
            for part in self._shelf(chain).segments:
                if not _why_set_aside(chain, part):
                    lights, ranges = lights + 1, ranges + len(runs_of(part.leds))
                    if lights > MAX_LIGHTS or ranges > MAX_RANGES:
                        crowded_out.append(part)
            if crowded_out:
                _log.warning(
                    "Chain %s: the segments from %s on are set aside, as a bridge has at most %d lights and %d ranges",
                    *(chain.spec.id, printable(crowded_out[0].name), MAX_LIGHTS, MAX_RANGES),
                )
            self._crowded_out |= {(chain.spec.id, part.id) for part in crowded_out}
            self._offer_segments(chain)

    def chain_ids(self) -> list[str]:
        """The chains that something was made for."""
        return [chain_id for chain_id, shelf in self._shelves.items() if shelf != Shelf()]

    def presets(self, chain: Chain) -> tuple[Preset, ...]:
        return self._shelf(chain).presets

    def save_preset(self, chain: Chain, name: str) -> None:
        """One of the same name is replaced, and keeps its place and its spelling."""
        presets = {_folded(preset.name): preset for preset in self.presets(chain)}
        if (old := presets.get(_folded(name))) is None and len(presets) >= MAX_PRESETS:
            raise CommandError(f"preset {quoted(name)} is refused: a chain has at most {MAX_PRESETS}; delete one first")
        snapshot = snapshot_text.encode(Snapshot.of(chain.state, chain.whole))
        stored = (preset for shelf in self._shelves.values() for preset in shelf.presets if preset is not old)
        grows = old is None or len(snapshot) > len(old.snapshot)
        if grows and len(snapshot) + sum(len(preset.snapshot) for preset in stored) > MAX_PRESET_MIB << 20:
            raise CommandError(
                f"preset {quoted(name)} is refused: a bridge holds {MAX_PRESET_MIB} MiB of them; delete one first"
            )
        presets[_folded(name)] = saved = Preset(old.name if old else name, snapshot, small_picture(chain.state))
        self._keep(chain, self._shelf(chain)._replace(presets=tuple(presets.values())))
        self._last_preset[chain.whole.address] = saved.name

    def delete_preset(self, chain: Chain, name: str) -> None:
        gone = self.preset(chain, name)
        kept = tuple(preset for preset in self.presets(chain) if preset is not gone)
        self._keep(chain, self._shelf(chain)._replace(presets=kept))

    def preset(self, chain: Chain, name: str) -> Preset:
        presets = self._some_presets(chain)
        if found := next((preset for preset in presets if _folded(preset.name) == _folded(name)), None):
            return found
        raise CommandError(f"there is no preset {quoted(name)}: {suggestion(name, (one.name for one in presets))}")

    def preset_after(self, chain: Chain, light: Light, step: int) -> Preset:
        """Counted from the light's last preset, and round at either end."""
        presets = self._some_presets(chain)
        names, last = [preset.name for preset in presets], self._last_preset.get(light.address)
        if last not in names:  # as after a restart
            showing = snapshot_text.encode(Snapshot.of(chain.state, chain.whole))
            last = next((preset.name for preset in presets if preset.snapshot == showing), None)
        place = names.index(last) if last else -1 if step > 0 else 0
        return presets[(place + step) % len(presets)]

    def note_recall(self, light: Light, name: str) -> None:
        self._last_preset[light.address] = name

    def set_segment(
        self,
        chain: Chain,
        name: str,
        leds: Sequence[int],
        segment_id: str | None,
        *,
        room: bool,
        ranges_left: int = MAX_RANGES,
    ) -> None:
        """One of the same id or, with no id, of the same name is replaced. `room` is whether another light fits."""
        segments = {segment.id: segment for segment in self._shelf(chain).segments}
        segment_id = segment_id or self._segment_named(chain, name) or _new_id(name, set(segments))
        _refuse_if_configured(chain, segment_id)
        replaced = next((light for light in chain.made_segments if light.address.endswith(f"/{segment_id}")), None)
        if len(runs_of(leds)) > ranges_left + (len(replaced.leds.runs) if replaced else 0):
            raise CommandError(
                f"segment {quoted(name)} is refused: a bridge's segments have at most {MAX_RANGES} ranges of LEDs"
            )
        if not (replaced or room):
            raise CommandError(f"segment {quoted(name)} is refused: the bridge has as many lights as it can hold")
        segments[segment_id] = Segment(id=segment_id, name=name, leds=leds)
        self._keep(chain, self._shelf(chain)._replace(segments=tuple(segments.values())))
        self._crowded_out.discard((chain.spec.id, segment_id))
        self._offer_segments(chain)

    def delete_segment(self, chain: Chain, id_or_name: str) -> None:
        segments = {segment.id: segment for segment in self._shelf(chain).segments}
        segment_id = (
            id_or_name if id_or_name in segments else self._segment_named(chain, id_or_name) or id_or_name.lower()
        )
        _refuse_if_configured(chain, segment_id)
        if segments.pop(segment_id, None) is None:
            fix = suggestion(id_or_name, segments) if segments else "none has been made"
            raise CommandError(f"there is no segment {quoted(id_or_name)}: {fix}")
        self._keep(chain, self._shelf(chain)._replace(segments=tuple(segments.values())))
        self._offer_segments(chain)

    def _shelf(self, chain: Chain) -> Shelf:
        return self._shelves.get(chain.spec.id, Shelf())

    def _some_presets(self, chain: Chain) -> tuple[Preset, ...]:
        if not (presets := self.presets(chain)):
            raise CommandError(f"there is no preset on {chain.spec.id} yet: save one first")
        return presets

    def _segment_named(self, chain: Chain, name: str) -> str | None:
        segments = (*self._shelf(chain).segments, *chain.spec.segments)
        return next((segment.id for segment in segments if _folded(segment.name) == _folded(name)), None)

    def _offer_segments(self, chain: Chain) -> None:
        fitting = (part for part in self._shelf(chain).segments if not _why_set_aside(chain, part))
        chain.offer_segments([part for part in fitting if (chain.spec.id, part.id) not in self._crowded_out])

    def _keep(self, chain: Chain, shelf: Shelf) -> None:
        shelves = self._shelves | {chain.spec.id: shelf}
        try:
            self._file.save(library_format.dump(shelves))
        except OSError as error:
            raise CommandError(f"cannot save {self._file.path.name}: {error.strerror}. Nothing was changed") from None
        self._shelves = shelves


def _why_set_aside(chain: Chain, segment: Segment) -> str:
    if any(segment.id == configured.id for configured in chain.spec.segments):
        return f"the config has one with the id {segment.id}"
    highest = LedList.of(segment.leds).highest()
    return f"the chain has no LED {highest}" if highest >= chain.spec.count else ""


def _refuse_if_configured(chain: Chain, segment_id: str) -> None:
    if any(segment_id == configured.id for configured in chain.spec.segments):
        raise CommandError(f"the segment {quoted(segment_id)} is in the config file, and can be changed only there")


def _new_id(name: str, taken: set[str]) -> str:
    stem = id_from_name(name, segment=True)[:90]
    if not SEGMENT_ID.fullmatch(stem):
        stem = f"segment_{stem}".rstrip("_")
    numbered = (f"{stem}_{number}" for number in itertools.count(2))
    return next(one for one in itertools.chain([stem], numbered) if one not in taken)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()
