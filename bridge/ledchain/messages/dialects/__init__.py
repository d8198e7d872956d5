"""How other devices and programs say a light command: a file for each sender, listed in `known.py`."""
