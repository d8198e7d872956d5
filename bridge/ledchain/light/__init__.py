"""What the LEDs should show, and the commands that change it. No I/O and no clock: time comes in as an argument."""

from ledchain import moved

__getattr__ = moved.names_from(__name__)
