"""The frame that a chain shows at a moment: its canvas, drawn, limited and quantised."""

import math
from typing import NamedTuple

from ledchain.chips.frame import Frame, Mask
from ledchain.color.lightness import Floats
from ledchain.draw.canvas import Canvas
from ledchain.draw.view import View
from ledchain.layout.led_lists import Selection
from ledchain.layout.spec import ChainSpec, sleepers
from ledchain.light.stage import UNRESTRAINED, Restraint
from ledchain.light.state import LedState
from ledchain.output.budget import Budget
from ledchain.output.limiter import Limiter
from ledchain.output.mixed_budget import MixedBudget
from ledchain.output.quantiser import MixedQuantiser, Quantiser


class Picture(NamedTuple):
    frame: Frame
    changes_at_s: float = math.inf  # when it is next worth rendering, if no command comes
    limited: bool = False
    live: bool = False
    awake: Mask | None = None  # the LEDs that need power, also on parts that cannot sleep
    overlays: int = 0
    restrained: bool = False  # dimmed for the budget's sake, though it may be well under it


class Framer:
    """Makes frames for these parts, from the views of any chain that is as long."""

    def __init__(self, spec: ChainSpec) -> None:
        quantiser, budget = (MixedQuantiser, MixedBudget) if spec.strips else (Quantiser, Budget)
        self._quantiser = quantiser(spec)
        self._budget = budget(spec, self._quantiser) if spec.has_budget else None
        self.limiter = Limiter(self._budget, self._quantiser) if self._budget else None
        self._sleepers = sleepers(spec)

    def picture(self, view: View, now_s: float) -> Picture:
        drawing, quantiser = view.draw(now_s), self._quantiser
        light = quantiser.for_dies(drawing.light)
        restrained = False
        if self.limiter:
            light, restrained = self.limiter.limited(view, light, drawing, now_s)
        least_level = quantiser.least_level(drawing.brightness, drawing.drawn_over)
        asleep = self._sleepers > drawing.awake  # can sleep, and is not awake
        frame = quantiser.frame(light, least_level, asleep)
        reduced = self._budget.reduce(frame, light, least_level) if self._budget else None
        live, overlays = now_s < view.live.until_s, len(view.overlays.listed)
        limited = reduced is not None
        # A supply must have settled when a sweep comes to its LEDs.
        powered = drawing.awake | view.state.target.on if now_s < view.state.sweeps_until_s else drawing.awake
        return Picture(reduced or frame, drawing.changes_at_s, limited, live, powered, overlays, restrained)


class Renderer(Canvas):
    """A canvas with its output's frames. Of its methods only `render` and `render_view` run effects."""

    def __init__(self, state: LedState) -> None:
        super().__init__(state)
        self._framer = Framer(state.spec)
        self.rendered_s = -math.inf

    def render(self, now_s: float) -> Picture:
        return self.render_view(self.view(now_s), now_s)

    def render_view(self, view: View, now_s: float) -> Picture:
        self.rendered_s = now_s
        return self._framer.picture(view, now_s)

    def only_effects_move(self, until_s: float) -> bool:
        """From the last frame that was rendered until then."""
        return self.view(self.rendered_s).only_effects_move(self.rendered_s, until_s)

    def restraint(self, leds: Selection, gain: Floats, *, settled: bool = False) -> Restraint:
        limiter = self._framer.limiter
        return limiter.restraint(leds, gain, settled=settled) if limiter else UNRESTRAINED
