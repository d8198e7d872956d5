"""The bridge as an app of Home Assistant OS, under its Supervisor."""
