"""`ledchain wake`."""

from ledchain.cli.sleep import sleep_switch

command = sleep_switch("wake", "OFF", "Turn on again what was lit when a CHAIN went to sleep.")
