"""All that a light's LEDs hold, taken out of the state so that it can be put back."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from ledchain import moved
from ledchain.chips.frame import Bytes, Mask
from ledchain.color.lightness import Floats
from ledchain.effects.registry import NAMES, stored_number_of
from ledchain.layout.led_lists import LedList, Selection
from ledchain.layout.spec import ChainSpec, Light
from ledchain.light.chain_leds import ChainLeds
from ledchain.light.columns import EffectState, LedColumns, packed

__getattr__ = moved.names_from(__name__)

Rows = NDArray[np.void]
PaletteRuns = list[tuple[int, str]]  # so many LEDs have this palette
FirstRuns = list[tuple[int, int]]  # so many LEDs have their effect from a light that begins at this LED

_LEDS_FOR_A_RUN = 6
_PLAIN_COLUMNS, _EFFECT_COLUMNS = packed(LedColumns), packed(EffectState)

# These are stored, in this order: see snapshot_text.py. `name` is a place in the snapshot's `effects`, from 1.
_EFFECT = np.dtype([("name", "u1"), *((name, column.packed) for name, column in _EFFECT_COLUMNS.items())])
ROW = np.dtype(
    [
        *((name, column.packed) for name, column in _PLAIN_COLUMNS.items()),
        ("effect", _EFFECT),
        ("remembered", "u1"),
        ("remembered_effect", _EFFECT),
    ]
)


@dataclass(frozen=True, kw_only=True, eq=False)
class Snapshot:
    rows: Rows  # one for each LED, in the light's order; zero in whatever does not count
    effects: tuple[str, ...]
    channels: int
    of_chain: bool  # only then does it hold sleep and its memory
    sleeping: bool
    keep_picture: bool = False  # of the chain that it was taken from, which decides what its light reported
    palettes: Mapping[str, PaletteRuns] = field(default_factory=dict)  # by the column of their effect
    firsts: Mapping[str, FirstRuns] = field(default_factory=dict)  # likewise
    primed: Sequence[int] = ()  # places among the rows
    cold: bytes = b""  # for each LED of a part with two whites; the rows have the warm one

    @classmethod
    def of(cls, state: ChainLeds, light: Light) -> Self:
        leds, of_chain = light.selection, light.kind == "chain"
        rows = np.zeros(len(light.leds), ROW)
        for name in _PLAIN_COLUMNS:
            rows[name] = _stored_column(state, name)[leds]
        rows["was_lit"] *= ~state.on[leds]
        effects: list[str] = []
        _write_effect(rows["effect"], state.effects_of(leds), state.effect, leds, effects)
        held = {"effect": state.effect}
        if of_chain:
            rows["remembered"], memory = state.remembered, state.remembered_effect
            _write_effect(rows["remembered_effect"], memory.number, memory, leds, effects)
            held["remembered_effect"] = memory
        sleeping = of_chain and state.sleeping
        return cls(
            rows=rows,
            effects=tuple(effects),
            channels=state.spec.chip.channels,
            of_chain=of_chain,
            sleeping=sleeping,
            keep_picture=state.spec.keep_picture,
            cold=state.color[leds, 4:].tobytes(),
            primed=LedList.of(np.flatnonzero(state.primed[leds])),
            palettes={key: runs for key in held if (runs := _runs(rows[key], held[key].palette[leds], ""))},
            firsts={key: runs for key in held if (runs := _runs(rows[key], held[key].first[leds], 0))},
        )

    @property
    def size(self) -> int:
        """Its memory, counted in LEDs."""
        runs = sum(map(len, self.palettes.values())) + sum(map(len, self.firsts.values()))
        return len(self.rows) + _LEDS_FOR_A_RUN * runs

    def as_taken(self, spec: ChainSpec, light: Light) -> tuple[ChainLeds, Light]:
        """The snapshot as a state of its own, and the light in that which stands for this one."""
        if self.of_chain and light.kind != "chain":
            return self._as_state(spec, spec.count), light
        return self._as_state(spec, len(light.leds)), Light(light.address, light.name, "chain", range(len(self.rows)))

    def restore(self, state: ChainLeds, light: Light, now_s: float, source: ChainLeds | None = None) -> None:
        """A part of a chain takes its own LEDs from a chain's snapshot. LEDs that it does not reach go off.

        `source` is from `as_taken`, for a caller that has it already.
        """
        source, leds = source or self.as_taken(state.spec, light)[0], light.selection
        source_leds = leds if self.of_chain else slice(len(light.leds))
        timed, running = state.on | (state.was_effect > 0), source.was_effect[source_leds] > 0
        began_s = _phases(state.effect, timed, leds, source.effect, source_leds, running, now_s)
        for name in (*_PLAIN_COLUMNS, "was_effect", "primed"):
            getattr(state, name)[leds] = getattr(source, name)[source_leds]
        if state.spec.strips:  # only now is it known whose dies each LED has
            state.remix_whites()
        state.effect.take_from(source.effect, leds, source_leds)
        state.effect.began_s[leds] = began_s
        if self.of_chain and light.kind == "chain":
            memory, running = source.remembered_effect, source.remembered_effect.number[leds] > 0
            began_s = _phases(state.remembered_effect, state.remembered, leds, memory, leds, running, now_s)
            state.remembered[:], state.sleeping = source.remembered[leds], self.sleeping
            state.remembered_effect.take_from(source.remembered_effect, leds)
            state.remembered_effect.began_s[:] = began_s
        if state.on[leds].any():
            state.sleeping = False

    def _as_state(self, spec: ChainSpec, least_count: int) -> ChainLeds:
        held = slice(len(self.rows))
        count = max(held.stop, least_count)
        state = ChainLeds(replace(spec, count=count, keep_picture=self.keep_picture, strips=()))
        for name in (*_PLAIN_COLUMNS, "remembered"):
            _stored_column(state, name)[held] = self.rows[name]
        numbers = np.array([0, *(stored_number_of(name) for name in self.effects)], np.uint8)
        _read_effect(self.rows["effect"], numbers, state.effect)
        _read_effect(self.rows["remembered_effect"], numbers, state.remembered_effect)
        for column, runs in self.palettes.items():
            getattr(state, column).palette[held] = [palette for length, palette in runs for _ in range(length)]
        for column, firsts in self.firsts.items():
            getattr(state, column).first[held] = [first for length, first in firsts for _ in range(length)]
        if self.primed:
            state.primed[LedList.of(self.primed).selection] = True
        state.set_effects(held, state.effect.number[held])
        state.complete_colors(held.stop, self.channels, self.cold)
        return state


def _stored_column(state: ChainLeds, name: str) -> NDArray[Any]:
    return state.color[:, :4] if name == "color" else getattr(state, name)


def _write_effect(rows: Rows, numbers: Bytes, effect: EffectState, leds: Selection, names: list[str]) -> None:
    if not numbers.any():
        return
    places = np.zeros(256, np.uint8)
    for number in sorted(set(numbers.tolist()) - {0}):
        if NAMES[number] not in names:
            names.append(NAMES[number])
        places[number] = names.index(NAMES[number]) + 1
    rows["name"] = places[numbers]
    for column in _EFFECT_COLUMNS:
        rows[column] = getattr(effect, column)[leds] * (numbers > 0)


def _runs(rows: Rows, column: NDArray[Any], blank: object) -> list[tuple[int, Any]]:
    """A column of the LEDs that have an effect, as lengths and values. Empty where all are blank."""
    if not rows["name"].any() or not any(
        values := np.where(rows["name"], column, np.array(blank, column.dtype)).tolist()
    ):
        return []
    return [(len(list(run)), value) for value, run in groupby(values)]


def _read_effect(rows: Rows, numbers: Bytes, effect: EffectState) -> None:
    leds = np.flatnonzero(rows["name"])
    effect.number[leds] = numbers[rows["name"][leds]]
    for column in _EFFECT_COLUMNS:
        getattr(effect, column)[leds] = rows[column][leds]


def _phases(
    effect: EffectState,
    timed: Mask,
    leds: Selection,
    restored: EffectState,
    restored_leds: Selection,
    running: Mask,
    now_s: float,
) -> Floats:
    """When each restored effect counts as begun: with the last run of its length and speed, so it carries on.

    Only the LEDs that are `timed` have a clock that is right.
    """
    began_s = effect.began_s[leds].copy()
    count, speed = restored.count[restored_leds], restored.speed[restored_leds]
    new_here = running & ((effect.count[leds] != count) | (effect.speed[leds] != speed) | ~timed[leds])
    for run_count, run_speed in set(zip(count[new_here].tolist(), speed[new_here].tolist(), strict=True)):
        elsewhere = np.flatnonzero((effect.count == run_count) & (effect.speed == run_speed) & timed)
        in_run = new_here & (count == run_count) & (speed == run_speed)
        began_s[in_run] = effect.began_s[elsewhere[-1]] if elsewhere.size else now_s
    return began_s
