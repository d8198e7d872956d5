"""The files that outlast a restart, and their formats."""
