"""Live frames over DDP, as LedFx, xLights and Hyperion send them."""
