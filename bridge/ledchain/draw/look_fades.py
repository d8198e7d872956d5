"""Fades from one look to another.

An LED sets out from the look itself, colour and effect, and not from the light that this happened to give. So
starting a fade runs no effect, and none stands still in one. A fade that is cut short leaves a mix of two looks, so
each LED has a small pile of them, each with its share over those beneath it.

An LED that is going off has no look to go to. From its turn on, it holds its picture while it dims.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.lightness import Floats
from ledchain.draw.look import Look
from ledchain.draw.mix import AT_ONCE, mix
from ledchain.draw.shading import Shading
from ledchain.draw.timed_light import TimedLight
from ledchain.layout.led_lists import Places, Selection
from ledchain.light.columns import EffectState

_MOST_IN_A_PILE = 6


class _Tier:
    """One look for each LED."""

    def __init__(self, channels: int, count: int) -> None:
        self.color = np.zeros((channels, count), np.float32)
        self.effect = EffectState(count)
        self.share = np.zeros(count, np.float32)  # 0 above the top of an LED's pile

    def take_from(self, other: "_Tier", leds: Selection) -> None:
        self.color[:, leds], self.share[leds] = other.color[:, leds], other.share[leds]
        self.effect.take_from(other.effect, leds)


def _run_alike(one: EffectState, other: EffectState, leds: Places) -> Mask:
    ours, theirs = vars(one), vars(other)
    same_run: Mask = np.logical_and.reduce([ours[name][leds] == theirs[name][leds] for name in ours])
    both_still: Mask = (one.number[leds] == 0) & (other.number[leds] == 0)
    return same_run | both_still


class LookFadesView(NamedTuple):
    timing: TimedLight
    pile: list[tuple[Look, Floats]]  # from the bottom up, each with its share

    @property
    def moves(self) -> bool:
        return any(look.moves for look, _ in self.pile)

    def blend(self, leds: Selection, target: Floats, held: Mask, now_s: float) -> Floats:
        """The look of these running LEDs, on their way to the target. Those that are `held` stay at the start."""
        (bottom, _), *above = self.pile
        origin = bottom.at(now_s)[:, leds]
        for look, share in above:
            origin = mix(origin, look.at(now_s)[:, leds], share[leds])
        return mix(origin, target, self.timing.progress(leds, now_s, AT_ONCE) * ~held)


class LookFades:
    def __init__(self, shading: Shading, channels: int, count: int) -> None:
        self._shading = shading
        self.timing = TimedLight(0, count)
        self._shape = channels, count
        self._pile: list[_Tier] = []
        self._height = np.zeros(count, np.uint8)  # of each LED's pile
        self._leaving = _Tier(channels, count)  # the targets of the LEDs that have set out, and how far they had come
        self._set_out_s = np.zeros(count)

    def set_out(self, leds: Selection, color: Floats, effect: EffectState, on: Mask, now_s: float) -> None:
        """These LEDs are about to lose this target. `color` and `on` are theirs alone."""
        progress, leaving = self.timing.progress(leds, now_s), self._leaving
        leaving.color[:, leds] = color
        leaving.effect.take_from(effect, leds)
        leaving.share[leds] = np.where(progress < 1, progress * on, 1)
        if self._pile:
            held_s = np.maximum(now_s - self._held_from_s(leds), 0) * ~on
            for tier in self._pile:
                tier.effect.began_s[leds] += held_s  # it goes on from where it was held
        self._set_out_s[leds] = now_s

    def set_out_from(self, leds: Places, color: Floats) -> None:
        """As `set_out`, from a still look that something else has been showing."""
        leaving = self._leaving
        leaving.color[:, leds], leaving.effect.number[leds], leaving.share[leds] = color, 0, 1

    def has_same_target(self, leds: Places, color: Floats, effect: EffectState) -> Mask:
        """As when these LEDs set out. `color` is theirs alone."""
        same_color: Mask = (self._leaving.color[:, leds] == color).all(axis=0)
        return same_color & _run_alike(self._leaving.effect, effect, leds)

    def start(self, leds: Places, length_s: float, now_s: float) -> None:
        """For LEDs that have set out."""
        share = self._leaving.share[leds]
        self._height[leds[share == 1]] = 0
        self._pile_up(leds[share > 0])
        self.timing.start(leds, self.timing.light[:, leds], length_s, now_s)

    def view(self, on: Mask, now_s: float) -> LookFadesView | None:
        self.timing.tighten()
        if now_s >= self.timing.until_s:
            return None
        height = self._height * (self.timing.left_s(slice(None), now_s) > 0)
        stops_at_s = np.where(on, np.inf, self._held_from_s(slice(None)))
        pile = [
            (
                Look(self._shading, tier.color.copy(), tier.effect, height > level, stops_at_s),
                tier.share * (height > level),
            )
            for level, tier in enumerate(self._pile[: height.max()])
        ]
        return LookFadesView(self.timing.view(), pile)

    def carry_on_from(self, earlier: "LookFades") -> None:
        kept = slice(min(len(self._height), len(earlier._height)))
        self.timing.carry_on_from(earlier.timing)
        self._height[kept], self._set_out_s[kept] = earlier._height[kept], earlier._set_out_s[kept]
        for level, tier in enumerate(earlier._pile):
            self._tier(level).take_from(tier, kept)

    def _held_from_s(self, leds: Selection) -> Floats:
        """For those that are going off."""
        held_from_s: Floats = np.maximum(self._set_out_s[leds], self.timing.begins_s(leds))
        return held_from_s

    def _pile_up(self, leds: Places) -> None:
        heights = self._height[leds]
        for height in np.flatnonzero(np.bincount(heights)).tolist():
            adding = leds[heights == height]
            if height in (1, _MOST_IN_A_PILE):  # merging is exact at the bottom, and near enough at the top
                alike = _run_alike(self._pile[height - 1].effect, self._leaving.effect, adding)
                self._merge_into(self._pile[height - 1], adding[alike])
                adding = adding[~alike]
            if not adding.size:
                continue
            if height == _MOST_IN_A_PILE:
                self._drop_one(adding)
                height -= 1
            self._tier(height).take_from(self._leaving, adding)
            self._height[adding] = height + 1

    def _merge_into(self, top: _Tier, leds: Places) -> None:
        below, above = top.share[leds], self._leaving.share[leds]
        top.share[leds] = together = below + above - below * above
        top.color[:, leds] = mix(top.color[:, leds], self._leaving.color[:, leds], above / together)

    def _drop_one(self, leds: Places) -> None:
        """The look that shows least."""
        shares = np.array([tier.share[leds] for tier in self._pile])
        shares[0] = 1
        let_through = np.cumprod(np.vstack([1 - shares[1:], np.ones(len(leds))])[::-1], axis=0)[::-1]
        faintest = (shares * let_through).argmin(axis=0)
        for level, (lower, upper) in enumerate(itertools.pairwise(self._pile)):
            lower.take_from(upper, leds[faintest <= level])

    def _tier(self, level: int) -> _Tier:
        if level == len(self._pile):
            self._pile.append(_Tier(*self._shape))
        return self._pile[level]
