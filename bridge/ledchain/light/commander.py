"""Carries out commands on a chain's state, and restarts the fades of just the fields that each one carries."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ledchain.chips.frame import Mask
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import Light
from ledchain.light import keep_picture, relative
from ledchain.light.command import Command, Paint, Switch
from ledchain.light.news import differences
from ledchain.light.stage import Stage
from ledchain.light.state import LedState

# A step in a fade with more than this to go starts from what shows. In a shorter one, quick steps add up.
_SLOW_FADE_S = 10
_ALL = slice(None)

Commands = Sequence[tuple[Light, Command]]


class Commander:
    """Its caller holds the chain's lock."""

    def __init__(self, state: LedState, renderer: Stage) -> None:
        self._state = state
        self._stage = renderer
        self._touched = np.zeros(state.spec.count, bool)
        self._unused = np.array(state.spec.unused, np.intp)
        self._keep_unused_dark()

    def take_touched(self) -> Mask:
        touched, self._touched = self._touched, np.zeros_like(self._touched)
        return touched

    def apply(self, commands: Commands, now_s: float) -> None:
        if any(command.snapshot or command.only_changes for _, command in commands):
            commands = self._restore_snapshots(commands, now_s)
        started: dict[int, Mask] = {}  # by effect: the LEDs that these commands have given it
        for light, command in commands:
            if command.switch is Switch.TOGGLE:
                command = self._toggled(light, command)
            if not command.flash_s or command.switch is Switch.OFF:
                keeps = self._state.spec.keep_picture and not command.fill
                self._command(light, command, now_s, keeps=keeps, joins=self._joins_effect(light, command, started))
                if (command.step or command.move_per_s is not None) and command.switch is not Switch.OFF:
                    self._dim(light, command, now_s)
            if command.flash_s:
                self._stage.flash(light.selection, command, now_s)

    def paint(self, paint: Paint, now_s: float) -> None:
        write = partial(self._state.paint, paint)
        self._change(paint.leds, write, paint.transition_s, now_s, dims=paint.brightness is not None, recolors=True)

    def sleep(self, transition_s: float | None, now_s: float) -> None:
        self._stage.end_live(now_s)
        self._before_change(_ALL, transition_s, now_s)
        self._state.sleep()

    def wake(self, transition_s: float | None, now_s: float) -> None:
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
        left = [(light, self._restore(light, command, now_s)) for light, command in commands]
        news = [
            (light, differences(self._state, light, command) if command and command.only_changes else command)
            for light, command in left
        ]
        return [(light, command) for light, command in news if command]

    def _restore(self, light: Light, command: Command, now_s: float) -> Command | None:
        if (snapshot := command.snapshot) is None:
            return command
        if snapshot.sleeping and light.kind == "chain":
            self._stage.end_live(now_s)
        self._before_change(light.selection, command.transition_s, now_s)
        source, its_light = snapshot.as_taken(self._state.spec, light)
        snapshot.restore(self._state, light, now_s, source)
        self._keep_unused_dark()
        return differences(source, its_light, command)

    def _toggled(self, light: Light, command: Command) -> Command:
        """A toggle as the on or off that it is now. Going off, it restores nothing."""
        if command.switch is not Switch.TOGGLE:
            return command
        if self._state.turns_on(light, Switch.TOGGLE):
            return replace(command, switch=Switch.ON)
        return replace(command, switch=Switch.OFF, snapshot=None)

    def _joins_effect(self, light: Light, command: Command, started: dict[int, Mask]) -> bool:
        """A scene or an area gives one effect to a chain and to its parts. It runs once, on the chain."""
        if not command.effect:
            return False
        leds, given = light.selection, started.setdefault(command.effect, np.zeros_like(self._touched))
        joins = bool((given[leds] & (self._state.effect.number[leds] == command.effect)).all())
        given[leds] = True
        return joins

    def _command(self, light: Light, command: Command, now_s: float, *, keeps: bool, joins: bool = False) -> None:
        rules = keep_picture.apply if keeps else LedState.apply
        write = partial(rules, self._state, light, command, now_s, joins_effect=joins)
        if command.switch is Switch.OFF:  # it also takes over from a slower fade to off
            self._before_change(light.selection, command.transition_s, now_s)
            write()
        else:
            dims = command.brightness is not None
            recolors = command.color is not None or command.effect is not None or command.palette is not None
            self._change(light.selection, write, command.transition_s, now_s, dims=dims, recolors=recolors)
            if command.switch is Switch.KEEP and (recolors or command.speed):
                self._state.update_sleep_memory(light.selection)

    def _dim(self, light: Light, command: Command, now_s: float) -> None:
        dimming = self._stage.dimming(light.selection, now_s)
        if dimming and (command.move_per_s is not None or dimming.left_s > _SLOW_FADE_S):
            lit_only = command.move_per_s != 0 and not command.through_off
            if dimming := relative.still_showing(self._state, dimming, lit_only=lit_only):
                self._change(dimming.leds, partial(relative.halt, self._state, dimming), 0, now_s, dims=True)
        if plain := (relative.stepped if command.step else relative.moved)(self._state, light, command):
            self._command(light, plain, now_s, keeps=True)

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
        was_on = self._state.on[leds].copy()
        write()
        self._keep_unused_dark()
        places, on = self._state.places[leds], self._state.on[leds]
        switched, lit_or_switched = places[on != was_on], places[on | was_on]
        gains, looks = (lit_or_switched if written else switched for written in (dims, recolors))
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
