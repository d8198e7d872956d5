"""The bridge between MQTT light commands and addressable LED chains."""

import sys

from ledchain.moved import OldPaths

__version__ = "0.2.0"

sys.meta_path.append(OldPaths())
