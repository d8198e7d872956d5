"""Carries out commands on a chain's state, and restarts the fades of just the fields that each one carries."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.color.values import Color
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import Light
from ledchain.light import clocks, keep_picture, recall, relative, tuning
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
        self._touched = np.zeros(state.spec.count, bool)
        self._moves = relative.Moves()
        self._unused = np.array(state.spec.unused, np.intp)
        self._keep_unused_dark()

    def take_touched(self) -> Mask:
        touched, self._touched = self._touched, np.zeros_like(self._touched)
        return touched

    def apply(self, commands: Commands, now_s: float) -> None:
        clocks.catch_up(self._state, now_s)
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
        clocks.catch_up(self._state, now_s)
        write = partial(self._state.paint, paint)
        self._change(paint.leds, write, paint.transition_s, now_s, dims=paint.brightness is not None, recolors=True)
        self._state.preset = None

    def sleep(self, transition_s: float | None, now_s: float) -> None:
        clocks.catch_up(self._state, now_s)
        self._stage.end_live(now_s)
        self._before_change(_ALL, transition_s, now_s)
        self._state.sleep()

    def wake(self, transition_s: float | None, now_s: float) -> None:
        clocks.catch_up(self._state, now_s)
        self._before_change(self._state.to_wake(), transition_s, now_s)
        self._state.wake()
        self._touched[0] = True  # even with nothing to light, the chain's snapshot is another

    def renew_effects(self, gone: Sequence[int]) -> None:
        """The effects' code has been loaded again. LEDs let go of the numbers that are gone."""
        state = self._state
        for numbers in (state.effect.number, state.was_effect, state.remembered_effect.number):
            self._touched |= numbers > 0  # it may have gone absent, or be back
            numbers[np.isin(numbers, gone)] = 0
        self._stage.redraw()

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
        if is_for_later and not is_dark and command.switch is Switch.OFF:
            self._before_change(light.selection, command.transition_s, now_s)
            state.turn_off(light.selection)
            is_dark = True
        if is_for_later and is_dark:
            self._touched[light.selection] = True
            self._stage.redraw()
            rest = recall.restore_in_the_dark(state, light, snapshot, command, state.clock_s)
        else:
            if snapshot.sleeping and light.kind == "chain":
                self._stage.end_live(now_s)
            self._before_change(light.selection, command.transition_s, now_s)
            rest = recall.restore(state, light, snapshot, command, state.clock_s)
        self._keep_unused_dark()
        return rest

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
        leds, given = light.selection, started.setdefault(command.effect, np.zeros_like(self._touched))
        joins = bool((given[leds] & (self._state.effect.number[leds] == command.effect)).all())
        given[leds] = True
        return joins

    def _command(
        self, light: Light, command: Command, now_s: float, *, keeps: bool = False, joins: bool = False
    ) -> None:
        """With `keeps`, by the rules of keep_picture on any chain."""
        state, leds = self._state, light.selection
        recolors = command.color is not None or command.effect is not None or command.palette is not None
        keeps = (keeps or command.preset is not None or state.keeps_picture(leds)) and not command.fill
        if state.preset and recall.ends_the_preset(state, light, command, keeps=keeps):
            state.preset = None
        write = partial(self._write, light, command, keeps=keeps, joins=joins)
        if command.switch is Switch.OFF:  # it also takes over from a slower fade to off
            self._before_change(leds, command.transition_s, now_s)
            write()
        else:
            self._change(
                leds, write, command.transition_s, now_s, dims=command.brightness is not None, recolors=recolors
            )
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
                self._change(dimming.leds, partial(relative.halt, self._state, dimming), 0, now_s, dims=True)
        limit = self._stage.limit(light.selection) if self._state.spec.has_budget else NO_LIMIT
        if command.alternates and command.move_per_s:
            direction = self._moves.direction(self._state, light, limit, now_s)
            command = replace(command, move_per_s=direction * command.move_per_s)
        plain = (relative.stepped if command.step else relative.moved)(self._state, light, command, limit)
        if plain:
            self._command(light, replace(plain, fill=command.fill), now_s, keeps=True)
        if command.move_per_s == 0 or (command.move_per_s and plain):
            self._moves.note(light, command.move_per_s, now_s + ((plain and plain.transition_s) or 0), now_s)

    def _change(
        self,
        leds: Selection,
        write: Callable[[], None],
        transition_s: float | None,
        now_s: float,
        *,
        dims: bool = False,
        recolors: bool = False,
    ) -> None:
        """An LED that goes on or off fades as a whole. One that stays on fades only in what is written to it."""
        length_s = self._length_s(transition_s)
        self._touched[leds] = True
        if not self._stage.set_out(leds, length_s, now_s):
            write()
            self._keep_unused_dark()
            return
        was_on, was_bright = self._state.on[leds].copy(), self._state.brightness[leds].copy()
        write()
        self._keep_unused_dark()
        places, on = self._state.places[leds], self._state.on[leds]
        switched, dimmed = on != was_on, dims or self._state.brightness[leds] != was_bright
        gains, looks = places[switched | (on & dimmed)], places[switched | (on & recolors)]
        self._stage.restart_fades(gains, looks, length_s, now_s)

    def _before_change(self, leds: Selection, transition_s: float | None, now_s: float) -> None:
        self._stage.before_change(leds, self._length_s(transition_s), now_s)
        self._touched[leds] = True

    def _keep_unused_dark(self) -> None:
        """Or a light would report that it is on when nothing of it shows."""
        if self._unused.size:
            state, leds = self._state, self._unused
            state.on[leds] = state.remembered[leds] = False
            state.effect.number[leds] = state.was_lit[leds] = 0

    def _length_s(self, transition_s: float | None) -> float:
        return self._state.spec.transition_s if transition_s is None else transition_s
