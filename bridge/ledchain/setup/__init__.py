"""Making, changing and removing chains by message."""
