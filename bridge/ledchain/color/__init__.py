"""Colour values, whites, lightness and palettes. No I/O and no clock."""
