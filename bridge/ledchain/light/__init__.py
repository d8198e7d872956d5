"""What the LEDs should show. No I/O and no clock: time comes in as an argument."""
