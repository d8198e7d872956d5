"""From the state to linear light: the layers, their fades, and previews. No I/O and no clock."""
