"""All that a file in `effects_dir` needs. These names stay, wherever their code moves."""

from ledchain.effects.built_in import Leds, effect
from ledchain.effects.patterns import Palette, chance, drift, noise, ramp, swing
from ledchain.output.dimmer import Floats

__all__ = ["Floats", "Leds", "Palette", "chance", "drift", "effect", "noise", "ramp", "swing"]
