"""The parts and their wire formats. No I/O and no clock."""
