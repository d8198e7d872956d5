"""All that a file in `effects_dir` needs. These names stay, wherever their code moves."""

from ledchain.light.dimming import Floats
from ledchain.light.effects import Leds, effect
from ledchain.light.patterns import Palette, chance, drift, noise, ramp, swing

__all__ = ["Floats", "Leds", "Palette", "chance", "drift", "effect", "noise", "ramp", "swing"]
