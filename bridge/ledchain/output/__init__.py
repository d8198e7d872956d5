"""Getting frames onto the wire."""
