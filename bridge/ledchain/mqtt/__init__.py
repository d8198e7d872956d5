"""The bridge's side of MQTT: the connection, routing, and what is published."""

from ledchain import moved

__getattr__ = moved.names_from(__name__)
