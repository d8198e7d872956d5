"""The link to a bridge: what it publishes, and the commands that it answers."""
