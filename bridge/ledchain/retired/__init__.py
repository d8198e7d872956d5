"""Released names that the bridge no longer needs. Only the table in moved.py leads here."""
