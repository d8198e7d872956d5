"""The bridge between MQTT light commands and addressable LED chains."""

__version__ = "0.2.0"
