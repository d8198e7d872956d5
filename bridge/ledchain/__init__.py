"""The bridge between MQTT light commands and addressable LED chains."""

import sys

from ledchain import moved

__version__ = "0.3.0"

__getattr__ = moved.names_from(__name__)

sys.meta_path.append(moved.OldPaths())
