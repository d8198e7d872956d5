"""Getting along with the Adaptive Lighting integration. Where that is not installed, nothing here acts."""
