"""Carries out commands on a chain's state."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.values import Color
from ledchain.layout.led_lists import LedList
from ledchain.layout.spec import Light
from ledchain.layout.sweep import Parts, Sweep
from ledchain.light import clocks, keep_picture, recall, relative, tuning
from ledchain.light.changes import AT_ONCE, ChainSweep, Changes, Pace
from ledchain.light.columns import LATEST
from ledchain.light.command import Command, Paint, Switch, beside_its_flash
from ledchain.light.news import differences
from ledchain.light.stage import NO_LIMIT, Stage
from ledchain.light.state import LedState

# A step in a fade with more than this to go starts from what shows. In a shorter one, quick steps add up.
_SLOW_FADE_S = 10
_ALL = slice(None)
_ANY_COLOR = Color(255, 255, 255)

Commands = Sequence[tuple[Light, Command]]


class Commander:
    """Its caller holds the chain's lock."""

    def __init__(self, state: LedState, renderer: Stage) -> None:
        self._state = state
        self._stage = renderer
        self._changes = Changes(state, renderer)
        self._moves = relative.Moves()

    def take_touched(self) -> Mask:
        return self._changes.take_touched()

    def offer_segments(self, segments: Sequence[LedList]) -> None:
        self._changes.turns.segments = Parts(segments)

    def apply(self, commands: Commands, now_s: float) -> None:
        self._begin_message(now_s)
        if any(command.snapshot or command.only_changes for _, command in commands):
            commands = self._restore_snapshots(commands, now_s)
        started: dict[int, Mask] = {}  # by effect: the LEDs that these commands have given it
        for light, command in commands:
            command = self._toggled(light, command)
            if lasting := beside_its_flash(command):
                self._command(light, lasting, now_s, joins=self._joins_effect(light, lasting, started))
                if (command.step or command.move_per_s is not None) and command.switch is not Switch.OFF:
                    self._dim(light, command, now_s)
            if command.flash_s:
                self._stage.flash(light.selection, command, now_s)

    def paint(self, paint: Paint, now_s: float) -> None:
        self._begin_message(now_s)
        write, dims = partial(self._state.paint, paint), paint.brightness is not None
        pace = Pace(paint.transition_s, paint.sweep, ChainSweep.NEVER)
        self._changes.make(paint.leds, write, pace, now_s, dims=dims, recolors=True)
        self._state.preset = None

    def sleep(self, transition_s: float | None, now_s: float, sweep: Sweep | None = None) -> None:
        self._begin_message(now_s)
        self._stage.end_live(now_s)
        self._changes.make(_ALL, self._state.sleep, Pace(transition_s, sweep, ChainSweep.ALWAYS), now_s, whole=True)

    def wake(self, transition_s: float | None, now_s: float, sweep: Sweep | None = None) -> None:
        self._begin_message(now_s)
        leds = _ALL if sweep or self._state.spec.sweep.seconds else self._state.to_wake()  # a sweep runs along all
        self._changes.make(leds, self._state.wake, Pace(transition_s, sweep), now_s)
        self._changes.touched[0] = True  # even with nothing to light, the chain's snapshot is another

    def renew_effects(self, gone: Sequence[int]) -> None:
        """The effects' code has been loaded again. LEDs let go of the numbers that are gone."""
        state = self._state
        for numbers in (state.effect.number, state.was_effect, state.remembered_effect.number):
            self._changes.touched |= numbers > 0  # it may have gone absent, or be back
            numbers[np.isin(numbers, gone)] = 0
        self._stage.redraw()

    def _begin_message(self, now_s: float) -> None:
        clocks.catch_up(self._state, now_s)
        self._changes.turns.begin_message()

    def _restore_snapshots(self, commands: Commands, now_s: float) -> Commands:
        """Gives what is left to do: the plain commands, and the fields of the others that say something new."""
        commands = [
            (light, self._toggled(light, command) if command.snapshot else command) for light, command in commands
        ]
        left = [(recall.reach(light, command), self._restore(light, command, now_s)) for light, command in commands]
        news = [
            (light, differences(self._state, light, command) if command and command.only_changes else command)
            for light, command in left
        ]
        return [(light, command) for light, command in news if command]

    def _restore(self, light: Light, command: Command, now_s: float) -> Command | None:
        if (snapshot := command.snapshot) is None:
            return command
        state = self._state
        is_for_later = command.stays or (command.preset is not None and command.switch is Switch.OFF)
        is_dark, light = not state.on[light.selection].any(), recall.reach(light, command)
        leds, pace = light.selection, Pace(command.transition_s, command.sweep)
        if is_for_later and not is_dark and command.switch is Switch.OFF:
            self._changes.make(leds, partial(state.turn_off, leds), pace, now_s, whole=True)
            is_dark = True
        if is_for_later and is_dark:
            restore = partial(recall.restore_in_the_dark, state, light, snapshot, command, state.clock_s)
            return self._changes.make_unseen(leds, restore)
        if snapshot.sleeping and light.kind == "chain":
            self._stage.end_live(now_s)
        restore = partial(recall.restore, state, light, snapshot, command, state.clock_s)
        return self._changes.make(leds, restore, pace, now_s, whole=True)

    def _toggled(self, light: Light, command: Command) -> Command:
        """A toggle as the on or off that it is now. Going off, it restores nothing."""
        if command.switch is not Switch.TOGGLE:
            return command
        if self._state.turns_on(light, Switch.TOGGLE):
            return replace(command, switch=Switch.ON)
        return replace(command, switch=Switch.OFF, snapshot=None, preset=None, recalled_leds=None)

    def _joins_effect(self, light: Light, command: Command, started: dict[int, Mask]) -> bool:
        """A scene or an area gives one effect to a chain and to its parts. It runs once, on the chain."""
        if not command.effect:
            return False
        leds, given = light.selection, started.setdefault(command.effect, np.zeros_like(self._state.on))
        joins = bool((given[leds] & (self._state.effect.number[leds] == command.effect)).all())
        given[leds] = True
        return joins

    def _command(
        self, light: Light, command: Command, now_s: float, *, of_dimmer: bool = False, joins: bool = False
    ) -> None:
        """A dimmer's follows the rules of keep_picture on any chain, and never takes the chain's own sweep."""
        state, leds = self._state, light.selection
        recolors = command.color is not None or command.effect is not None or command.palette is not None
        keeps = (of_dimmer or command.preset is not None or state.keeps_picture(leds)) and not command.fill
        if state.preset and recall.ends_the_preset(state, light, command, keeps=keeps):
            state.preset = None
        write = partial(self._write, light, command, keeps=keeps, joins=joins)
        is_off = command.switch is Switch.OFF
        chain_sweep = ChainSweep.ALWAYS if is_off else ChainSweep.IF_IT_SWITCHES
        pace = Pace(command.transition_s, command.sweep, ChainSweep.NEVER if of_dimmer else chain_sweep)
        if is_off:  # it also takes over from a slower fade to off
            self._changes.make(leds, write, pace, now_s, whole=True)
        else:
            self._changes.make(leds, write, pace, now_s, dims=command.brightness is not None, recolors=recolors)
            if command.switch is Switch.KEEP and (recolors or command.speed):
                state.update_sleep_memory(leds)

    def _write(self, light: Light, command: Command, *, keeps: bool, joins: bool) -> None:
        state, rules = self._state, keep_picture.apply if keeps else LedState.apply
        if command.palette and not tuning.leaves_an_effect(state, light, command):
            rules(state, light, replace(command, color=_ANY_COLOR, effect=0, palette=None), state.clock_s)
            tuning.spread(state, light, command.palette)
        else:
            rules(state, light, command, state.clock_s, joins_effect=joins)
        if command.effect and not keeps and not state.on[light.selection].any():
            state.primed[light.selection], state.was_lit[light.selection] = True, LATEST

    def _dim(self, light: Light, command: Command, now_s: float) -> None:
        dimming = self._stage.dimming(light.selection, now_s)
        if dimming and (command.move_per_s is not None or dimming.left_s > _SLOW_FADE_S):
            lit_only = command.move_per_s != 0 and not command.through_off
            if dimming := relative.still_showing(self._state, dimming, lit_only=lit_only):
                halt = partial(relative.halt, self._state, dimming)
                self._changes.make(dimming.leds, halt, AT_ONCE, now_s, dims=True)
        limit = self._stage.limit(light.selection) if self._state.spec.has_budget else NO_LIMIT
        if command.alternates and command.move_per_s:
            direction = self._moves.direction(self._state, light, limit, now_s)
            command = replace(command, move_per_s=direction * command.move_per_s)
        plain = (relative.stepped if command.step else relative.moved)(self._state, light, command, limit)
        if plain:
            sweep = command.sweep if command.step else None  # a move has its own pace
            self._command(light, replace(plain, fill=command.fill, sweep=sweep), now_s, of_dimmer=True)
        if command.move_per_s == 0 or (command.move_per_s and plain):
            self._moves.note(light, command.move_per_s, now_s + ((plain and plain.transition_s) or 0), now_s)
