"""What people made by hand: presets and segments. A change is on the disk before it counts, or it is refused."""

import itertools
import logging
import weakref
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ledchain.chain import Chain
from ledchain.draw.preview import small_picture
from ledchain.errors import CommandError, printable, quoted, suggestion
from ledchain.layout.led_lists import LedList, runs_of, text_of
from ledchain.layout.spec import MAX_LIGHTS, MAX_RANGES, Light, Segment
from ledchain.light import snapshot_text
from ledchain.light.snapshot import Snapshot
from ledchain.names import id_from_name
from ledchain.storage import library_format, preset_list
from ledchain.storage.library_format import SEGMENT_ID, Preset, Shelf
from ledchain.storage.preset_list import MAX_PRESETS as MAX_PRESETS
from ledchain.storage.preset_list import folded
from ledchain.storage.stored_file import StoredFile

MAX_PRESET_MIB = 4  # of a bridge. A painting of 1,000 unlike LEDs takes 4 KiB

_log = logging.getLogger(__name__)


class Library:
    def __init__(self, file: Path) -> None:
        self._file = StoredFile(file)
        self._shelves: dict[str, Shelf] = {}  # chains that have left the config stay, in case they come back
        self._crowded_out: set[tuple[str, str]] = set()  # segments, with their chains' ids
        self._chains: weakref.WeakValueDictionary[str, Chain] = weakref.WeakValueDictionary()

    def load(self) -> None:
        self._shelves = self._file.load(library_format.parse) or {}

    def furnish(self, chain: Chain, earlier_id: str | None = None) -> None:
        """Give a new chain its segments. One that was renamed takes along what was made for it."""
        chain_id = chain.spec.id
        self._chains[chain_id] = chain
        if earlier_id in self._shelves and chain_id not in self._shelves:
            self._shelves[chain_id] = shelf = self._shelves.pop(earlier_id)
            try:
                self._keep(chain, shelf)
            except CommandError as error:
                _log.warning("Chain %s: %s. After a restart its presets are under %s", chain_id, error, earlier_id)
        for segment in self._shelf(chain).segments:
            if why := _why_set_aside(chain, segment):
                _log.warning("Chain %s: the segment %s is set aside, as %s", chain_id, printable(segment.name), why)
        if chain.state.preset not in [preset.name for preset in self.presets(chain)]:
            chain.state.preset = None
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

    def save_preset(self, chain: Chain, name: str, leds: Sequence[int] | None = None) -> None:
        """Of these LEDs, or the whole chain. One of the same name is replaced."""
        state, is_partial = chain.state, leds is not None and len(leds) < chain.spec.count
        if leds is not None and is_partial:
            state = state.copy()
            state.turn_off(np.setdiff1d(state.places, leds))
        snapshot = snapshot_text.encode(Snapshot.of(state, chain.whole))
        new = Preset(name, snapshot, small_picture(state), text_of(leds) if leds and is_partial else "")
        self._require_room(new, preset_list.named(self.presets(chain), name))
        self._keep_presets(chain, preset_list.with_saved(self.presets(chain), new))
        chain.state.preset = self.preset(chain, name).name

    def delete_preset(self, chain: Chain, name: str) -> None:
        presets, gone = self.presets(chain), self.preset(chain, name)
        self._keep_presets(chain, preset_list.without(presets, gone))
        # A light that had recalled it goes on with the one after it.
        _follow(chain, gone.name, shows=None, recalled=presets[presets.index(gone) - 1].name)

    def rename_preset(self, chain: Chain, name: str, new_name: str) -> None:
        old = self.preset(chain, name)
        self._keep_presets(chain, preset_list.with_renamed(self.presets(chain), old, new_name))
        _follow(chain, old.name, shows=new_name, recalled=new_name)

    def move_preset(self, chain: Chain, name: str, place: int) -> None:
        self._keep_presets(chain, preset_list.with_moved(self.presets(chain), self.preset(chain, name), place))

    def preset(self, chain: Chain, name: str) -> Preset:
        return preset_list.found(self._some_presets(chain), name)

    def preset_after(self, chain: Chain, light: Light, step: int) -> Preset:
        """Among those that hold any of the light's LEDs: counted from its last one, and round at either end."""
        presets = tuple(preset for preset in self._some_presets(chain) if preset.leds_within(light))
        if not presets:
            raise CommandError(f"no preset holds any LED of {light.address}: save one first")
        names = [preset.name for preset in presets]
        last = next(
            (name for name in (chain.state.recalled.get(light.part), chain.state.preset) if name in names), None
        )
        if last is None:  # a state file need not name the one that shows
            showing = snapshot_text.encode(Snapshot.of(chain.state, chain.whole))
            last = next((preset.name for preset in presets if preset.snapshot == showing), None)
        place = names.index(last) if last else -1 if step > 0 else 0
        return presets[(place + step) % len(presets)]

    def note_recall(self, light: Light, name: str) -> None:
        """For a preset that was restored by its snapshot. A command that names it notes that by itself."""
        if chain := self._chains.get(light.address.partition("/")[0]):
            chain.state.recalled[light.part] = name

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
        return next((segment.id for segment in segments if folded(segment.name) == folded(name)), None)

    def _offer_segments(self, chain: Chain) -> None:
        fitting = (part for part in self._shelf(chain).segments if not _why_set_aside(chain, part))
        chain.offer_segments([part for part in fitting if (chain.spec.id, part.id) not in self._crowded_out])

    def _require_room(self, new: Preset, old: Preset | None) -> None:
        others = (preset for shelf in self._shelves.values() for preset in shelf.presets if preset is not old)
        grows = old is None or _size(new) > _size(old)
        if grows and _size(new) + sum(map(_size, others)) > MAX_PRESET_MIB << 20:
            raise CommandError(
                f"preset {quoted(new.name)} is refused: a bridge holds {MAX_PRESET_MIB} MiB of them; delete one first"
            )

    def _keep_presets(self, chain: Chain, presets: preset_list.Presets) -> None:
        self._keep(chain, self._shelf(chain)._replace(presets=presets))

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


def _size(preset: Preset) -> int:
    return len(preset.snapshot) + len(preset.leds)


def _follow(chain: Chain, name: str, *, shows: str | None, recalled: str) -> None:
    """Where the chain's state has this preset's name, put these."""
    state = chain.state
    state.recalled = {part: recalled if last == name else last for part, last in state.recalled.items()}
    if state.preset == name:
        state.preset = shows
