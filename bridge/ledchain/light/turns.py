"""When each LED's fade begins, among the commands of one message."""

import numpy as np

from ledchain.layout.led_lists import Places
from ledchain.layout.spec import ChainSpec
from ledchain.layout.sweep import Parts, Seconds, Sweep, delays_s


class Turns:
    """An area or a scene gives one sweep to a chain and to its parts. An LED keeps the turn that it got first."""

    def __init__(self, spec: ChainSpec) -> None:
        self.segments = Parts(())
        self._default = spec.sweep
        self._used = ~np.isin(np.arange(spec.count), spec.unused)
        self._delays_s = np.zeros(spec.count)
        self._numbers: dict[Sweep | None, int] = {}  # of this message's sweeps, from 1; None is the chain's own
        self._given_by = np.zeros(spec.count, int)

    def begin_message(self) -> None:
        if self._numbers:
            self._numbers.clear()
            self._given_by[:] = 0

    def may_wait(self, asked: Sweep | None) -> bool:
        return bool((asked.over(self._default) if asked else self._default).seconds)

    def delays_s(self, leds: Places, asked: Sweep | None, *, or_default: bool) -> Seconds | None:
        """By the chain's LEDs, and right for these; None if they all go at once.

        With `or_default`, the chain's own sweep is taken if none is `asked` for.
        """
        number = self._numbers.setdefault(asked, len(self._numbers) + 1)
        new = self._given_by[leds] != number
        if new.any():
            if not (asked or or_default):
                return None
            sweep = asked.over(self._default) if asked else self._default
            self._delays_s[leds[new]] = delays_s(sweep, leds, self._used[leds], self.segments)[new]
            self._given_by[leds] = number
        return self._delays_s
