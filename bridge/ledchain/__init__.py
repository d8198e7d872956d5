"""The bridge between MQTT light commands and addressable LED chains."""

__version__ = "0.1.0"
