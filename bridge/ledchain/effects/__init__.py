"""All that a file in `effects_dir` needs. These names stay, wherever their code moves."""

from ledchain.color.lightness import Floats
from ledchain.color.palette_table import Palette
from ledchain.effects import built_in as built_in  # importing it fills the registry
from ledchain.effects.patterns import chance, drift, noise, ramp, swing
from ledchain.effects.registry import Leds, effect

__all__ = ["Floats", "Leds", "Palette", "chance", "drift", "effect", "noise", "ramp", "swing"]
