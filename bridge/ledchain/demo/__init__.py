"""The parts of `ledchain demo`."""
