"""An overlay as it was asked for, and where it stands in time."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from ledchain.color.values import AnyColor
from ledchain.layout.led_lists import LedList

MAX_OVERLAYS = 256
MAX_ID_LENGTH = 100
MAX_DURATION_S = 366 * 86400
DEFAULT_PRIORITY = 50


@dataclass(frozen=True, kw_only=True)
class Overlay:
    id: str
    leds: Sequence[int]  # of the chain, in the overlay's own order
    color: AnyColor | None = None  # None is the part's own white
    brightness: int = 255
    effect: str = "off"
    speed: float = 1
    palette: str = ""
    duration_s: float | None = None
    priority: int = DEFAULT_PRIORITY
    value: float | None = None  # percent; makes it a gauge
    from_value: float | None = None
    background: AnyColor | None = None
    transition_s: float = 0
    in_sleep: bool = False

    # The rest is set when it is shown. One that comes from the state file has always been there.
    began_s: float = -math.inf
    effect_began_s: float = 0
    ends_s: float = math.inf
    fade_out_s: float = 0

    def __post_init__(self) -> None:
        object.__setattr__(self, "leds", LedList.of(self.leds))

    def shown(self, now_s: float, replaced: "Overlay | None") -> Self:
        """Beginning now. Its gauge and its effect carry on from those of the overlay that it replaces."""
        stands_at = replaced.value_at(now_s) if replaced and replaced.value is not None else 0
        carries_on = replaced and (replaced.effect, replaced.speed) == (self.effect, self.speed)
        return replace(
            self,
            began_s=now_s,
            effect_began_s=replaced.effect_began_s if replaced and carries_on else now_s,
            ends_s=now_s + (self.duration_s or math.inf),
            fade_out_s=self.fade_s,
            from_value=stands_at if self.from_value is None else self.from_value,
        )

    def begun_at(self, began_s: float) -> Self:
        return replace(self, began_s=began_s, effect_began_s=began_s, ends_s=began_s + (self.duration_s or math.inf))

    @property
    def fade_s(self) -> float:
        """In and out, both within its duration. A gauge's transition is that of its value."""
        return 0 if self.value is not None else min(self.transition_s, (self.duration_s or math.inf) / 2)

    def opacity_at(self, now_s: float) -> float:
        fading_in = (now_s - self.began_s) / self.fade_s if self.fade_s else 1
        fading_out = (self.ends_s - now_s) / self.fade_out_s if self.fade_out_s else 1
        return min(fading_in, fading_out, 1)

    def value_at(self, now_s: float) -> float:
        value, start = self.value or 0, self.from_value or 0
        progress = (now_s - self.began_s) / self.transition_s if self.transition_s else 1
        return start + (value - start) * progress if progress < 1 else value

    def is_changing(self, now_s: float) -> bool:
        """By a fade, or as a gauge on its way."""
        arrives_s = self.began_s + (self.fade_s if self.value is None else self.transition_s)
        return now_s < arrives_s or now_s >= self.ends_s - self.fade_out_s

    def next_turn_s(self, now_s: float) -> float:
        """When it next starts or stops changing, or ends."""
        arrives_s = self.began_s + (self.fade_s if self.value is None else self.transition_s)
        return min(time_s for time_s in (arrives_s, self.ends_s - self.fade_out_s, self.ends_s) if time_s > now_s)

    def within(self, count: int) -> Self:
        return replace(self, leds=LedList.of(self.leds).below(count))
