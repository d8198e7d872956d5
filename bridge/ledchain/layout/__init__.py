"""What a chain is made of: its LEDs, and the lights that they form."""
